package forms

import (
	"context"
	"maps"

	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/internal/records"
)

// NewFill answers the latest version of a form.
type NewFill struct {
	FormID  int64   `json:"form_id"`
	Answers Answers `json:"fill_content" example:"{\"5\":\"我设计了一台收音机。\"}" doc:"Keyed by field id."`
	Draft   bool    `json:"draft,omitempty" doc:"A draft may be incomplete."`
}

// FillInput is what can be changed of a fill.
type FillInput struct {
	Answers     Answers `json:"fill_content" example:"{\"5\":\"我设计了两台收音机。\"}" doc:"Answers that are left out stay; null clears one."`
	Draft       bool    `json:"draft,omitempty"`
	FormVersion int64   `json:"form_version" example:"-" doc:"Set it to the form's latest version to move the answers there. Answering a field that only the latest has does the same."`
}

// CreateFill stores a user's answers to a form.
func (s *Service) CreateFill(ctx context.Context, actor access.Actor, userID int64, input NewFill) (Fill, error) {
	if err := s.env.Guard.Require(actor, CreateFill, actor.Self(userID)); err != nil {
		return Fill{}, err
	}
	return records.Do(ctx, s.env.DB, actor, func(tx *records.Tx) (Fill, error) {
		return s.Write(tx, userID, input)
	})
}

// Write stores a new fill within another module's step.
func (s *Service) Write(tx *records.Tx, userID int64, input NewFill) (Fill, error) {
	var problems fault.Problems
	form, found, err := forms.Lookup(tx, input.FormID)
	switch {
	case err != nil:
		return Fill{}, err
	case input.FormID == 0:
		problems.Missing("form_id")
	case !found:
		forms.Absent(&problems, "form_id", input.FormID)
	}
	if input.Answers == nil && !input.Draft {
		problems.Missing("fill_content")
	}
	if err := problems.Err(); err != nil {
		return Fill{}, err
	}
	f := fill{Fill: Fill{UserID: userID, Draft: input.Draft, CreatedAt: tx.Now, UpdatedAt: tx.Now}}
	if err := s.answer(tx, &f, form.Form, input.Answers); err != nil {
		return Fill{}, err
	}
	err = fills.Insert(tx, &f)
	return f.Fill, err
}

// UpdateFill stores what edit makes of a fill, if whatever uses it agrees.
func (s *Service) UpdateFill(ctx context.Context, actor access.Actor, userID, id int64, edit func(*FillInput)) (Fill, error) {
	if err := s.env.Guard.Require(actor, UpdateFill, actor.Self(userID)); err != nil {
		return Fill{}, err
	}
	return records.Do(ctx, s.env.DB, actor, func(tx *records.Tx) (Fill, error) {
		f, err := ownFill(tx, userID, id)
		if err != nil {
			return Fill{}, err
		}
		input := FillInput{Answers: maps.Clone(f.Answers), Draft: f.Draft, FormVersion: f.FormVersion}
		edit(&input)
		return s.revise(tx, f, input)
	})
}

// Rewrite replaces all of a fill's answers, for the latest version of its form,
// within another module's step.
func (s *Service) Rewrite(tx *records.Tx, userID, id int64, answers Answers) (Fill, error) {
	if answers == nil {
		var problems fault.Problems
		problems.Missing("fill_content")
		return Fill{}, problems.Err()
	}
	f, err := ownFill(tx, userID, id)
	if err != nil {
		return Fill{}, err
	}
	latest, err := forms.Hold(tx, f.FormID)
	if err != nil {
		return Fill{}, err
	}
	return s.store(tx, f, latest.Form, answers, false)
}

