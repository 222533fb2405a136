package scholarships

import (
	"context"

	"laurel/core/access"
	"laurel/core/eligibility"
	"laurel/core/fault"
	"laurel/core/forms"
	"laurel/core/internal/records"
	"laurel/ports"
)

// CreateScholarship adds a scholarship.
func (s *Service) CreateScholarship(ctx context.Context, actor access.Actor, input ScholarshipInput) (Scholarship, error) {
	if err := s.env.Guard.Require(actor, WriteScholarships); err != nil {
		return Scholarship{}, err
	}
	return records.Do(ctx, s.env.DB, actor, func(tx *records.Tx) (Scholarship, error) { return s.Add(tx, input) })
}

// UpdateScholarship stores what edit makes of a scholarship.
func (s *Service) UpdateScholarship(ctx context.Context, actor access.Actor, id int64, edit func(*ScholarshipInput)) (Scholarship, error) {
	if err := s.env.Guard.Require(actor, WriteScholarships); err != nil {
		return Scholarship{}, err
	}
	return records.Do(ctx, s.env.DB, actor, func(tx *records.Tx) (Scholarship, error) { return s.Change(tx, id, edit) })
}

// DeleteScholarship removes a scholarship to which nothing refers.
func (s *Service) DeleteScholarship(ctx context.Context, actor access.Actor, id int64) error {
	if err := s.env.Guard.Require(actor, WriteScholarships); err != nil {
		return err
	}
	return s.env.DB.Run(ctx, actor, func(tx *records.Tx) error { return s.Remove(tx, id) })
}

// Add is the step of CreateScholarship, for a module that has asked the policy itself.
func (s *Service) Add(tx *records.Tx, input ScholarshipInput) (Scholarship, error) {
	fund := Scholarship{ScholarshipInput: input}
	if err := s.validate(tx, &fund); err != nil {
		return Scholarship{}, err
	}
	err := scholarships.Insert(tx, &fund)
	return fund, err
}

// Change is likewise the step of UpdateScholarship.
func (s *Service) Change(tx *records.Tx, id int64, edit func(*ScholarshipInput)) (Scholarship, error) {
	fund, err := scholarships.Get(tx, id)
	if err != nil {
		return Scholarship{}, err
	}
	formBefore := fund.FormID
	edit(&fund.ScholarshipInput)
	if err := s.validate(tx, &fund); err != nil {
		return Scholarship{}, err
	}
	if fund.FormID != formBefore {
		if err := requireNoLetters(tx, id); err != nil {
			return Scholarship{}, err
		}
	}
	if err := s.requireAwardsFit(tx, fund); err != nil {
		return Scholarship{}, err
	}
	return fund, scholarships.Update(tx, &fund)
}

// Remove is likewise the step of DeleteScholarship.
func (s *Service) Remove(tx *records.Tx, id int64) error { return scholarships.Delete(tx, id) }

func (s *Service) validate(tx *records.Tx, fund *Scholarship) error {
	var problems fault.Problems
	fund.validate(&problems)
	if err := fund.checkReferences(tx, &problems); err != nil {
		return err
	}
	if err := (*eligibility.Rules)(&fund.Eligibility).Validate(tx, &problems); err != nil {
		return err
	}
	if err := s.forms.RequireForm(tx, &problems, "form_id", fund.FormID, forms.Thanks); err != nil {
		return err
	}
	return problems.Err()
}

func requireNoLetters(tx *records.Tx, scholarshipID int64) error {
	count, err := awards.Count(tx, ports.Equal("scholar_id", scholarshipID), ports.AtLeast("fill_id", int64(1)))
	if err == nil && count > 0 {
		err = errHasLetters.Because("%d letters answer the present form. Edit that form instead.",
			"已有 %d 封感谢信使用当前表单，请直接修改该表单。", count).On("form_id", fault.Custom)
	}
	return err
}
