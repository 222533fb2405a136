package organizations

import (
	"context"
	"io"

	"laurel/core/access"
	"laurel/core/internal/photo"
	"laurel/core/internal/records"
	"laurel/core/ledger"
)

// maxManaged keeps one account from taking every name.
const maxManaged = 50

// Create founds an organization, with the actor as its creator.
func (s *Service) Create(ctx context.Context, actor access.Actor, input OrganizationInput) (Organization, error) {
	if err := s.env.Guard.Require(actor, Create); err != nil {
		return Organization{}, err
	}
	return records.Do(ctx, s.env.DB, actor, func(tx *records.Tx) (Organization, error) {
		o := organization{OrganizationInput: input}
		if err := o.validate(); err != nil {
			return Organization{}, err
		}
		managed, err := Managed(tx, actor)
		if err != nil {
			return Organization{}, err
		}
		if len(managed) >= maxManaged {
			return Organization{}, errFull.Because("Whoever manages %d organizations cannot found another.", "已管理 %d 个组织，不能再创建。", maxManaged)
		}
		o.seat(actor.ID, Creator)
		err = organizations.Insert(tx, &o)
		return o.shown(), err
	})
}

// Update stores what edit makes of an organization.
func (s *Service) Update(ctx context.Context, actor access.Actor, id int64, edit func(*OrganizationInput)) (Organization, error) {
	return records.Do(ctx, s.env.DB, actor, func(tx *records.Tx) (Organization, error) {
		o, err := s.loadFor(tx, actor, Update, id)
		if err != nil {
			return Organization{}, err
		}
		edit(&o.OrganizationInput)
		if err := o.validate(); err != nil {
			return Organization{}, err
		}
		return o.shown(), organizations.Update(tx, &o)
	})
}

// SetPhoto replaces an organization's photo with a JPEG, PNG, WebP or HEIC picture.
func (s *Service) SetPhoto(ctx context.Context, actor access.Actor, id int64, picture io.Reader) error {
	if _, err := s.loadFor(s.env.DB.View(ctx), actor, Update, id); err != nil {
		return err
	}
	return photo.Store(ctx, s.env, picture, func(next *photo.Photo) error { return s.replacePhoto(ctx, actor, id, next) })
}

// DeletePhoto removes an organization's photo, if it has one.
func (s *Service) DeletePhoto(ctx context.Context, actor access.Actor, id int64) error {
	return s.replacePhoto(ctx, actor, id, nil)
}

func (s *Service) replacePhoto(ctx context.Context, actor access.Actor, id int64, next *photo.Photo) error {
	return s.env.DB.Run(ctx, actor, func(tx *records.Tx) error {
		o, err := s.loadFor(tx, actor, Update, id)
		if err != nil {
			return err
		}
		if o.Photo, o.PhotoBy = next, 0; next != nil {
			o.PhotoBy = actor.ID
		}
		return organizations.Update(tx, &o)
	})
}

// Delete dissolves an organization that holds no money and has no open tasks.
func (s *Service) Delete(ctx context.Context, actor access.Actor, id int64) error {
	return s.env.DB.Run(ctx, actor, func(tx *records.Tx) error {
		o, err := s.loadFor(tx, actor, Delete, id)
		if err != nil {
			return err
		}
		return s.dissolve(tx, o)
	})
}

func (s *Service) dissolve(tx *records.Tx, o organization) error {
	// Tasks first: once none is open, no refund can raise the balance.
	for _, object := range s.objections {
		if err := object(tx, o.ID); err != nil {
			return err
		}
	}
	cents, _, err := ledger.Standing(tx, ledger.Account{Holder: ledger.Organization, ID: o.ID})
	if err != nil {
		return err
	}
	if cents != 0 {
		return errHoldsMoney.Because("Its balance of %s must be paid out first.", "请先提取余额 %s。", ledger.Money(cents))
	}
	return organizations.Update(tx, &organization{ID: o.ID, OrganizationInput: o.OrganizationInput, Ratings: o.Ratings, Deleted: true})
}
