package forms

import (
	"context"
	"slices"

	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/files"
	"laurel/core/internal/records"
	"laurel/core/listing"
	"laurel/ports"
)

// FillList says how a user's fills can be filtered and sorted.
var FillList = listing.Schema{
	Attributes: slices.Concat(
		listing.Attributes(listing.Integer, "id", "form_id", "form_version"),
		listing.Attributes(listing.Time, "created_at", "updated_at"),
		listing.Attributes(listing.Boolean, "draft"),
	),
}

// Fills lists a user's fills.
func (s *Service) Fills(ctx context.Context, actor access.Actor, userID int64, q listing.Query) (listing.Page[Fill], error) {
	if err := s.env.Guard.Require(actor, ListFills, actor.Self(userID)); err != nil {
		return listing.Page[Fill]{}, err
	}
	tx := s.env.DB.View(ctx)
	if err := accounts.Require(tx, userID); err != nil {
		return listing.Page[Fill]{}, err
	}
	page, err := fills.List(tx, FillList, q, ports.Equal("user_id", userID))
	return listing.Map(page, func(f fill) Fill { return f.Fill }), err
}

// Fill returns one of a user's fills.
func (s *Service) Fill(ctx context.Context, actor access.Actor, userID, id int64) (Fill, error) {
	tx := s.env.DB.View(ctx)
	if refusal := s.env.Guard.Require(actor, ReadFill, actor.Self(userID)); refusal != nil {
		readable, err := s.readableByUse(tx, actor, []int64{id})
		if err != nil {
			return Fill{}, err
		}
		if len(readable) == 0 {
			return Fill{}, refusal
		}
	}
	f, err := ownFill(tx, userID, id)
	return f.Fill, err
}

// FillsByID returns those of the fills that the actor may read.
func (s *Service) FillsByID(ctx context.Context, actor access.Actor, ids []int64) (map[int64]Fill, error) {
	tx := s.env.DB.View(ctx)
	found, err := s.LoadFills(tx, ids)
	if err != nil {
		return nil, err
	}
	return s.readable(tx, actor, found)
}

// LoadFills returns fills to another module, which answers for who sees them.
func (s *Service) LoadFills(tx *records.Tx, ids []int64) (map[int64]Fill, error) {
	stored, err := fills.ByID(tx, ids)
	found := make(map[int64]Fill, len(stored))
	for id, f := range stored {
		found[id] = f.Fill
	}
	return found, err
}

func ownFill(tx *records.Tx, userID, id int64) (fill, error) {
	f, err := fills.Get(tx, id)
	if err == nil && f.UserID != userID {
		return fill{}, fills.NotFound(id)
	}
	return f, err
}

func (s *Service) readable(tx *records.Tx, actor access.Actor, candidates map[int64]Fill) (map[int64]Fill, error) {
	allowed := map[int64]Fill{}
	var others []int64
	for id, f := range candidates {
		if s.env.Guard.Allows(actor, ReadFill, actor.Self(f.UserID)) {
			allowed[id] = f
		} else {
			others = append(others, id)
		}
	}
	byUse, err := s.readableByUse(tx, actor, others)
	for _, id := range byUse {
		allowed[id] = candidates[id]
	}
	return allowed, err
}

func (s *Service) readableByUse(tx *records.Tx, actor access.Actor, ids []int64) ([]int64, error) {
	if len(ids) == 0 {
		return nil, nil
	}
	var readable []int64
	for _, use := range s.uses {
		more, err := use.Readable(tx, actor, ids)
		if err != nil {
			return nil, err
		}
		readable = append(readable, more...)
	}
	return readable, nil
}

// isReadableAnswer is the files.Referrer for uploads that answer a field.
func (s *Service) isReadableAnswer(tx *records.Tx, actor access.Actor, f files.File) (bool, error) {
	ids, err := FillsWithFile(tx, f)
	if err == nil && !s.env.Guard.Allows(actor, ReadFill, actor.Self(f.UserID)) {
		ids, err = s.readableByUse(tx, actor, ids)
	}
	return len(ids) > 0, err
}

// FillsWithFile returns the ids of the fills that a file answers, for another module.
func FillsWithFile(tx *records.Tx, f files.File) ([]int64, error) {
	return fills.Matching(tx, ports.Equal("user_id", f.UserID), ports.Has("file_ids", f.ID))
}
