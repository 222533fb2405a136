package imaging

import (
	"bytes"
	"context"
	"fmt"
	"image"
	"image/jpeg"

	"golang.org/x/image/draw"

	"laurel/ports"
)

// Shrink implements ports.ImageShrinker.
func (r *Images) Shrink(ctx context.Context, upright []byte, width, height int) ([]byte, error) {
	if size, _, err := image.DecodeConfig(bytes.NewReader(upright)); err == nil && size.Width <= width && size.Height <= height {
		return upright, nil
	}
	var small []byte
	err := r.decoding.Do(ctx, func() error {
		picture, format, err := image.Decode(bytes.NewReader(upright))
		if err != nil {
			return fmt.Errorf("%w: %w", ports.ErrNotImage, err)
		}
		small, _, err = encode(scaleSmoothly(picture, fitted(picture.Bounds().Size(), width, height)), format)
		return err
	})
	return small, err
}

// fitted returns the largest size of a shape within a width and a height, and never enlarges it.
func fitted(size image.Point, width, height int) image.Point {
	switch {
	case size.X <= width && size.Y <= height:
		return size
	case size.X*height > size.Y*width:
		return image.Pt(width, max(1, size.Y*width/size.X))
	}
	return image.Pt(max(1, size.X*height/size.Y), height)
}

// scaleSmoothly at most halves a picture in each step, so that the quick scaler misses no
// thin line. The library's smooth scalers would take hundreds of megabytes.
func scaleSmoothly(picture image.Image, to image.Point) image.Image {
	for size := picture.Bounds().Size(); size != to; size = picture.Bounds().Size() {
		smaller := image.NewRGBA(image.Rect(0, 0, max(to.X, size.X/2), max(to.Y, size.Y/2)))
		draw.ApproxBiLinear.Scale(smaller, smaller.Bounds(), picture, picture.Bounds(), draw.Src, nil)
		picture = smaller
	}
	return picture
}

func thumbnail(picture image.Image, side int) ([]byte, error) {
	// The quick scaler looks at few pixels, so it goes first to twice the size,
	// from where each result is the mean of four samples.
	picture = scaleOnWhite(scaleOnWhite(picture, 2*side), side)
	var out bytes.Buffer
	err := jpeg.Encode(&out, picture, &jpeg.Options{Quality: thumbnailQuality})
	return out.Bytes(), err
}

// scaleOnWhite fits a picture into a square.
func scaleOnWhite(picture image.Image, side int) image.Image {
	small := image.NewRGBA(image.Rectangle{Max: fitted(picture.Bounds().Size(), side, side)})
	draw.Draw(small, small.Bounds(), image.White, image.Point{}, draw.Src)
	draw.ApproxBiLinear.Scale(small, small.Bounds(), picture, picture.Bounds(), draw.Over, nil)
	return small
}
