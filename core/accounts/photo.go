package accounts

import (
	"context"
	"io"

	"laurel/core/access"
	"laurel/core/content"
	"laurel/core/internal/photo"
	"laurel/core/internal/records"
)

// SetPhoto replaces a user's photo with a JPEG, PNG, WebP or HEIC picture.
func (s *Service) SetPhoto(ctx context.Context, actor access.Actor, id int64, picture io.Reader) error {
	if err := s.env.Guard.Require(actor, UpdatePhoto, actor.Self(id)); err != nil {
		return err
	}
	return photo.Store(ctx, s.env, picture, func(next *photo.Photo) error { return s.replacePhoto(ctx, actor, id, next) })
}

// DeletePhoto removes a user's photo, if they have one.
func (s *Service) DeletePhoto(ctx context.Context, actor access.Actor, id int64) error {
	if err := s.env.Guard.Require(actor, DeletePhoto, actor.Self(id)); err != nil {
		return err
	}
	return s.replacePhoto(ctx, actor, id, nil)
}

func (s *Service) replacePhoto(ctx context.Context, actor access.Actor, id int64, next *photo.Photo) error {
	return s.env.DB.Run(ctx, actor, func(tx *records.Tx) error {
		u, _, err := loadManaged(tx, actor, id)
		if err != nil {
			return err
		}
		u.Photo = next
		return users.Update(tx, &u)
	})
}

// Photo opens a user's photo.
func (s *Service) Photo(ctx context.Context, actor access.Actor, id int64) (content.Download, error) {
	if err := s.env.Guard.Require(actor, ReadPhoto, actor.Self(id)); err != nil {
		return content.Download{}, err
	}
	u, _, err := users.Lookup(s.env.DB.View(ctx), id)
	if err != nil {
		return content.Download{}, err
	}
	return u.Photo.Open(ctx, s.env.DB)
}

// LoadPortrait returns a user's photo, as a JPEG small enough to print on a form, to
// another module, which answers for who sees it. It is nil if there is none that can be read.
func (s *Service) LoadPortrait(tx *records.Tx, id int64) ([]byte, error) {
	const side = 420 // 35 mm at 300 dots an inch
	u, err := users.Get(tx, id)
	if err != nil {
		return nil, err
	}
	return u.Photo.Thumbnail(tx.Context(), s.env, side)
}
