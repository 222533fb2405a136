package honors

import (
	"context"
	"slices"

	"laurel/core/access"
	"laurel/core/internal/records"
	"laurel/ports"
)

// readersField is stored with an application that is shared out, for a store to filter by.
const readersField = "reviewer_ids"

// readerIDs lists, in order, who has been assigned an application, or has reviewed it.
func (a application) readerIDs() []int64 {
	ids := slices.Concat(
		records.IDs(a.Assigned, func(to assignee) int64 { return to.ReviewerID }),
		records.IDs(a.Reviews, func(r review) int64 { return r.ReviewerID }))
	slices.Sort(ids)
	return slices.Compact(ids)
}

var storedReaders = &records.Spread[application]{
	Write: func(a *application) any {
		if len(a.Assigned) == 0 {
			return nil
		}
		return map[string][]int64{readersField: a.readerIDs()}
	},
	Read: func(*application, []byte) error { return nil },
}

// shareOf returns conditions that every application meets which any round gives to a reviewer.
func (h Honor) shareOf(reviewerID int64) []ports.Condition {
	where, either := []ports.Condition{ports.Equal("honor_id", h.ID)}, []ports.Condition(nil)
	if h.Screening {
		where = append(where, ports.Equal("screening_state", string(Passed)))
	}
	for _, p := range h.panelsWith(reviewerID) {
		switch {
		case p.round.ID != 0:
			either = append(either, ports.Has("round_ids", p.round.ID))
		case p.shared:
			either = append(either, ports.Has(readersField, reviewerID), ports.Missing(readersField))
		default:
			return where
		}
	}
	return append(where, ports.AnyOf(either...))
}

// NextReview returns the id of the first application after another that the actor has
// yet to review, or 0. It reads no further than it must.
func (s *Service) NextReview(ctx context.Context, actor access.Actor, honorID, after int64) (int64, error) {
	tx := s.env.DB.View(ctx)
	h, err := honors.Get(tx, honorID)
	if err != nil {
		return 0, err
	}
	if err := s.env.Guard.Require(actor, ListApplications, h.reviewedBy(actor)); err != nil {
		return 0, err
	}
	competing, err := loadRivals(tx, h, actor.ID)
	if err != nil {
		return 0, err
	}
	where, theirs := h.shareOf(actor.ID), h.panelsWith(actor.ID)
	if !h.Held() { // or else passing one by would tell that it is decided
		where = append(where, ports.Equal("state", string(Applied)))
	}
	for batch := 4; ; batch = min(4*batch, 1000) {
		found, err := applications.Find(tx, ports.Query{Where: append(slices.Clip(where), ports.AtLeast("id", after+1)), Limit: batch})
		for _, a := range found {
			if !competing.recuses(actor.ID, a) && slices.ContainsFunc(theirs, func(p panel) bool { return p.awaits(actor.ID, a) }) {
				return a.ID, nil
			}
			after = a.ID
		}
		if len(found) < batch {
			return 0, err
		}
	}
}
