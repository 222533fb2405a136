package tasks

import (
	"context"
	"slices"

	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/internal/records"
	"laurel/core/listing"
	"laurel/core/organizations"
	"laurel/core/scalar"
	"laurel/ports"
)

// The parts of a user_limit can be named with or without its prefix.
var limitPrefixes = []string{"", "user_limit."}

// SearchList says how published tasks can be searched.
var SearchList = func() listing.Schema {
	schema := TaskList
	schema.Attributes = append(slices.Clone(schema.Attributes),
		listing.Attribute{Name: "creator_user_email", Use: listing.Switch},
		listing.Attribute{Name: "creator_user_phone_number", Use: listing.Switch},
		listing.Attribute{Name: "creator_organization_name", Use: listing.Switch},
		listing.Attribute{Name: "user_limit", OneOf: []string{"any"}, Use: listing.Switch},
	)
	for _, prefix := range limitPrefixes {
		schema.Attributes = append(schema.Attributes,
			listing.Attribute{Name: prefix + "age_lower", Kind: listing.Integer, Use: listing.Switch},
			listing.Attribute{Name: prefix + "age_upper", Kind: listing.Integer, Use: listing.Switch},
			listing.Attribute{Name: prefix + "grades", Use: listing.Words},
			listing.Attribute{Name: prefix + "sexes", Use: listing.Words},
			listing.Attribute{Name: prefix + "schools", Use: listing.Words},
		)
	}
	return schema
}()

// Search lists published tasks, the newest first. They are those whose user_limit
// the actor meets, unless the query gives a limit of its own, or user_limit=any.
func (s *Service) Search(ctx context.Context, actor access.Actor, q listing.Query) (listing.Page[Task], error) {
	if err := s.env.Guard.Require(actor, Search); err != nil {
		return listing.Page[Task]{}, err
	}
	tx := s.env.DB.View(ctx)
	until, err := postedUntil(tx)
	if err != nil {
		return listing.Page[Task]{}, err
	}
	page, err := s.search(tx, actor, q, until)
	if err != nil {
		return page, err
	}
	// A task that was scheduled meanwhile must not show early.
	if still, err := postedUntil(tx); err != nil || still < until {
		return s.search(tx, actor, q, tx.Now)
	}
	return page, nil
}

// postedUntil is the last second before the next scheduled task appears. As a bound
// it selects what the present would, and stays the same from one request to the
// next, so that a store can keep the list.
func postedUntil(tx *records.Tx) (scalar.Time, error) {
	next, err := tasks.Find(tx, ports.Query{Where: []ports.Condition{ports.AtLeast("post_time", int64(tx.Now)+1)}, Sort: []ports.Order{{Field: "post_time"}}, Limit: 1})
	if err != nil || len(next) == 0 {
		return scalar.MaxInteger, err
	}
	return next[0].PostTime - 1, nil
}

func (s *Service) search(tx *records.Tx, actor access.Actor, q listing.Query, posted scalar.Time) (listing.Page[Task], error) {
	scope, err := s.visible(tx, actor, q, posted)
	if err != nil {
		return listing.Page[Task]{}, err
	}
	if !s.Offers(Annotation) {
		scope = append(scope, ports.Equal("kind", string(Errand)))
	}
	for _, narrow := range []func(*records.Tx, access.Actor, listing.Query) ([]ports.Condition, error){s.suitable, s.byCreator} {
		conditions, err := narrow(tx, actor, q)
		if err != nil {
			return listing.Page[Task]{}, err
		}
		scope = append(scope, conditions...)
	}
	return s.list(tx, actor, SearchList, q, scope...)
}

// visible leaves pending tasks out unless a status is asked for, and then shows
// only those that the actor may inspect.
func (s *Service) visible(tx *records.Tx, actor access.Actor, q listing.Query, posted scalar.Time) ([]ports.Condition, error) {
	published := ports.In("status", []string{string(Ongoing), string(Finished)})
	var conditions []ports.Condition
	if len(q.Filters["status"]) == 0 {
		conditions = append(conditions, published)
	}
	if s.env.Guard.Allows(actor, Inspect) {
		return conditions, nil
	}
	v, err := viewerOf(tx, actor)
	return append(conditions,
		ports.AnyOf(append(v.managing(), published)...),
		ports.AnyOf(append(v.managing(), ports.AtMost("post_time", int64(posted)))...),
	), err
}

func (s *Service) suitable(tx *records.Tx, actor access.Actor, q listing.Query) ([]ports.Condition, error) {
	var limit UserLimit
	_, explicit := listing.Value[string](SearchList, q, "user_limit")
	for _, prefix := range limitPrefixes {
		if age, given := listing.Value[int64](SearchList, q, prefix+"age_lower"); given {
			limit.AgeLower, explicit = age, true
		}
		if age, given := listing.Value[int64](SearchList, q, prefix+"age_upper"); given {
			limit.AgeUpper, explicit = age, true
		}
		limit.Grades = append(limit.Grades, q.Words(prefix+"grades")...)
		limit.Schools = append(limit.Schools, q.Words(prefix+"schools")...)
		for _, sex := range q.Words(prefix + "sexes") {
			limit.Sexes = append(limit.Sexes, accounts.Gender(sex))
		}
	}
	if explicit || len(limit.Grades)+len(limit.Schools)+len(limit.Sexes) > 0 {
		var problems fault.Problems
		limit.validate(&problems)
		return limit.overlapping(), problems.As(fault.ErrBadQuery)
	}
	me, err := s.accounts.Load(tx, actor.ID)
	return admitting(me, tx.Now.In(s.env.Zone)), err
}

// byCreator matches nothing for a name that nobody has.
func (s *Service) byCreator(tx *records.Tx, actor access.Actor, q listing.Query) (conditions []ports.Condition, err error) {
	email, byEmail := listing.Value[string](SearchList, q, "creator_user_email")
	phone, byPhone := listing.Value[string](SearchList, q, "creator_user_phone_number")
	for contact, given := range map[accounts.Handle]bool{{Email: email}: byEmail, {Phone: phone}: byPhone} {
		if !given {
			continue
		}
		id, err := accounts.NewLookup(s.env.DB, actor, contact).Identify(tx, new(fault.Problems), "")
		if err != nil {
			return nil, err
		}
		conditions = append(conditions, ports.Equal("creator_user_id", id), ports.Missing("hide_contact"))
	}
	if name, given := listing.Value[string](SearchList, q, "creator_organization_name"); given {
		id, err := organizations.Named(tx, name)
		return append(conditions, ports.Equal("creator_organization_id", id)), err
	}
	return conditions, nil
}
