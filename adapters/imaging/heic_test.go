package imaging

import (
	"bytes"
	"image/color"
	"image/jpeg"
	"slices"
	"testing"

	"github.com/gen2brain/heic"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"laurel/internal/testkit"
	"laurel/ports"
)

func TestHEICBecomesJPEG(t *testing.T) {
	t.Parallel()
	read, err := New().Read(t.Context(), testkit.HEIC, 512*256, 64)
	require.NoError(t, err)
	assert.Equal(t, []any{512, 256, "image/jpeg", true}, []any{read.Width, read.Height, read.MediaType, read.Turned})
	picture, err := jpeg.Decode(bytes.NewReader(read.Upright))
	require.NoError(t, err)
	for x := range 64 {
		gray, _ := color.GrayModel.Convert(picture.At(x, 0)).(color.Gray)
		assert.Less(t, gray.Y, uint8(8), "pixel %d of the first row", x)
	}
	for at, want := range map[[2]int][]uint8{{128, 64}: {0, 0, 0}, {384, 64}: {255, 255, 255}, {384, 192}: {255, 200, 40}} {
		got, _ := color.RGBAModel.Convert(picture.At(at[0], at[1])).(color.RGBA)
		assert.InDeltaSlice(t, want, []uint8{got.R, got.G, got.B}, 8, "at %v", at)
	}
}

func TestHEICThatIsTooLargeOrBrokenIsRefused(t *testing.T) {
	t.Parallel()
	_, err := New().Read(t.Context(), testkit.HEIC, 512*256-1, 64)
	require.ErrorIs(t, err, ports.ErrTooManyPixels)
	_, err = New().Read(t.Context(), slices.Clone(testkit.HEIC[:len(testkit.HEIC)-150]), 512*256, 64)
	require.ErrorIs(t, err, ports.ErrNotImage)
}

func TestNoLibraryOfTheMachineIsLoaded(t *testing.T) { assert.Error(t, heic.Dynamic()) }
