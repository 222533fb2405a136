package honors

import (
	"context"
	"slices"

	"laurel/core/access"
	"laurel/core/internal/records"
	"laurel/core/listing"
	"laurel/ports"
)

// An honor is current unless it closed more than currentFor before the latest one
// opened. So a year's honors stay current until the next year's open, whatever the
// years are called, and daily work need not read the earlier ones.
const currentFor = 180 * records.Day

// currentFilter picks the current honors from a list, or the earlier ones.
var currentFilter = listing.Attribute{Name: "current", Kind: listing.Boolean, Use: listing.Switch}

// whereCurrent returns the condition that an honor is current, or that it is not.
func whereCurrent(tx *records.Tx, current bool) (ports.Condition, error) {
	latest, err := honors.Find(tx, ports.Query{
		Where: []ports.Condition{ports.AtMost("start_time", int64(tx.Now))}, Sort: []ports.Order{{Field: "start_time", Descending: true}}, Limit: 1,
	})
	var since int64
	if len(latest) > 0 {
		since = int64(latest[0].StartTime.Add(-currentFor))
	}
	if current {
		return ports.AtLeast("end_time", since), err
	}
	return ports.AtMost("end_time", since-1), err
}

// askedCurrent returns the condition on honors for a query's currentFilter, if it has one.
func askedCurrent(tx *records.Tx, schema listing.Schema, q listing.Query) ([]ports.Condition, error) {
	current, given := listing.Value[bool](schema, q, currentFilter.Name)
	if !given {
		return nil, nil
	}
	condition, err := whereCurrent(tx, current)
	return []ports.Condition{condition}, err
}

// reviewedHonors returns those of a reviewer that meet the conditions. No index tells who
// reviews, but a store keeps a count, and most people review nothing.
func reviewedHonors(tx *records.Tx, reviewerID int64, where ...ports.Condition) ([]Honor, error) {
	where = append(slices.Clip(where), hasReviewer(reviewerID))
	if count, err := honors.Count(tx, where...); err != nil || count == 0 {
		return nil, err
	}
	return honors.All(tx, where...)
}

func honorIDsWhere(tx *records.Tx, where ...ports.Condition) ([]int64, error) {
	found, err := honors.All(tx, where...)
	return idsOf(found), err
}

func anyCurrent(tx *records.Tx, which ports.Condition) (bool, error) {
	current, err := whereCurrent(tx, true)
	if err != nil {
		return false, err
	}
	// In this order a store goes by its index of deadlines, and not through all honors.
	found, err := honors.Find(tx, ports.Query{Where: []ports.Condition{current, which}, Sort: []ports.Order{{Field: "end_time"}}, Limit: 1})
	return len(found) > 0, err
}

// IsReviewing reports whether the actor is a reviewer of any current honor.
func (s *Service) IsReviewing(ctx context.Context, actor access.Actor) (bool, error) {
	if !s.env.Guard.Allows(actor, ReadHonors) {
		return false, nil
	}
	return anyCurrent(s.env.DB.View(ctx), hasReviewer(actor.ID))
}

// AsksScreening reports whether any current honor asks for screening.
func (s *Service) AsksScreening(ctx context.Context, actor access.Actor) (bool, error) {
	if !s.env.Guard.Allows(actor, ReadHonors) {
		return false, nil
	}
	return anyCurrent(s.env.DB.View(ctx), ports.Equal("screening", true))
}
