package honors

import (
	"context"

	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/forms"
	"laurel/core/internal/records"
)

// NewApplication applies for an honor with a stored fill, or with answers.
type NewApplication struct {
	HonorID int64         `json:"honor_id"`
	FillID  int64         `json:"fill_id,omitempty" doc:"A fill of the honor's form; a draft will do if it is complete."`
	Answers forms.Answers `json:"fill_content,omitempty" example:"-" doc:"Instead of fill_id."`
}

func (in NewApplication) validate(tx *records.Tx) error {
	var problems fault.Problems
	if in.HonorID == 0 {
		problems.Missing("honor_id")
	}
	if err := tx.Exists(&problems, "honor_id", Collection, in.HonorID); err != nil {
		return err
	}
	if in.FillID == 0 && in.Answers == nil {
		problems.Add(fault.MissingAttribute, "fill_id", "give fill_id or fill_content", "请提供 fill_id 或 fill_content")
	}
	if in.FillID != 0 && in.Answers != nil {
		problems.Add(fault.Custom, "fill_id", "give only one of fill_id and fill_content", "fill_id 和 fill_content 只能提供一个")
	}
	return problems.Err()
}

// Apply hands in a user's application.
func (s *Service) Apply(ctx context.Context, actor access.Actor, userID int64, input NewApplication) (Application, error) {
	if err := s.env.Guard.Require(actor, Apply, actor.Self(userID)); err != nil {
		return Application{}, err
	}
	return records.Do(ctx, s.env.DB, actor, func(tx *records.Tx) (Application, error) {
		if err := input.validate(tx); err != nil {
			return Application{}, err
		}
		h, err := honorFor(tx, input.HonorID, userID)
		if err != nil {
			return Application{}, err
		}
		student, err := s.accounts.Load(tx, userID)
		if err != nil {
			return Application{}, err
		}
		if err := h.requireEligible(student, tx.Now.In(s.env.Zone)); err != nil {
			return Application{}, err
		}
		if err := h.requireOpen(tx.Now, s.env.Zone); err != nil {
			return Application{}, err
		}
		_, applied, err := findApplication(tx, userID, h.ID)
		if err != nil {
			return Application{}, err
		}
		if applied {
			return Application{}, alreadyApplied()
		}
		fill, err := s.handIn(tx, userID, h, input)
		if err != nil {
			return Application{}, err
		}
		a := application{UserID: userID, HonorID: h.ID, FillID: fill.ID, Cohort: student.Cohort(), State: Applied, CreatedAt: tx.Now}
		if err := restoreScoring(tx, h, &a, fill); err != nil {
			return Application{}, err
		}
		err = applications.Insert(tx, &a)
		return s.show(actor, a, h), err
	})
}

func (s *Service) handIn(tx *records.Tx, userID int64, h Honor, input NewApplication) (forms.Fill, error) {
	if input.FillID != 0 {
		return s.forms.HandIn(tx, userID, h.FormID, input.FillID)
	}
	return s.forms.Write(tx, userID, forms.NewFill{FormID: h.FormID, Answers: input.Answers})
}
