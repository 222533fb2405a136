package accounts

import (
	"context"
	"maps"
	"slices"
	"time"

	"laurel/core/access"
	"laurel/core/internal/check"
	"laurel/core/listing"
	"laurel/core/scalar"
	"laurel/ports"
)

// ListCohorts is the action of seeing which cohorts there are.
const ListCohorts access.Action = "cohorts.list"

// CohortSize is a cohort with the number of its students who have not left.
type CohortSize struct {
	Cohort
	Students int64 `json:"students" example:"412" doc:"Not counting those who are past their exit_time."`
}

// CohortList says how cohorts can be filtered and sorted.
var CohortList = listing.Schema{
	Attributes: []listing.Attribute{GroupFilter, {Name: "type", OneOf: check.Names[UserType]()}, {Name: "students", Kind: listing.Integer}},
	Search:     []string{"group"},
}

// Cohorts lists the cohorts that have students, undergraduates first.
func (s *Service) Cohorts(ctx context.Context, actor access.Actor, q listing.Query) (listing.Page[CohortSize], error) {
	if err := s.env.Guard.Require(actor, ListCohorts); err != nil {
		return listing.Page[CohortSize]{}, err
	}
	tx, students := s.env.DB.View(ctx), map[Cohort]int64{}
	err := users.Each(tx, func(u user) error {
		students[u.Cohort()]++
		return nil
	}, ports.In("type", []string{string(Undergraduate), string(Graduate)}), stillHere(tx.Now.In(s.env.Zone)))
	if err != nil {
		return listing.Page[CohortSize]{}, err
	}
	var sizes []CohortSize
	for _, cohort := range slices.SortedFunc(maps.Keys(students), Cohort.Compare) {
		sizes = append(sizes, CohortSize{Cohort: cohort, Students: students[cohort]})
	}
	return listing.Of(CohortList, q, sizes)
}

// HasLeft reports whether the day of exit_time is over, in the zone of now.
func (r Record) HasLeft(now time.Time) bool {
	return r.ExitTime != "" && r.ExitTime < scalar.Date(now.Format(time.DateOnly))
}

// gone is HasLeft as a condition on stored users.
func gone(now time.Time) ports.Condition {
	return ports.AtMost("exit_time", now.AddDate(0, 0, -1).Format(time.DateOnly))
}

// stillHere is the opposite of HasLeft, as a condition on stored users.
func stillHere(now time.Time) ports.Condition {
	return ports.AnyOf(ports.Missing("exit_time"), ports.AtLeast("exit_time", now.Format(time.DateOnly)))
}
