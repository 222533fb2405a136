package files

import (
	"context"

	"laurel/core/access"
	"laurel/core/content"
	"laurel/core/internal/photo"
)

const maxPreviewed = 30 << 20

// Preview returns a picture that browsers cannot show, a HEIC, as a JPEG. That
// takes seconds, so a caller who may have it already should compare the file's SHA256 first.
func (s *Service) Preview(ctx context.Context, actor access.Actor, id int64) (content.Download, error) {
	file, err := s.Open(ctx, actor, AnyOwner, id)
	if err != nil {
		return content.Download{}, err
	}
	defer file.Body.Close()
	converted, err := photo.Convert(ctx, s.env.Images, file.Body, maxPreviewed)
	preview := content.Made("", "image/jpeg", converted)
	preview.SHA256 = file.SHA256
	return preview, err
}
