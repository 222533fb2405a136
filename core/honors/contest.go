package honors

import (
	"slices"

	"laurel/core/accounts"
	"laurel/core/forms"
	"laurel/core/formula"
	"laurel/core/internal/records"
	"laurel/ports"
)

// contest is an honor's applications with all that it takes to rank them.
type contest struct {
	Honor
	all []application
	// values holds, by apply_id, what the formula reads from records and answers.
	values  map[int64]formula.Values
	sources formula.Sources
	// people are the applicants, if the formula has needed them.
	people map[int64]accounts.User
}

// loadContest returns an honor's applications, ready to rank.
func (s *Service) loadContest(tx *records.Tx, honorID int64) (contest, error) {
	h, all, err := loadApplications(tx, honorID)
	if err != nil {
		return contest{}, err
	}
	return s.contestOf(tx, h, all)
}

// loadApplications returns an honor with all its applications.
func loadApplications(tx *records.Tx, honorID int64) (Honor, []application, error) {
	h, err := honors.Get(tx, honorID)
	if err != nil {
		return Honor{}, nil, err
	}
	all, err := applications.All(tx, ports.Equal("honor_id", honorID))
	return h, all, err
}

// contestOf reads the values of some of an honor's applications.
func (s *Service) contestOf(tx *records.Tx, h Honor, all []application) (c contest, err error) {
	c = contest{Honor: h, all: all, values: map[int64]formula.Values{}}
	if len(h.Reads()) == 0 {
		return c, nil
	}
	if c.sources, err = s.loadSources(tx, h.FormID); err != nil {
		return c, err
	}
	var read formula.Sources
	for _, name := range h.Reads() {
		source, _ := c.sources.Named(name)
		read = append(read, source)
	}
	if slices.ContainsFunc(read, formula.Source.IsOnRecord) {
		if c.people, err = s.applicants(tx, c); err != nil {
			return c, err
		}
	}
	var papers map[int64]forms.Paper
	if slices.ContainsFunc(read, formula.Source.IsAnswer) {
		papers, err = s.forms.LoadPapers(tx, records.IDs(all, func(a application) int64 { return a.FillID }))
	}
	for _, a := range all {
		student, values := c.people[a.UserID], formula.Values{}
		for _, source := range read {
			if value, has := source.Of(&student, papers[a.FillID]); has {
				values[source.Name] = value
			}
		}
		c.values[a.ID] = values
	}
	return c, err
}

// contestAround is enough of a contest to score one application, which comes first in it.
func (s *Service) contestAround(tx *records.Tx, h Honor, a application) (contest, error) {
	c, err := s.contestOf(tx, h, []application{a})
	if err == nil {
		c.all, err = loadAround(tx, h, c.all, h.comparesReviewers())
	}
	return c, err
}

// loadAround returns some of an honor's applications, followed by all others, or else
// by those of the people who have judged them and of any further users.
func loadAround(tx *records.Tx, h Honor, some []application, all bool, userIDs ...int64) (others []application, err error) {
	known := map[int64]bool{}
	for _, a := range some {
		known[a.ID], userIDs = true, append(userIDs, a.ScoreBy)
		for _, given := range a.Reviews {
			userIDs = append(userIDs, given.ReviewerID)
		}
	}
	if all {
		others, err = applications.All(tx, ports.Equal("honor_id", h.ID))
	} else {
		others, err = applicationsBy(tx, slices.Compact(slices.Sorted(slices.Values(userIDs))), h.ID)
	}
	return slices.Concat(some, slices.DeleteFunc(others, func(other application) bool { return known[other.ID] })), err
}

func (s *Service) applicants(tx *records.Tx, c contest) (map[int64]accounts.User, error) {
	if c.people != nil {
		return c.people, nil
	}
	return s.accounts.LoadMany(tx, records.IDs(c.all, func(a application) int64 { return a.UserID }))
}
