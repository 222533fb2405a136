package honors

import (
	"context"
	"errors"
	"slices"

	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/eligibility"
	"laurel/core/fault"
	"laurel/core/forms"
	"laurel/core/formula"
	"laurel/core/internal/records"
	"laurel/ports"
)

// field is an honor's applications with all that it takes to rank them.
type field struct {
	Honor
	all []application
	// values holds, by apply_id, what the formula reads from records and answers.
	values  map[int64]formula.Values
	sources formula.Sources
	// people are the applicants, if the formula has needed them.
	people map[int64]accounts.User
}

// loadField returns an honor's applications, ready to rank.
func (s *Service) loadField(tx *records.Tx, honorID int64) (field, error) {
	h, all, err := loadApplications(tx, honorID)
	if err != nil {
		return field{}, err
	}
	return s.fieldOf(tx, h, all)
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

// fieldOf reads the values of some of an honor's applications.
func (s *Service) fieldOf(tx *records.Tx, h Honor, all []application) (f field, err error) {
	f = field{Honor: h, all: all, values: map[int64]formula.Values{}}
	if len(h.Reads()) == 0 {
		return f, nil
	}
	if f.sources, err = s.loadSources(tx, h.FormID); err != nil {
		return f, err
	}
	var read formula.Sources
	for _, name := range h.Reads() {
		source, _ := f.sources.Named(name)
		read = append(read, source)
	}
	if slices.ContainsFunc(read, formula.Source.IsOnRecord) {
		if f.people, err = s.applicants(tx, f); err != nil {
			return f, err
		}
	}
	var papers map[int64]forms.Paper
	if slices.ContainsFunc(read, formula.Source.IsAnswer) {
		papers, err = s.forms.LoadPapers(tx, records.IDs(all, func(a application) int64 { return a.FillID }))
	}
	for _, a := range all {
		student, values := f.people[a.UserID], formula.Values{}
		for _, source := range read {
			if value, has := source.Of(&student, papers[a.FillID]); has {
				values[source.Name] = value
			}
		}
		f.values[a.ID] = values
	}
	return f, err
}

// fieldAround is enough of a field to score one application, which comes first in it.
func (s *Service) fieldAround(tx *records.Tx, h Honor, a application) (field, error) {
	f, err := s.fieldOf(tx, h, []application{a})
	if err == nil {
		f.all, err = loadAround(tx, h, f.all, h.comparesReviewers())
	}
	return f, err
}

// loadAround returns some of an honor's applications, followed by all others, or else
// by those of the people who have judged them and of any further users.
func loadAround(tx *records.Tx, h Honor, some []application, all bool, userIDs ...int64) ([]application, error) {
	where, known := []ports.Condition{ports.Equal("honor_id", h.ID)}, map[int64]bool{}
	for _, a := range some {
		known[a.ID], userIDs = true, append(userIDs, a.ScoreBy)
		for _, given := range a.Reviews {
			userIDs = append(userIDs, given.ReviewerID)
		}
	}
	if !all {
		where = append(where, ports.In("user_id", slices.Compact(slices.Sorted(slices.Values(userIDs)))))
	}
	others, err := applications.All(tx, where...)
	return slices.Concat(some, slices.DeleteFunc(others, func(other application) bool { return known[other.ID] })), err
}

func (s *Service) applicants(tx *records.Tx, f field) (map[int64]accounts.User, error) {
	if f.people != nil {
		return f.people, nil
	}
	return s.accounts.LoadMany(tx, records.IDs(f.all, func(a application) int64 { return a.UserID }))
}

// loadSources leaves out the questions of a form that does not exist.
func (s *Service) loadSources(tx *records.Tx, formID int64) (formula.Sources, error) {
	attributes, err := eligibility.LoadAttributes(tx)
	if err != nil {
		return nil, err
	}
	form, err := s.forms.LoadForm(tx, formID, forms.Latest)
	if errors.Is(err, fault.ErrNotFound) {
		err = nil
	}
	return formula.SourcesOf(attributes, form), err
}

// Sources lists what an honor's formula can read.
func (s *Service) Sources(ctx context.Context, actor access.Actor, h Honor) (formula.Sources, error) {
	if err := s.env.Guard.Require(actor, WriteHonors); err != nil {
		return nil, err
	}
	return s.loadSources(s.env.DB.View(ctx), h.FormID)
}

// validateFormula leaves alone one that is as it was, so that a question which the
// form has lost stands in the way of no other edit.
func (s *Service) validateFormula(tx *records.Tx, p *fault.Problems, h, before Honor) error {
	if h.SameFormula(before.Formula) && (h.FormID == before.FormID || len(h.Reads()) == 0) {
		return nil
	}
	sources, err := s.loadSources(tx, h.FormID)
	if err != nil {
		return err
	}
	if h.ValidateFormula(p, sources); len(*p) > 0 {
		return nil
	}
	for _, name := range h.Reads() {
		source, _ := sources.Named(name)
		if err := source.Attribute().Hold(tx); err != nil {
			return err
		}
	}
	return nil
}

// formulasReading is the accounts.FieldUse of formulas.
func formulasReading(tx *records.Tx, used accounts.UserField) ([]fault.Text, error) {
	all, err := honors.All(tx)
	var named []fault.Text
	for _, h := range all {
		if slices.Contains(h.Reads(), used.Attribute()) {
			named = append(named, fault.Say("the formula of %s (%s)", "%s（%s）的计分公式", h.Name, h.Year))
		}
	}
	return named, err
}
