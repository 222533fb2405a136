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
	validateAnswers(&problems, in.FillID, in.Answers)
	return problems.Err()
}

func validateAnswers(problems *fault.Problems, fillID int64, answers forms.Answers) {
	if fillID == 0 && answers == nil {
		problems.Add(fault.MissingAttribute, "fill_id", "give fill_id or fill_content", "请提供 fill_id 或 fill_content")
	}
	if fillID != 0 && answers != nil {
		problems.Add(fault.Custom, "fill_id", "give only one of fill_id and fill_content", "fill_id 和 fill_content 只能提供一个")
	}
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
		if err := s.requireMayApply(tx, student, h); err != nil {
			return Application{}, err
		}
		fill, err := s.handIn(tx, userID, h.FormID, input.FillID, input.Answers)
		if err != nil {
			return Application{}, err
		}
		if input.FillID != 0 {
			if fill, err = s.copyIfTurnedBack(tx, fill); err != nil {
				return Application{}, err
			}
		}
		a, err := insertApplication(tx, student, h, fill)
		return s.show(actor, a, h), err
	})
}

// requireMayApply takes the honor with the student's own deadline.
func (s *Service) requireMayApply(tx *records.Tx, student accounts.User, h Honor) error {
	if err := s.requireEligible(tx, h, student); err != nil {
		return err
	}
	if err := h.requireOpen(tx.Now, s.env.Zone); err != nil {
		return err
	}
	_, applied, err := findApplication(tx, student.ID, h.ID)
	if err == nil && applied {
		err = errApplied.Because("You have applied for %s already. Edit or withdraw that application.",
			"您已申请过%s，可以修改或撤回已有的申请。", h.Name).On("honor_id", fault.AlreadyExists)
	}
	return err
}

// handIn returns the stored fill if one is named, and otherwise a new one of the answers.
func (s *Service) handIn(tx *records.Tx, userID, formID, fillID int64, answers forms.Answers) (forms.Fill, error) {
	if fillID != 0 {
		return s.forms.HandIn(tx, userID, formID, fillID)
	}
	return s.forms.Write(tx, userID, forms.NewFill{FormID: formID, Answers: answers})
}

// copyIfTurnedBack keeps a returned or rejected application's fill its own; see unshareFill.
func (s *Service) copyIfTurnedBack(tx *records.Tx, fill forms.Fill) (forms.Fill, error) {
	using, err := applications.All(tx, ports.Equal("fill_id", fill.ID))
	if err != nil || !slices.ContainsFunc(using, application.isTurnedBack) {
		return fill, err
	}
	return s.forms.Copy(tx, fill.ID)
}

// insertApplication stores an application that has been checked.
func insertApplication(tx *records.Tx, student accounts.User, h Honor, fill forms.Fill) (application, error) {
	a := application{UserID: student.ID, HonorID: h.ID, FillID: fill.ID, Cohort: student.Cohort(), State: Applied, CreatedAt: tx.Now}
	if err := cmp.Or(restoreScoring(tx, h, &a, fill), liftVerdictsOf(tx, h, a)); err != nil {
		return application{}, err
	}
	tx.Tell(student.ID, received, h.facts())
	err := applications.Insert(tx, &a)
	return a, err
}
