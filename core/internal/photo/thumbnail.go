package photo

import (
	"context"
	"errors"
	"io"

	"laurel/core/internal/module"
	"laurel/ports"
)

// Thumbnail returns a JPEG that fits a square, or nil if there is no photo that can be read.
func (p *Photo) Thumbnail(ctx context.Context, env *module.Env, side int) ([]byte, error) {
	if p == nil || env.Images == nil {
		return nil, nil
	}
	release, err := makeRoom(ctx)
	if err != nil {
		return nil, err
	}
	defer release()
	body, err := env.DB.OpenBlob(ctx, p.Blob)
	if err != nil {
		return nil, err
	}
	defer body.Close()
	encoded, err := io.ReadAll(body)
	if err != nil {
		return nil, err
	}
	read, err := env.Images.Read(ctx, encoded, maxPixels, side)
	if errors.Is(err, ports.ErrNotImage) || errors.Is(err, ports.ErrTooManyPixels) {
		return nil, nil
	}
	return read.Thumbnail, err
}
