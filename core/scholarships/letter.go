package scholarships

import (
	"context"

	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/forms"
	"laurel/core/internal/check"
	"laurel/core/internal/records"
	"laurel/core/scalar"
)

// LetterState is how a thank-you letter stands.
type LetterState string

// The letter states.
const (
	Missing   LetterState = "missing"
	Submitted LetterState = "submitted"
	Returned  LetterState = "returned"
	Accepted  LetterState = "accepted"
)

// Values lists the valid values.
func (LetterState) Values() []LetterState {
	return []LetterState{Missing, Submitted, Returned, Accepted}
}

// OwesLetter reports whether the award's letter is missing or returned.
func (a Award) OwesLetter() bool { return a.LetterState.isOwed() }

func (s LetterState) isOwed() bool { return s == Missing || s == Returned }

// NewLetter is a winner's answers to the scholarship's form.
type NewLetter struct {
	Answers forms.Answers `json:"fill_content" example:"{\"5\":\"感谢您的资助。\"}" doc:"Keyed by field id."`
}

// Review is the office's word on a letter.
type Review struct {
	State   Verdict `json:"state"`
	Comment string  `json:"comment,omitempty" example:"Thank you."`
}

// Verdict is a LetterState that a review can give.
type Verdict LetterState

// Values lists the valid values.
func (Verdict) Values() []Verdict { return []Verdict{Verdict(Accepted), Verdict(Returned)} }

// SubmitLetter hands in a thank-you letter, replacing any earlier one.
func (s *Service) SubmitLetter(ctx context.Context, actor access.Actor, userID, scholarshipID int64, letter NewLetter) (forms.Fill, error) {
	if err := s.env.Guard.Require(actor, WriteLetter, actor.Self(userID)); err != nil {
		return forms.Fill{}, err
	}
	return records.Do(ctx, s.env.DB, actor, func(tx *records.Tx) (fill forms.Fill, err error) {
		a, fund, err := loadAward(tx, userID, scholarshipID)
		if err != nil {
			return forms.Fill{}, err
		}
		if err := s.requireWritable(tx, a, fund); err != nil {
			return forms.Fill{}, err
		}
		if a.FillID == 0 {
			fill, err = s.forms.Write(tx, userID, forms.NewFill{FormID: fund.FormID, Answers: letter.Answers})
		} else {
			fill, err = s.forms.Rewrite(tx, userID, a.FillID, letter.Answers)
		}
		if err != nil {
			return forms.Fill{}, err
		}
		a.FillID = fill.ID
		return fill, submit(tx, a)
	})
}

// TakesLetter reports whether a letter in that state can be written. A returned one has no deadline.
func (s Scholarship) TakesLetter(state LetterState, now scalar.Time) bool {
	return state == Returned || (state != Accepted && (s.LetterDeadline == 0 || now <= s.LetterDeadline))
}

func (s *Service) requireWritable(tx *records.Tx, a award, fund Scholarship) error {
	switch {
	case fund.TakesLetter(a.LetterState, tx.Now):
		return nil
	case a.LetterState == Accepted:
		return errAccepted.Because("Ask the office to return the letter if it must change.", "如需修改，请联系管理员退回感谢信。")
	}
	return errLate.Because("Letters for %s were due at %s.", "%s的感谢信已于 %s 截止提交。", fund.Name, fund.LetterDeadline.Clock(s.env.Zone))
}

// submit puts a letter before the office again.
func submit(tx *records.Tx, a award) error {
	// Held, so that the scholarship's form cannot be swapped meanwhile.
	if _, err := scholarships.Hold(tx, a.ScholarshipID); err != nil {
		return err
	}
	a.LetterState, a.LetterComment = Submitted, ""
	return awards.Update(tx, &a)
}

// Letter returns a winner's thank-you letter.
func (s *Service) Letter(ctx context.Context, actor access.Actor, userID, scholarshipID int64) (forms.Fill, error) {
	if err := s.env.Guard.Require(actor, ReadLetter, actor.Self(userID)); err != nil {
		return forms.Fill{}, err
	}
	tx := s.env.DB.View(ctx)
	a, fund, err := loadAward(tx, userID, scholarshipID)
	if err != nil {
		return forms.Fill{}, err
	}
	if a.FillID == 0 {
		return forms.Fill{}, fault.ErrNotFound.Because("User %d has not written a letter for %s.", "用户 %d 尚未提交%s的感谢信。", userID, fund.Name)
	}
	found, err := s.forms.LoadFills(tx, []int64{a.FillID})
	return found[a.FillID], err
}

// ReviewLetter accepts a letter, or returns it to be written again.
func (s *Service) ReviewLetter(ctx context.Context, actor access.Actor, userID, scholarshipID int64, review Review) (Award, error) {
	if err := s.env.Guard.Require(actor, ReviewLetter); err != nil {
		return Award{}, err
	}
	var problems fault.Problems
	check.RequiredOneOf(&problems, "state", review.State)
	check.Prose(&problems, "comment", &review.Comment, check.MaxProse)
	if err := problems.Err(); err != nil {
		return Award{}, err
	}
	return records.Do(ctx, s.env.DB, actor, func(tx *records.Tx) (Award, error) {
		a, fund, err := loadAward(tx, userID, scholarshipID)
		if err != nil {
			return Award{}, err
		}
		if a.FillID == 0 {
			return Award{}, errUnwritten.Because("There is nothing to review yet.", "目前没有可审核的内容。")
		}
		tellVerdict(tx, a, fund, review)
		a.LetterState, a.LetterComment = LetterState(review.State), review.Comment
		return a.shown(fund), awards.Update(tx, &a)
	})
}
