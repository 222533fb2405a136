package porttest

import (
	"bytes"
	"encoding/base64"
	"encoding/binary"
	"hash/crc32"
	"image"
	"image/color"
	"image/draw"
	"image/gif"
	"image/png"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"laurel/internal/testkit"
	"laurel/ports"
)

// Images tests an implementation of ports.Images.
func Images(t *testing.T, images ports.Images) {
	run(t, func(*testing.T) ports.Images { return images }, map[string]func(*testing.T, ports.Images){
		"every orientation comes out upright": orientations,
		"WebP":                                webP,
		"what is no picture is refused":       nonPictures,
	})
}

// marked is 64 by 32 and white, with its top left quarter black.
func marked() image.Image {
	picture := image.NewGray(image.Rect(0, 0, 64, 32))
	draw.Draw(picture, picture.Bounds(), image.White, image.Point{}, draw.Src)
	draw.Draw(picture, image.Rect(0, 0, 32, 16), image.Black, image.Point{}, draw.Src)
	return picture
}

func orientedPNG(t *testing.T, picture image.Image, orientation byte) []byte {
	const afterHeader = 33
	var out bytes.Buffer
	require.NoError(t, png.Encode(&out, picture))
	chunk := append([]byte("eXIf"), testkit.EXIF(orientation)...)
	framed := slices.Concat(binary.BigEndian.AppendUint32(nil, uint32(len(chunk)-4)), chunk, binary.BigEndian.AppendUint32(nil, crc32.ChecksumIEEE(chunk)))
	return slices.Insert(out.Bytes(), afterHeader, framed...)
}

// darkCorner tells which quarter of an encoded picture is black.
func darkCorner(t *testing.T, encoded []byte) (corner string, size image.Point) {
	picture, _, err := image.Decode(bytes.NewReader(encoded))
	require.NoError(t, err)
	size = picture.Bounds().Size()
	for name, at := range map[string]image.Point{"top left": {1, 1}, "top right": {3, 1}, "bottom left": {1, 3}, "bottom right": {3, 3}} {
		if color.GrayModel.Convert(picture.At(size.X*at.X/4, size.Y*at.Y/4)).(color.Gray).Y < 128 {
			corner += name
		}
	}
	return corner, size
}

func orientations(t *testing.T, images ports.Images) {
	// Where the stored picture's first row and column meet, by the EXIF standard.
	corners := []string{"top left", "top right", "bottom right", "bottom left", "top left", "top right", "bottom right", "bottom left"}
	for i, want := range corners {
		orientation, size := byte(i+1), image.Pt(64, 32)
		if orientation >= 5 {
			size = image.Pt(32, 64)
		}
		for mediaType, encoded := range map[string][]byte{"image/jpeg": testkit.OrientedJPEG(t, marked(), orientation), "image/png": orientedPNG(t, marked(), orientation)} {
			read, err := images.Read(t.Context(), encoded, 64*32, 16)
			require.NoError(t, err)
			assert.Equal(t, mediaType, read.MediaType)
			assert.Equal(t, size, image.Pt(read.Width, read.Height))
			assert.Equal(t, orientation != 1, read.Turned)
			assert.Equal(t, read.Turned, !bytes.Equal(encoded, read.Upright))
			for scale, picture := range map[int][]byte{1: read.Upright, 4: read.Thumbnail} {
				corner, got := darkCorner(t, picture)
				assert.Equal(t, want, corner, "%s, orientation %d", mediaType, orientation)
				assert.Equal(t, size.Div(scale), got)
			}

			again, err := images.Read(t.Context(), read.Upright, 64*32, 16)
			require.NoError(t, err)
			assert.False(t, again.Turned)
		}
	}
}

func webP(t *testing.T, images ports.Images) {
	// A lossless bitstream of one pixel.
	pixel, err := base64.StdEncoding.DecodeString("VlA4TA0AAAAvAAAAEAcQERGIiP4HAA==")
	require.NoError(t, err)
	riff := func(chunks ...[]byte) []byte {
		body := slices.Concat([]byte("WEBP"), slices.Concat(chunks...))
		return slices.Concat([]byte("RIFF"), binary.LittleEndian.AppendUint32(nil, uint32(len(body))), body)
	}
	read, err := images.Read(t.Context(), riff(pixel), 1, 16)
	require.NoError(t, err)
	require.Equal(t, "image/webp", read.MediaType)

	extended := []byte("VP8X\x0a\x00\x00\x00\x08\x00\x00\x00\x00\x00\x00\x00\x00\x00")
	read, err = images.Read(t.Context(), riff(extended, pixel, []byte("EXIF\x1a\x00\x00\x00"), testkit.EXIF(6)), 1, 16)
	require.NoError(t, err)
	require.True(t, read.Turned)
}

func nonPictures(t *testing.T, images ports.Images) {
	whole := orientedPNG(t, marked(), 1)
	var animation bytes.Buffer
	require.NoError(t, gif.Encode(&animation, marked(), nil))
	for name, encoded := range map[string][]byte{"empty": nil, "text": []byte("<svg/>"), "cut short": whole[:len(whole)-30], "GIF": animation.Bytes()} {
		_, err := images.Read(t.Context(), encoded, 1<<20, 16)
		require.ErrorIs(t, err, ports.ErrNotImage, name)
	}
	_, err := images.Read(t.Context(), whole[:40], 64*32-1, 16)
	require.ErrorIs(t, err, ports.ErrTooManyPixels, "the header is enough to refuse it")
}
