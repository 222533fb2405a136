package honors

import (
	"cmp"
	"context"
	"slices"

	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/forms"
	"laurel/core/internal/records"
	"laurel/ports"
)

// CreateHonor adds an honor.
func (s *Service) CreateHonor(ctx context.Context, actor access.Actor, input HonorInput) (Honor, error) {
	if err := s.env.Guard.Require(actor, WriteHonors); err != nil {
		return Honor{}, err
	}
	return records.Do(ctx, s.env.DB, actor, func(tx *records.Tx) (Honor, error) { return s.Add(tx, actor, input) })
}

// Add is the step of CreateHonor, for a module that has asked the policy itself.
func (s *Service) Add(tx *records.Tx, actor access.Actor, input HonorInput) (Honor, error) {
	h := Honor{HonorInput: input}
	if err := s.validate(tx, actor, &h, Honor{}); err != nil {
		return Honor{}, err
	}
	err := honors.Insert(tx, &h)
	return h, err
}

// Close ends an open honor's time for applying now. Extensions run on, unless they are to end too.
func (s *Service) Close(ctx context.Context, actor access.Actor, id int64, endExtensions bool) error {
	if err := s.env.Guard.Require(actor, WriteHonors); err != nil {
		return err
	}
	return s.env.DB.Run(ctx, actor, func(tx *records.Tx) error {
		h, err := honors.Lock(tx, id)
		if err != nil {
			return err
		}
		if tx.Now < h.StartTime {
			return h.requireOpen(tx.Now, s.env.Zone)
		}
		if tx.Now <= h.EndTime {
			h.PlannedEndTime, h.EndTime = h.EndTime, tx.Now-1
		}
		h.StartTime = min(h.StartTime, h.EndTime)
		if err := honors.Update(tx, &h); err != nil || !endExtensions {
			return err
		}
		running, err := runningExtensions(tx, h)
		for _, e := range running {
			err = cmp.Or(err, extensions.Delete(tx, e.ID))
		}
		return err
	})
}

// UpdateHonor stores what edit makes of an honor.
func (s *Service) UpdateHonor(ctx context.Context, actor access.Actor, id int64, edit func(*HonorInput)) (Honor, error) {
	if err := s.env.Guard.Require(actor, WriteHonors); err != nil {
		return Honor{}, err
	}
	return records.Do(ctx, s.env.DB, actor, func(tx *records.Tx) (Honor, error) {
		h, err := honors.Get(tx, id)
		if err != nil {
			return Honor{}, err
		}
		before, err := honors.Get(tx, id) // a copy that shares nothing with h
		if err != nil {
			return Honor{}, err
		}
		if edit(&h.HonorInput); h.EndTime != before.EndTime {
			h.PlannedEndTime = 0
		}
		if err := s.validate(tx, actor, &h, before); err != nil {
			return Honor{}, err
		}
		if err := s.requireFairChange(tx, actor, h, before); err != nil {
			return Honor{}, err
		}
		if h.FormID != before.FormID {
			if err := requireNoApplicants(tx, id); err != nil {
				return Honor{}, err
			}
		}
		taken, err := seatsTaken(tx, id)
		if err != nil {
			return Honor{}, err
		}
		if err := taken.requireWithin(h); err != nil {
			return Honor{}, err
		}
		if !h.SameFormula(before.Formula) {
			if err := s.freezeNewSources(tx, h); err != nil {
				return Honor{}, err
			}
		}
		return h, cmp.Or(tellOfChange(tx, h, before), honors.Update(tx, &h))
	})
}

// DeleteHonor removes an honor to which nothing refers.
func (s *Service) DeleteHonor(ctx context.Context, actor access.Actor, id int64) error {
	if err := s.env.Guard.Require(actor, WriteHonors); err != nil {
		return err
	}
	return s.env.DB.Run(ctx, actor, func(tx *records.Tx) error {
		if err := honors.Delete(tx, id); err != nil {
			return err
		}
		return dropWithdrawals(tx, id)
	})
}

func (s *Service) validate(tx *records.Tx, actor access.Actor, h *Honor, before Honor) error {
	var problems fault.Problems
	h.validate(&problems)
	if err := h.Eligibility.rules().Validate(tx, &problems); err != nil {
		return err
	}
	if err := tx.Exists(&problems, "reviewer_ids", accounts.Collection, h.ReviewerIDs...); err != nil {
		return err
	}
	// Reviewers read applications, which setting up honors alone does not allow.
	if slices.Contains(h.ReviewerIDs, actor.ID) && !slices.Contains(before.ReviewerIDs, actor.ID) {
		if err := s.env.Guard.Require(actor, ExamineApplications); err != nil {
			return err
		}
	}
	if err := s.forms.RequireForm(tx, &problems, "form_id", h.FormID, forms.Apply); err != nil {
		return err
	}
	return cmp.Or(s.validateFormula(tx, &problems, *h, before), h.validateRules(tx, &problems, before.Committee), problems.Err())
}

func requireNoApplicants(tx *records.Tx, honorID int64) error {
	count, err := applications.Count(tx, ports.Equal("honor_id", honorID))
	if err == nil && count > 0 {
		err = errHasApplicants.Because("%d applications answer the present form. Edit that form instead.",
			"已有 %d 份申请使用当前表单，请直接修改该表单。", count).On("form_id", fault.Custom)
	}
	return err
}

// Publish shows held results to the students.
func (s *Service) Publish(ctx context.Context, actor access.Actor, honorID int64) (Honor, error) {
	if err := s.env.Guard.Require(actor, Decide); err != nil {
		return Honor{}, err
	}
	return records.Do(ctx, s.env.DB, actor, func(tx *records.Tx) (Honor, error) {
		h, err := honors.Get(tx, honorID)
		if err != nil || !h.Held() {
			return h, err
		}
		h.PublishedAt = tx.Now
		return h, cmp.Or(tellResults(tx, h), honors.Update(tx, &h))
	})
}
