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
)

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
