package honors

import (
	"cmp"
	"context"

	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/internal/check"
	"laurel/core/internal/records"
)

const maxScore = 1_000_000

// Decision is the committee's word on one application.
type Decision struct {
	State          State    `json:"state" example:"success"`
	Score          *float64 `json:"score,omitempty" example:"86" doc:"Null or a negative number takes the score away. A stale one counts once it is sent again."`
	AnswersVersion int64    `json:"answers_version,omitempty" example:"-" doc:"The application's, as it was read. If the answers have changed since, nothing is stored."`
}

// Decide stores what edit makes of an application's state and score. Success
// takes a seat, and any other state gives it back.
func (s *Service) Decide(ctx context.Context, actor access.Actor, userID, honorID int64, edit func(*Decision)) (Application, error) {
	if err := s.env.Guard.Require(actor, Decide); err != nil {
		return Application{}, err
	}
	return records.Do(ctx, s.env.DB, actor, func(tx *records.Tx) (Application, error) {
		a, h, err := loadJudged(tx, actor, userID, honorID)
		if err != nil {
			return Application{}, err
		}
		decision := Decision{State: a.State, Score: a.Score}
		edit(&decision)
		if err := cmp.Or(decision.validate(), a.requireVersion(decision.AnswersVersion)); err != nil {
			return Application{}, err
		}
		if decision.State == Success && a.State != Success {
			if err := takeSeat(tx, a); err != nil {
				return Application{}, err
			}
		}
		if decision.State != Success {
			if err := s.revoke(tx, a); err != nil {
				return Application{}, err
			}
		}
		if a.State != decision.State {
			if err := cmp.Or(a.setState(tx, h, decision.State), s.refreeze(tx, h, &a)); err != nil {
				return Application{}, err
			}
		}
		if decision.Score == nil || sendsScore(edit, a) {
			a.setScore(decision.Score, actor)
		}
		return s.show(actor, a, h), cmp.Or(applications.Update(tx, &a), a.dropUnneededAnswers(tx))
	})
}

// sendsScore tells a score that is sent again, which renews it, from one that an
// edit of the state leaves alone.
func sendsScore(edit func(*Decision), a application) bool {
	unscored := Decision{State: a.State}
	edit(&unscored)
	return unscored.Score != nil
}

func (s *scoring) setScore(score *float64, by access.Actor) {
	s.Score, s.ScoreBy, s.ScoreEdits = score, by.ID, s.Edits
	if score == nil {
		s.ScoreBy, s.ScoreEdits = 0, 0
	}
}

func (d *Decision) validate() error {
	var problems fault.Problems
	check.RequiredOneOf(&problems, "state", d.State)
	if d.Score != nil && *d.Score < 0 {
		d.Score = nil
	}
	check.Between(&problems, "score", d.Score, 0, maxScore)
	return problems.Err()
}

// revoke asks what rests on an application, if it is one that has won.
func (s *Service) revoke(tx *records.Tx, a application) error {
	if a.State != Success {
		return nil
	}
	for _, check := range s.onRevoke {
		if err := check(tx, a.UserID, a.HonorID); err != nil {
			return err
		}
	}
	return nil
}

func takeSeat(tx *records.Tx, a application) error {
	if a.isTurnedBack() {
		return errNotPassed.Because("It is returned or rejected, so it cannot win. Pass it first.", "此申请已被退回或未通过初审，不能获选。请先将其初审通过。")
	}
	h, err := honors.Lock(tx, a.HonorID)
	if err != nil {
		return err
	}
	taken, err := seatsTaken(tx, h.ID)
	if err != nil {
		return err
	}
	return taken.take(h, a.Cohort)
}

// DeleteApplication removes an application, freeing any seat, and returns it.
func (s *Service) DeleteApplication(ctx context.Context, actor access.Actor, userID, honorID int64) (Application, error) {
	if err := s.env.Guard.Require(actor, DeleteApplications); err != nil {
		return Application{}, err
	}
	return records.Do(ctx, s.env.DB, actor, func(tx *records.Tx) (Application, error) {
		// Deleting one's own rejection, to apply again, would be deciding it.
		a, h, err := loadJudged(tx, actor, userID, honorID)
		if err != nil {
			return Application{}, err
		}
		if err := s.revoke(tx, a); err != nil {
			return Application{}, err
		}
		gone := application{UserID: userID, HonorID: honorID}
		return s.show(actor, a, h), cmp.Or(applications.Delete(tx, a.ID), gone.dropUnneededAnswers(tx))
	})
}

func loadJudged(tx *records.Tx, actor access.Actor, userID, honorID int64) (application, Honor, error) {
	if actor.ID == userID {
		return application{}, Honor{}, ownApplication()
	}
	a, h, err := loadApplication(tx, userID, honorID)
	if err == nil {
		err = requireImpartial(tx, actor, h, a)
	}
	return a, h, err
}
