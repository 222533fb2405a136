package honors

import (
	"cmp"
	"context"
	"slices"

	"laurel/core/access"
	"laurel/core/internal/records"
	"laurel/core/listing"
	"laurel/ports"
)

// HonorList says how honors can be filtered and sorted.
var HonorList = listing.Schema{
	Attributes: slices.Concat(
		listing.Attributes(listing.Integer, "id", "quota", "form_id"),
		listing.Attributes(listing.Text, "name", "year"),
		listing.Attributes(listing.Time, "start_time", "end_time"),
		[]listing.Attribute{{Name: "eligible", Kind: listing.Boolean, Use: listing.Switch}, currentFilter},
	),
	Search: []string{"name"},
}

// Honors lists honors; with eligible=true, those that the actor can apply for now.
func (s *Service) Honors(ctx context.Context, actor access.Actor, q listing.Query) (listing.Page[Honor], error) {
	if err := s.env.Guard.Require(actor, ReadHonors); err != nil {
		return listing.Page[Honor]{}, err
	}
	tx := s.env.DB.View(ctx)
	scope, err := honorScope(tx, actor, q)
	if err != nil {
		return listing.Page[Honor]{}, err
	}
	wanted, given := listing.Value[bool](HonorList, q, "eligible")
	if !given {
		page, err := honors.List(tx, HonorList, q, scope...)
		return page, cmp.Or(err, s.personalise(tx, actor, page.Items))
	}
	all, err := honors.All(tx, scope...)
	if err = cmp.Or(err, s.personalise(tx, actor, all)); err != nil {
		return listing.Page[Honor]{}, err
	}
	me, err := s.accounts.Load(tx, actor.ID)
	if err != nil {
		return listing.Page[Honor]{}, err
	}
	mine, err := applications.All(tx, ports.Equal("user_id", actor.ID), ports.In("honor_id", idsOf(all)))
	if err != nil {
		return listing.Page[Honor]{}, err
	}
	entry, err := s.entryCheckFor(tx, all...)
	if err != nil {
		return listing.Page[Honor]{}, err
	}
	return listing.Of(HonorList, q, slices.DeleteFunc(all, func(h Honor) bool {
		applied := slices.ContainsFunc(mine, func(a application) bool { return a.HonorID == h.ID })
		return wanted != (h.IsOpen(tx.Now) && entry.require(h, me) == nil && !applied)
	}))
}

// honorScope returns what a query's switches ask of stored honors. One for which the
// actor has an extension that runs is current for them, and may be open.
func honorScope(tx *records.Tx, actor access.Actor, q listing.Query) ([]ports.Condition, error) {
	scope, err := askedCurrent(tx, HonorList, q)
	current, _ := listing.Value[bool](HonorList, q, currentFilter.Name)
	eligible, _ := listing.Value[bool](HonorList, q, "eligible")
	if err != nil || !current && !eligible {
		return scope, err
	}
	running := ports.AtLeast("end_time", int64(tx.Now))
	extended, err := extensions.All(tx, ports.Equal("user_id", actor.ID), running)
	orExtended := func(c ports.Condition) ports.Condition {
		if len(extended) == 0 {
			return c
		}
		return ports.AnyOf(c, ports.In("id", records.IDs(extended, func(e Extension) int64 { return e.HonorID })))
	}
	if current {
		scope[0] = orExtended(scope[0])
	}
	if eligible {
		scope = append(scope, orExtended(running))
	}
	return scope, err
}

func idsOf(all []Honor) []int64 { return records.IDs(all, func(h Honor) int64 { return h.ID }) }

// personalise adds the actor's own deadlines, and keeps the committee's names
// from those who neither set it up nor decide.
func (s *Service) personalise(tx *records.Tx, actor access.Actor, shown []Honor) error {
	mine, err := extensions.All(tx, ports.Equal("user_id", actor.ID))
	for i := range shown {
		h := &shown[i]
		if at := slices.IndexFunc(mine, func(e Extension) bool { return e.HonorID == h.ID }); at >= 0 {
			h.MyEndTime = mine[at].EndTime
		}
		if !s.env.Guard.Allows(actor, WriteHonors) {
			another := func(id int64) bool { return id != actor.ID }
			h.ReviewerIDs, h.ReviewerRules = slices.DeleteFunc(h.ReviewerIDs, another), nil
			for j, round := range h.Rounds {
				h.Rounds[j].ReviewerIDs = slices.DeleteFunc(round.ReviewerIDs, another)
			}
		}
	}
	return err
}

// Honor returns one honor.
func (s *Service) Honor(ctx context.Context, actor access.Actor, id int64) (Honor, error) {
	if err := s.env.Guard.Require(actor, ReadHonors); err != nil {
		return Honor{}, err
	}
	tx := s.env.DB.View(ctx)
	h, err := honors.Get(tx, id)
	one := []Honor{h}
	err = cmp.Or(err, s.personalise(tx, actor, one))
	return one[0], err
}

// HonorsByID returns those of the honors that exist and the actor may read.
func (s *Service) HonorsByID(ctx context.Context, actor access.Actor, ids []int64) (map[int64]Honor, error) {
	if !s.env.Guard.Allows(actor, ReadHonors) {
		ids = nil
	}
	tx := s.env.DB.View(ctx)
	found, err := honors.All(tx, ports.In("id", ids))
	err = cmp.Or(err, s.personalise(tx, actor, found))
	byID := make(map[int64]Honor, len(found))
	for _, h := range found {
		byID[h.ID] = h
	}
	return byID, err
}

// Eligible returns why the actor's record keeps them from an honor, or nil.
func (s *Service) Eligible(ctx context.Context, actor access.Actor, h Honor) error {
	tx := s.env.DB.View(ctx)
	me, err := s.accounts.Load(tx, actor.ID)
	return cmp.Or(err, s.requireEligible(tx, h, me))
}

// LoadYear returns a year's honors to another module.
func LoadYear(tx *records.Tx, year string) ([]Honor, error) {
	return honors.All(tx, ports.Equal("year", year))
}

// CountYear returns how many honors a year has.
func CountYear(tx *records.Tx, year string) (int64, error) {
	return honors.Count(tx, ports.Equal("year", year))
}

// LoadMany returns those of the honors that exist to another module.
func LoadMany(tx *records.Tx, ids []int64) (map[int64]Honor, error) { return honors.ByID(tx, ids) }

// Names returns the names of honors, in order.
func Names(tx *records.Tx, ids []int64) ([]string, error) {
	found, err := honors.ByID(tx, ids)
	names := make([]string, len(ids))
	for i, id := range ids {
		names[i] = found[id].Name
	}
	return names, err
}
