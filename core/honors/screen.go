package honors

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/internal/check"
	"laurel/core/internal/records"
	"laurel/core/scalar"
	"laurel/ports"
)

const (
	// timeToMend is what a student gets unless the screener names another time.
	timeToMend     = 3 * records.Day
	maxTimeToMend  = 366 * records.Day
	maxScreenedNow = 500
)

// VerdictInput passes, returns or rejects an application.
type VerdictInput struct {
	State          ScreeningState `json:"state" example:"passed" doc:"Any but waiting."`
	Comment        *string        `json:"comment,omitempty" example:"该生学业扎实，同意推荐。" doc:"The student reads it on a return or a rejection. On a pass it is the recommendation, and leaving it out keeps that of an earlier pass."`
	Until          scalar.Time    `json:"until,omitempty" example:"-" doc:"For a return: the last second in which to mend it, 3 days from now unless given."`
	AnswersVersion int64          `json:"answers_version,omitempty" example:"-" doc:"The application's, as it was read. If the answers have changed since, the verdict is refused."`
}

// NewVerdict is one of many verdicts.
type NewVerdict struct {
	ApplyID int64 `json:"apply_id"`
	VerdictInput
}

// NewVerdicts screens many applications, all or none.
type NewVerdicts struct {
	Verdicts []NewVerdict `json:"verdicts"`
}

// verdict checks the input, and completes it from the application's last verdict.
func (in VerdictInput) verdict(p *fault.Problems, path string, last Verdict, now scalar.Time) Verdict {
	v := Verdict{State: in.State, Until: in.Until, GivenAt: now}
	check.Required(p, path+"state", v.State)
	if v.State != "" && !slices.Contains([]ScreeningState{Passed, Returned, Rejected}, v.State) {
		p.Invalid(path+"state", "must be passed, returned or rejected, not %q", "必须是 passed、returned 或 rejected，而不是 %q", fault.Excerpt(string(v.State)))
	}
	if in.Comment != nil {
		v.Comment = *in.Comment
	} else if v.State == Passed && last.State == Passed {
		v.Comment = last.Comment
	}
	check.Prose(p, path+"comment", &v.Comment, check.MaxProse)
	switch {
	case v.State != Returned && v.Until != 0:
		p.Add(fault.Custom, path+"until", "goes only with a return", "只有退回时才能填写")
	case v.State != Returned:
	case v.Until == 0:
		v.Until = now.Add(timeToMend)
	case v.Until < now:
		p.Add(fault.Custom, path+"until", "is already past", "不能早于当前时间")
	case v.Until > now.Add(maxTimeToMend):
		p.Add(fault.Custom, path+"until", "is more than a year away", "不能晚于一年之后")
	}
	return v
}

// Screen passes, returns or rejects an application, replacing any earlier verdict.
func (s *Service) Screen(ctx context.Context, actor access.Actor, applyID int64, input VerdictInput) (Application, error) {
	if _, err := s.env.Guard.RequireScope(actor, ScreenApplications); err != nil {
		return Application{}, err
	}
	return records.Do(ctx, s.env.DB, actor, func(tx *records.Tx) (Application, error) {
		return s.screen(tx, actor, NewVerdict{ApplyID: applyID, VerdictInput: input}, "")
	})
}

// ScreenMany is Screen for many applications at once.
func (s *Service) ScreenMany(ctx context.Context, actor access.Actor, input NewVerdicts) ([]Application, error) {
	if _, err := s.env.Guard.RequireScope(actor, ScreenApplications); err != nil {
		return nil, err
	}
	if err := input.validate(); err != nil {
		return nil, err
	}
	return records.Do(ctx, s.env.DB, actor, func(tx *records.Tx) (_ []Application, err error) {
		screened := make([]Application, len(input.Verdicts))
		for i, given := range input.Verdicts {
			if screened[i], err = s.screen(tx, actor, given, fmt.Sprintf("verdicts.%d.", i)); err != nil {
				return nil, err
			}
		}
		return screened, nil
	})
}

func (in NewVerdicts) validate() error {
	var problems fault.Problems
	check.Required(&problems, "verdicts", len(in.Verdicts))
	if check.Count(&problems, "verdicts", len(in.Verdicts), maxScreenedNow) {
		for i, given := range in.Verdicts {
			attribute := fmt.Sprintf("verdicts.%d.apply_id", i)
			check.Required(&problems, attribute, given.ApplyID)
			if slices.ContainsFunc(in.Verdicts[:i], func(earlier NewVerdict) bool { return earlier.ApplyID == given.ApplyID }) {
				check.UsedTwice(&problems, attribute, fmt.Sprint(given.ApplyID))
			}
		}
	}
	return problems.Err()
}

