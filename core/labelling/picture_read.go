package labelling

import (
	"cmp"
	"context"
	"path"
	"slices"
	"strings"

	"laurel/core/access"
	"laurel/core/content"
	"laurel/core/fault"
	"laurel/core/internal/check"
	"laurel/core/internal/records"
	"laurel/core/listing"
	"laurel/core/tasks"
	"laurel/ports"
)

// PictureList says how pictures can be filtered and sorted.
var PictureList = listing.Schema{
	Attributes: slices.Concat(
		listing.Attributes(listing.Integer, "id", "width", "height"),
		listing.Attributes(listing.Text, "name", "sha256", "content_type"),
		[]listing.Attribute{{Name: "state", OneOf: check.Names[PictureState]()}},
	),
	Search: []string{"name"},
}

// Pictures lists those of a task's pictures that the actor may see.
func (s *Service) Pictures(ctx context.Context, actor access.Actor, taskID int64, q listing.Query) (listing.Page[Picture], error) {
	tx := s.env.DB.View(ctx)
	scope, err := s.visiblePictures(tx, actor, taskID)
	if err != nil {
		return listing.Page[Picture]{}, err
	}
	page, err := pictures.List(tx, PictureList, q, scope...)
	return listing.Page[Picture]{Items: described(page.Items), Total: page.Total}, err
}

// visiblePictures keeps what others have gathered from a worker.
func (s *Service) visiblePictures(tx *records.Tx, actor access.Actor, taskID int64) ([]ports.Condition, error) {
	t, err := s.pictureTask(tx, actor, taskID)
	if err != nil {
		return nil, err
	}
	scope := []ports.Condition{ports.Equal("task_id", taskID)}
	if s.env.Guard.Allows(actor, ReadPictures, manages(t)) {
		return scope, nil
	}
	worked, err := tasks.HasWorked(tx, taskID, actor.ID)
	if err != nil {
		return nil, err
	}
	return append(scope, ports.AnyOf(ports.Missing("gatherer_id"), ports.Equal("gatherer_id", actor.ID))),
		s.env.Guard.Require(actor, ReadPictures, worker.If(worked))
}

// Size is a rendition of a picture.
type Size string

// The sizes.
const (
	Full      Size = "full"
	Thumbnail Size = "thumbnail"
	// Original is the upload, before any turning.
	Original Size = "original"
)

// Values lists the valid values.
func (Size) Values() []Size { return []Size{Full, Thumbnail, Original} }

// Open returns a picture; "" is its Full size.
func (s *Service) Open(ctx context.Context, actor access.Actor, id int64, size Size) (content.Download, error) {
	var problems fault.Problems
	if check.OneOf(&problems, "size", size); len(problems) > 0 {
		return content.Download{}, problems.As(fault.ErrBadQuery)
	}
	tx := s.env.DB.View(ctx)
	p, err := pictures.Get(tx, id)
	if err != nil {
		return content.Download{}, err
	}
	if err := s.requireViewer(tx, actor, p, size); err != nil {
		return content.Download{}, err
	}
	blob, mediaType := p.Upright, p.ContentType
	switch size {
	case Thumbnail:
		blob, mediaType = p.Thumbnail, "image/jpeg"
	case Original:
		blob, mediaType = cmp.Or(p.Original, blob), cmp.Or(p.OriginalType, mediaType)
	default:
	}
	body, err := s.env.DB.OpenBlob(ctx, blob)
	return content.Download{Name: fileName(p.Name, mediaType), Type: mediaType, SHA256: blob.SHA256, Body: body}, err
}

func (s *Service) requireViewer(tx *records.Tx, actor access.Actor, p picture, size Size) error {
	t, err := s.pictureTask(tx, actor, p.TaskID)
	if err != nil {
		return err
	}
	worked, err := tasks.HasWorked(tx, p.TaskID, actor.ID)
	if err != nil {
		return err
	}
	previewed := size == Thumbnail && t.Published(tx.Now) && slices.Contains(t.PreviewIDs, p.ID)
	return s.env.Guard.Require(actor, ReadPictures,
		manages(t), worker.If(worked && (p.GathererID == 0 || p.GathererID == actor.ID)), preview.If(previewed))
}

// fileName gives a name the extension of its content.
func fileName(name, mediaType string) string {
	extension := map[string]string{"image/jpeg": ".jpg", "image/png": ".png", "image/webp": ".webp", content.HEIC: ".heic"}[mediaType]
	return strings.TrimSuffix(name, path.Ext(name)) + extension
}