func (s *Service) revise(tx *records.Tx, f fill, input FillInput) (Fill, error) {
	own, err := s.LoadForm(tx, f.FormID, f.FormVersion)
	if err != nil {
		return Fill{}, err
	}
	latest, err := s.LoadForm(tx, f.FormID, Latest)
	if err != nil {
		return Fill{}, err
	}
	if input.FormVersion != own.Version && input.FormVersion != latest.Version {
		return Fill{}, fault.ErrInvalid.Because("A fill can only move to the latest version of its form, which is %d.",
			"填写记录只能改用表单的最新版本（第 %d 版）。", latest.Version).On("form_version", fault.Custom)
	}
	answersNewField := len(input.Answers.within(latest)) > len(input.Answers.within(latest).within(own))
	if input.FormVersion == own.Version && !answersNewField {
		return s.store(tx, f, own, input.Answers, input.Draft)
	}
	// Answers to the fields that were removed stay behind, in the audit trail.
	for _, field := range own.Fields {
		if _, kept := latest.Field(field.ID); !kept {
			delete(input.Answers, field.answerKey())
		}
	}
	return s.store(tx, f, latest, input.Answers, input.Draft)
}

func (s *Service) store(tx *records.Tx, f fill, form Form, answers Answers, draft bool) (Fill, error) {
	before := f.Fill
	f.Draft = draft
	invalid := s.answer(tx, &f, form, answers)
	if invalid == nil && f.Draft == before.Draft && f.FormVersion == before.FormVersion && f.Answers.equal(before.Answers) {
		return before, nil
	}
	// That a fill is frozen matters more than what is wrong with the change.
	for _, use := range s.uses {
		inUse, err := use.Changing(tx, before)
		if err != nil {
			return Fill{}, err
		}
		if inUse && draft {
			return Fill{}, ErrFillFrozen.Because("These answers are handed in, so they cannot become a draft again.",
				"此内容已提交，不能再改为草稿。").On("draft", fault.Custom)
		}
	}
	if invalid != nil {
		return Fill{}, invalid
	}
	if !f.Answers.equal(before.Answers) {
		for _, changed := range s.onChange {
			if err := changed(tx, before); err != nil {
				return Fill{}, err
			}
		}
	}
	f.UpdatedAt = tx.Now
	return f.Fill, fills.Update(tx, &f)
}

// HandIn checks, within another module's step, that a user's fill answers the
// latest version of a form in full, and ends its time as a draft. The fill keeps
// its own version, with any answers to fields that were removed since.
func (s *Service) HandIn(tx *records.Tx, userID, formID, id int64) (Fill, error) {
	var problems fault.Problems
	f, found, err := fills.Lookup(tx, id)
	switch {
	case err != nil:
		return Fill{}, err
	case !found || f.UserID != userID:
		problems.Add(fault.MissingResource, "fill_id", "you have no fill %d", "您没有编号为 %d 的填写记录", id)
	case f.FormID != formID:
		problems.Add(fault.Custom, "fill_id", "answers form %d, and form %d is needed", "填写的是表单 %d，而此处需要表单 %d", f.FormID, formID)
	}
	if err := problems.Err(); err != nil {
		return Fill{}, err
	}
	latest, err := forms.Hold(tx, formID)
	if err != nil {
		return Fill{}, err
	}
	trial := fill{Fill: Fill{UserID: userID}}
	if err := s.answer(tx, &trial, latest.Form, f.Answers.within(latest.Form)); err != nil {
		return Fill{}, err
	}
	if f.Draft {
		f.Draft, f.UpdatedAt = false, tx.Now
	}
	return f.Fill, fills.Update(tx, &f)
}

// DeleteFill removes a fill that is not handed in.
func (s *Service) DeleteFill(ctx context.Context, actor access.Actor, userID, id int64) error {
	if err := s.env.Guard.Require(actor, DeleteFill, actor.Self(userID)); err != nil {
		return err
	}
	err := s.env.DB.Run(ctx, actor, func(tx *records.Tx) error {
		if _, err := ownFill(tx, userID, id); err != nil {
			return err
		}
		return fills.Delete(tx, id)
	})
	if err != nil {
		return err
	}
	return fills.TrimHistory(ctx, s.env.DB, id, userID)
}
