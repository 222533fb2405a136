package imaging

import (
	"bytes"
	"image"
	"image/color"
	"image/png"
	"testing"

	"github.com/stretchr/testify/require"

	"laurel/internal/testkit"
	"laurel/ports/porttest"
)

func TestConformance(t *testing.T) { porttest.Images(t, New()) }

func FuzzOrientation(f *testing.F) {
	f.Add(testkit.OrientedJPEG(f, image.NewGray(image.Rect(0, 0, 1, 1)), 6)[:60])
	f.Add([]byte("\x89PNG\r\n\x1a\n\xff\xff\xff\xffeXIfII*\x00\xff\xff\xff\xff"))
	f.Fuzz(func(t *testing.T, encoded []byte) {
		if len(encoded) < 12 {
			return // shorter than any header that has been decoded
		}
		for _, format := range []string{"jpeg", "png", "webp"} {
			require.InDelta(t, 4.5, int(orientation(format, encoded)), 3.5)
		}
	})
}

func TestShrinkingKeepsThinLinesAndTransparency(t *testing.T) {
	lined := image.NewNRGBA(image.Rect(0, 0, 320, 160))
	for y := range 160 {
		lined.Set(16, y, color.Black)
	}
	var encoded bytes.Buffer
	require.NoError(t, png.Encode(&encoded, lined))

	shrunk, err := New().Shrink(t.Context(), encoded.Bytes(), 40, 40)
	require.NoError(t, err)
	small, err := png.Decode(bytes.NewReader(shrunk))
	require.NoError(t, err)
	require.Equal(t, image.Pt(40, 20), small.Bounds().Size())
	require.Equal(t, color.NRGBA{}, small.At(10, 10))
	require.InDelta(t, 255/8, small.At(2, 10).(color.NRGBA).A, 2, "an eighth of this pixel was black")

	same, err := New().Shrink(t.Context(), encoded.Bytes(), 320, 160)
	require.NoError(t, err)
	require.Equal(t, encoded.Bytes(), same)
}
