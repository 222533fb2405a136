package accounts

import (
	"context"
	"slices"
	"time"

	"laurel/core/access"
	"laurel/core/internal/check"
	"laurel/core/internal/records"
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
	tx := s.env.DB.View(ctx)
	sizes, err := cohortSizes(tx, stillHere(tx.Now.In(s.env.Zone)))
	if err != nil {
		return listing.Page[CohortSize]{}, err
	}
	return listing.Of(CohortList, q, sizes)
}

var isStudent = ofStudents

// cohortSizes counts the students who meet a condition, without reading them.
func cohortSizes(tx *records.Tx, which ports.Condition) (sizes []CohortSize, _ error) {
	groups, err := users.Distinct(tx, "group", func(u user) string { return u.Group }, isStudent, which)
	if err != nil {
		return nil, err
	}
	for _, group := range groups {
		for _, kind := range []UserType{Undergraduate, Graduate} {
			size := CohortSize{Cohort: Cohort{Group: group, Type: kind}}
			if size.Students, err = users.Count(tx, append(size.conditions(), which)...); err != nil {
				return nil, err
			}
			if size.Students > 0 {
				sizes = append(sizes, size)
			}
		}
	}
	slices.SortFunc(sizes, func(a, b CohortSize) int { return a.Compare(b.Cohort) })
	return sizes, nil
}

// conditions are those that the cohort's members meet.
func (c Cohort) conditions() []ports.Condition {
	return []ports.Condition{ports.Equal("group", c.Group), ports.Equal("type", string(c.Type))}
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

// ofStudents is the condition that a stored user is a student.
var ofStudents = ports.In("type", []string{string(Undergraduate), string(Graduate)})
