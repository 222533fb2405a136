package photo

import (
	"context"
	"errors"
	"io"

	"laurel/core/fault"
	"laurel/ports"
)

const (
	maxPixels = 26_000_000
	// shownSide is enough to read a photographed certificate.
	shownSide = 2000
)

// inMemory has room for the pictures that the process holds while they wait for a decoder.
var inMemory = make(chan struct{}, 4)

// makeRoom comes before a picture is read, so that those who wait hold none of theirs.
func makeRoom(ctx context.Context) (release func(), err error) {
	select {
	case inMemory <- struct{}{}:
		return func() { <-inMemory }, nil
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

// Convert returns a picture as a JPEG that fits a screen. The picture must be a
// stored one, since a slow client would hold up others.
func Convert(ctx context.Context, images ports.Images, picture io.Reader, maxBytes int64) ([]byte, error) {
	release, err := makeRoom(ctx)
	if err != nil {
		return nil, err
	}
	defer release()
	encoded, err := io.ReadAll(io.LimitReader(picture, maxBytes+1))
	switch {
	case err != nil:
		return nil, err
	case int64(len(encoded)) > maxBytes:
		return nil, TooLarge(maxBytes)
	case images == nil:
		return nil, unreadable()
	}
	read, err := images.Read(ctx, encoded, maxPixels, shownSide)
	switch {
	case errors.Is(err, ports.ErrNotImage):
		return nil, unreadable().Wrap(err)
	case errors.Is(err, ports.ErrTooManyPixels):
		return nil, TooManyPixels(maxPixels)
	}
	return read.Thumbnail, err
}

func unreadable() *fault.Error {
	return fault.ErrWrongType.Because("The picture cannot be read. Save it as a JPEG and try again.", "无法读取此图片，请另存为 JPEG 后重试。")
}

// TooLarge refuses a picture for the size of its file.
func TooLarge(maxBytes int64) *fault.Error {
	return fault.ErrTooLarge.Because("The picture is larger than %d MiB.", "图片大小超过了 %d MiB。", maxBytes>>20)
}

// TooManyPixels refuses a picture that would take too much memory to decode.
func TooManyPixels(most int) *fault.Error {
	return fault.ErrTooLarge.Because("The picture has more than %d million pixels.", "图片像素超过了 %d 百万。", most/1_000_000)
}