func (s *Service) screen(tx *records.Tx, actor access.Actor, input NewVerdict, path string) (Application, error) {
	a, h, err := loadWithHonor(tx, input.ApplyID)
	if err != nil {
		return Application{}, err
	}
	if err := s.requireScreener(tx, actor, h, a); err != nil {
		return Application{}, err
	}
	var problems fault.Problems
	given := input.verdict(&problems, path, a.Verdict, tx.Now)
	if err := cmp.Or(problems.Err(), s.requireUndecided(tx, actor, h, a), a.requireVersion(input.AnswersVersion)); err != nil {
		return Application{}, err
	}
	tellVerdict(tx, a, h, given)
	a.screening = screening{Screened: given.State, Verdict: given, ScreenedBy: actor.ID, ScreenedEdits: a.Edits}
	if a.isTurnedBack() {
		if err := s.unshareFill(tx, &a); err != nil {
			return Application{}, err
		}
	}
	shown := s.show(actor, a, h)
	shown.Screening = a.showScreening(true)
	return shown, cmp.Or(applications.Update(tx, &a), a.dropUnneededAnswers(tx))
}

// requireScreener also asks whether the actor may read the application, so that a
// policy which keeps it from them does not let them judge it unseen.
func (s *Service) requireScreener(tx *records.Tx, actor access.Actor, h Honor, a application) error {
	for _, action := range []access.Action{ScreenApplications, ListApplications} {
		if err := accounts.RequireWithin(tx, s.env.Guard, actor, action, a.UserID); err != nil {
			return err
		}
	}
	if a.UserID == actor.ID {
		return errOwnApplication.Because("Another counselor or the office screens yours.", "您的申请须由其他辅导员或院系初审。")
	}
	return requireImpartial(tx, actor, h, a)
}

// requireUndecided tells a counselor no more of held results than the student learns.
func (s *Service) requireUndecided(tx *records.Tx, actor access.Actor, h Honor, a application) (err error) {
	if s.env.Guard.Allows(actor, ExamineApplications) {
		if a.State != Applied {
			err = errDecided.Because("Application %d is decided. To screen it, first set its result back to undecided.", "申请 %d 已有评审结果。如需初审，请先将结果改回待定。", a.ID)
		}
		return err
	}
	decided, err := a.settled(tx, h)
	if err == nil && decided {
		err = errDecided.Because("The committee has begun to decide %s, so only the office can still screen application %d.",
			"%s的评审已进入决定阶段，申请 %d 的初审只能由院系处理。", h.Name, a.ID)
	}
	return err
}

// unshareFill gives an application answers of its own, so that mending them after
// the deadline, or freezing them, touches no other application.
func (s *Service) unshareFill(tx *records.Tx, a *application) error {
	sharing, err := applications.All(tx, ports.Equal("fill_id", a.FillID))
	if err != nil || !slices.ContainsFunc(sharing, func(other application) bool { return other.ID != a.ID && other.FillID == a.FillID }) {
		return err
	}
	own, err := s.forms.Copy(tx, a.FillID)
	a.FillID = own.ID
	return err
}

// screenAgain is for an application whose answers are changing.
func (s *Service) screenAgain(tx *records.Tx, a *application) error {
	mended := a.isMendable(tx.Now)
	if a.answersDiffer(tx.Now); !mended {
		return nil
	}
	h, err := honors.Get(tx, a.HonorID)
	if err != nil {
		return err
	}
	return s.tellMended(tx, *a, h)
}

// liftVerdictsOf puts back to waiting what a new applicant has returned or rejected
// of those whom they now compete with. Their passes stay: to take those away would
// drop their rivals from the ranking.
func liftVerdictsOf(tx *records.Tx, h Honor, entrant application) error {
	screened, err := applications.All(tx, ports.Equal("screened_by", entrant.UserID))
	competing := h.rivalsAmong([]application{entrant})
	for _, a := range screened {
		if a.HonorID == h.ID && a.isTurnedBack() && competing.recuses(entrant.UserID, a) {
			a.Screened = ""
			err = cmp.Or(err, applications.Update(tx, &a))
		}
	}
	return err
}
