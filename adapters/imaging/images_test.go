package imaging

import (
	"image"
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
