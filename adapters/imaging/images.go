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

	"golang.org/x/image/draw"
	_ "golang.org/x/image/webp" // for image.Decode

	"laurel/adapters/internal/queue"
	"laurel/ports"
)

const (
	uprightQuality   = 95
	thumbnailQuality = 80
	maxWaiting       = 200
)

// Images is a ports.Images.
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

func thumbnail(picture image.Image, side int) ([]byte, error) {
	// The quick scaler looks at few pixels, so it goes first to twice the size,
	// from where each result is the mean of four samples.
	picture = shrink(shrink(picture, 2*side), side)
	var out bytes.Buffer
	err := jpeg.Encode(&out, picture, &jpeg.Options{Quality: thumbnailQuality})
	return out.Bytes(), err
}

// shrink fits a picture into a square, on white, and never enlarges it.
func shrink(picture image.Image, side int) image.Image {
	size := picture.Bounds().Size()
	longer := max(size.X, size.Y, side)
	small := image.NewRGBA(image.Rect(0, 0, max(1, size.X*side/longer), max(1, size.Y*side/longer)))
	draw.Draw(small, small.Bounds(), image.White, image.Point{}, draw.Src)
	draw.ApproxBiLinear.Scale(small, small.Bounds(), picture, picture.Bounds(), draw.Over, nil)
	return small
}
