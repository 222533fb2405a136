// Package imaging implements ports.Images without cgo.
package imaging

import (
	"bytes"
	"context"
	"fmt"
	"image"
	"image/jpeg"
	"image/png"
	"slices"

	_ "golang.org/x/image/webp" // for image.Decode

	"laurel/adapters/internal/queue"
	"laurel/ports"
)

const (
	uprightQuality   = 95
	thumbnailQuality = 80
	maxWaiting       = 200
)

// Images is a ports.Images and a ports.ImageShrinker.
type Images struct {
	decoding *queue.Queue
}

// New returns a reader that decodes on at most half of the cores, which also
// bounds its memory.
func New() *Images {
	return &Images{decoding: queue.New("pictures", queue.HalfOfCores(), maxWaiting)}
}

// Read implements ports.Images.
func (r *Images) Read(ctx context.Context, encoded []byte, maxPixels, thumbnailSide int) (ports.Image, error) {
	if ports.IsHEIC(encoded) {
		return r.readHEIC(ctx, encoded, maxPixels, thumbnailSide)
	}
	format, err := formatOf(encoded, maxPixels)
	if err != nil {
		return ports.Image{}, err
	}
	var read ports.Image
	err = r.decoding.Do(ctx, func() (err error) {
		read, err = decode(encoded, format, thumbnailSide)
		return err
	})
	return read, err
}

func (r *Images) readHEIC(ctx context.Context, encoded []byte, maxPixels, thumbnailSide int) (read ports.Image, err error) {
	if heicPixels(encoded) > uint64(maxPixels) {
		return read, ports.ErrTooManyPixels
	}
	err = r.decoding.Do(ctx, func() error {
		converted, err := heicToJPEG(ctx, encoded)
		if err != nil {
			return err
		}
		format, err := formatOf(converted, maxPixels)
		if err != nil {
			return err
		}
		read, err = decode(converted, format, thumbnailSide)
		read.Turned = true
		return err
	})
	return read, err
}

func formatOf(encoded []byte, maxPixels int) (string, error) {
	size, format, err := image.DecodeConfig(bytes.NewReader(encoded))
	// Other packages register further formats.
	if err != nil || !slices.Contains([]string{"jpeg", "png", "webp"}, format) || size.Width < 1 || size.Height < 1 {
		return "", ports.ErrNotImage
	}
	if size.Width > maxPixels/size.Height {
		return "", ports.ErrTooManyPixels
	}
	return format, nil
}

func decode(encoded []byte, format string, thumbnailSide int) (ports.Image, error) {
	picture, _, err := image.Decode(bytes.NewReader(encoded))
	if err != nil {
		return ports.Image{}, fmt.Errorf("%w: %w", ports.ErrNotImage, err)
	}
	read := ports.Image{Upright: encoded, MediaType: "image/" + format}
	if turn := orientation(format, encoded); turn != asStored {
		picture, read.Turned = turn.upright(picture), true
		if read.Upright, read.MediaType, err = encode(picture, format); err != nil {
			return ports.Image{}, err
		}
	}
	read.Width, read.Height = picture.Bounds().Dx(), picture.Bounds().Dy()
	read.Thumbnail, err = thumbnail(picture, thumbnailSide)
	return read, err
}

// encode keeps a JPEG a JPEG, and loses nothing of the others.
func encode(picture image.Image, format string) ([]byte, string, error) {
	var out bytes.Buffer
	if format == "jpeg" {
		err := jpeg.Encode(&out, picture, &jpeg.Options{Quality: uprightQuality})
		return out.Bytes(), "image/jpeg", err
	}
	err := png.Encode(&out, picture)
	return out.Bytes(), "image/png", err
}
