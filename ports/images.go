package ports

import (
	"context"
	"encoding/binary"
	"errors"
	"slices"
)

// The refusals of Images.
var (
	// ErrNotImage means that the bytes are not a whole JPEG, PNG, WebP or HEIC picture.
	ErrNotImage = errors.New("not a JPEG, PNG, WebP or HEIC picture")
	// ErrTooManyPixels is returned before anything is decoded.
	ErrTooManyPixels = errors.New("too many pixels")
)

// IsHEIC reports whether a file starts as a HEIC picture does: with a box of
// brands, one of which names its codec.
func IsHEIC(head []byte) bool {
	if len(head) < 12 || string(head[4:8]) != "ftyp" {
		return false
	}
	brands := head[8:max(12, min(uint64(len(head)), uint64(binary.BigEndian.Uint32(head))))]
	for brand := range slices.Chunk(brands, 4) {
		if string(brand) == "heic" || string(brand) == "heix" {
			return true
		}
	}
	return false
}

// Images reads pictures.
type Images interface {
	// Read decodes a picture of at most maxPixels and makes a thumbnail of it
	// that fits a square of thumbnailSide.
	Read(ctx context.Context, encoded []byte, maxPixels, thumbnailSide int) (Image, error)
}

// ImageShrinker is an Images that can also make a picture smaller. With one, a
// letterhead's pictures go into PDFs no larger than printing them needs.
type ImageShrinker interface {
	// Shrink fits the Upright of an Image into a width and a height, and keeps its
	// shape and its transparency. The result is a JPEG or a PNG, or the same bytes if they fit.
	Shrink(ctx context.Context, upright []byte, width, height int) ([]byte, error)
}

// Image is a picture the way up that its EXIF orientation says.
type Image struct {
	Width, Height int
	// Upright is the picture with its pixels in that order, and no orientation to
	// honour or ignore. It is the very bytes that were read, unless Turned,
	// which a HEIC always is: it becomes a JPEG.
	Upright   []byte
	Turned    bool
	MediaType string // of Upright
	Thumbnail []byte // a JPEG
}
