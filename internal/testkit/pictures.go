package testkit

import (
	"bytes"
	"image"
	"image/jpeg"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

// EXIF is a block that holds only an orientation.
func EXIF(orientation byte) []byte {
	return []byte{'M', 'M', 0, 42, 0, 0, 0, 8, 0, 1, 0x01, 0x12, 0, 3, 0, 0, 0, 1, 0, orientation, 0, 0, 0, 0, 0, 0}
}

// OrientedJPEG encodes a picture as it is, with an EXIF orientation from 1 to 8.
func OrientedJPEG(t testing.TB, picture image.Image, orientation byte) []byte {
	var out bytes.Buffer
	require.NoError(t, jpeg.Encode(&out, picture, nil))
	payload := append([]byte("Exif\x00\x00"), EXIF(orientation)...)
	return slices.Concat(out.Bytes()[:2], []byte{0xff, 0xe1, 0, byte(len(payload) + 2)}, payload, out.Bytes()[2:])
}
