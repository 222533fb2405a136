package honors

import (
	"cmp"
	"context"

	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/internal/records"
	"laurel/core/listing"
	"laurel/core/scalar"
	"laurel/ports"
)

// Extension is a later deadline for one student.
type Extension struct {
	ID      int64 `json:"id"`
	HonorID int64 `json:"honor_id"`
	UserID  int64 `json:"user_id"`
	ExtensionInput
}

// ExtensionInput is what can be written of an extension.
type ExtensionInput struct {
	EndTime scalar.Time `json:"end_time" example:"1792195199"`
}

var extensions = &records.Collection[Extension]{
	Name:    "extensions",
	Noun:    fault.Text{EN: "extension", ZH: "延期"},
	ID:      func(e *Extension) *int64 { return &e.ID },
	Indexes: []ports.Index{records.Unique("user_id", "honor_id"), records.Index("honor_id"), records.Index("end_time")},
	Refs: []records.Ref[Extension]{
		records.RefTo(Collection, "honor_id", func(e *Extension) int64 { return e.HonorID }),
		records.RefTo(accounts.Collection, "user_id", func(e *Extension) int64 { return e.UserID }),
	},
}

func findExtension(tx *records.Tx, honorID, userID int64) (Extension, bool, error) {
	return extensions.First(tx, ports.Equal("user_id", userID), ports.Equal("honor_id", honorID))
}

func getExtension(tx *records.Tx, honorID, userID int64) (Extension, error) {
	e, found, err := findExtension(tx, honorID, userID)
	if err == nil && !found {
		err = fault.ErrNotFound.Because("User %d has no extension for honor %d.", "用户 %d 在荣誉 %d 上没有延期。", userID, honorID)
	}
	return e, err
}

// honorFor returns an honor with a user's own deadline. It is not for storing.
func honorFor(tx *records.Tx, honorID, userID int64) (Honor, error) {
	h, err := honors.Get(tx, honorID)
	if err != nil {
		return Honor{}, err
	}
	e, _, err := findExtension(tx, honorID, userID)
	h.MyEndTime = e.EndTime
	return h, err
}

// ExtensionList says how extensions can be filtered and sorted.
var ExtensionList = listing.Schema{
	Attributes: append(listing.Attributes(listing.Integer, "id", "user_id"), listing.Attribute{Name: "end_time", Kind: listing.Time}),
}

// Extensions lists an honor's extensions.
func (s *Service) Extensions(ctx context.Context, actor access.Actor, honorID int64, q listing.Query) (listing.Page[Extension], error) {
	if err := s.env.Guard.Require(actor, WriteHonors); err != nil {
		return listing.Page[Extension]{}, err
	}
	tx := s.env.DB.View(ctx)
	if _, err := honors.Get(tx, honorID); err != nil {
		return listing.Page[Extension]{}, err
	}
	return extensions.List(tx, ExtensionList, q, ports.Equal("honor_id", honorID))
}

// Extension returns a student's extension.
func (s *Service) Extension(ctx context.Context, actor access.Actor, honorID, userID int64) (Extension, error) {
	if err := s.env.Guard.Require(actor, WriteHonors); err != nil {
		return Extension{}, err
	}
	return getExtension(s.env.DB.View(ctx), honorID, userID)
}

// Extend gives a student a later deadline, or moves the one they have.
func (s *Service) Extend(ctx context.Context, actor access.Actor, honorID, userID int64, input ExtensionInput) (Extension, error) {
	if err := s.env.Guard.Require(actor, WriteHonors); err != nil {
		return Extension{}, err
	}
	return records.Do(ctx, s.env.DB, actor, func(tx *records.Tx) (Extension, error) {
		h, err := honors.Lock(tx, honorID)
		if err != nil {
			return Extension{}, err
		}
		if err := accounts.Require(tx, userID); err != nil {
			return Extension{}, err
		}
		var problems fault.Problems
		if input.EndTime == 0 {
			problems.Missing("end_time")
		} else if input.EndTime <= h.EndTime {
			problems.Add(fault.Custom, "end_time", "must be after the honor's own, %s", "必须晚于荣誉的截止时间 %s", h.EndTime.Clock(s.env.Zone))
		}
		e, found, err := findExtension(tx, honorID, userID)
		if err = cmp.Or(err, problems.Err()); err != nil {
			return Extension{}, err
		}
		e.HonorID, e.UserID, e.ExtensionInput = honorID, userID, input
		if found {
			return e, extensions.Update(tx, &e)
		}
		err = extensions.Insert(tx, &e)
		return e, err
	})
}

// CancelExtension puts a student back on the honor's own deadline.
func (s *Service) CancelExtension(ctx context.Context, actor access.Actor, honorID, userID int64) error {
	if err := s.env.Guard.Require(actor, WriteHonors); err != nil {
		return err
	}
	return s.env.DB.Run(ctx, actor, func(tx *records.Tx) error {
		e, err := getExtension(tx, honorID, userID)
		if err != nil {
			return err
		}
		return extensions.Delete(tx, e.ID)
	})
}
