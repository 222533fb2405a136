package forms

import (
	"context"
	"fmt"

	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/internal/records"
	"laurel/core/scalar"
	"laurel/ports"
)

const (
	draftLifetime = 180 * records.Day
	maxDraftBytes = 4 << 20
)

// Draft is what a user has typed somewhere and not yet sent. Unlike a draft
// fill it is not checked, so half an email address is kept too, and nobody else
// ever reads it.
type Draft struct {
	Text    string      `json:"text"`
	SavedAt scalar.Time `json:"saved_at"`
}

// draft is stored under an id derived from its user and its place.
type draft struct {
	ID     int64  `json:"id"`
	Digest string `json:"digest"`
	// UserID and Place are missing from a draft of format 1, until it is saved again.
	UserID int64  `json:"user_id,omitempty"`
	Place  string `json:"place,omitempty"`
	Draft
	ExpiresAt scalar.Time `json:"expires_at"`
}

var drafts = &records.Collection[draft]{
	Name:      "drafts",
	Noun:      fault.Text{EN: "draft", ZH: "草稿"},
	ID:        func(d *draft) *int64 { return &d.ID },
	Indexes:   []ports.Index{records.Index("user_id"), records.Index("place")},
	Owner:     &records.Owner[draft]{Kind: records.Drafts, UserID: func(d *draft) int64 { return d.UserID }},
	Unaudited: true,
	Expires:   true,
}

func draftKey(actor access.Actor, place string) (id int64, digest string) {
	return records.Digest(fmt.Sprint(actor.ID, " ", place))
}

// Draft returns what the actor left at a place, or the zero Draft.
func (s *Service) Draft(ctx context.Context, actor access.Actor, place string) (Draft, error) {
	if err := s.env.Guard.Require(actor, ReadFill, actor.Self(actor.ID)); err != nil {
		return Draft{}, err
	}
	id, digest := draftKey(actor, place)
	stored, _, err := drafts.Lookup(s.env.DB.View(ctx), id)
	if stored.Digest != digest {
		return Draft{}, err
	}
	return stored.Draft, err
}

// KeepDraft replaces what the actor left at a place. Empty text discards it.
func (s *Service) KeepDraft(ctx context.Context, actor access.Actor, place, text string) error {
	if err := s.env.Guard.Require(actor, CreateFill, actor.Self(actor.ID)); err != nil {
		return err
	}
	if len(text) > maxDraftBytes {
		return fault.ErrTooLarge.Because("A draft holds at most %d bytes.", "草稿最多 %d 字节。", maxDraftBytes)
	}
	id, digest := draftKey(actor, place)
	return s.env.DB.Run(ctx, actor, func(tx *records.Tx) error {
		if text == "" {
			return drafts.Remove(tx, id)
		}
		if _, _, err := drafts.Lookup(tx, id); err != nil {
			return err
		}
		return drafts.Save(tx, &draft{ID: id, Digest: digest, UserID: actor.ID, Place: place, Draft: Draft{Text: text, SavedAt: tx.Now}, ExpiresAt: tx.Now.Add(draftLifetime)})
	})
}

// DeleteDrafts discards all that a user has typed and not sent.
func (s *Service) DeleteDrafts(ctx context.Context, actor access.Actor, userID int64) error {
	if err := s.env.Guard.Require(actor, DeleteFill, actor.Self(userID)); err != nil {
		return err
	}
	return drafts.DeleteAll(ctx, s.env.DB, actor, ports.Equal("user_id", userID))
}
