package tasks

import (
	"context"

	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/internal/check"
	"laurel/core/internal/records"
	"laurel/core/ledger"
)

const maxRating = 5

// Verdict accepts or rejects work that was handed in.
type Verdict struct {
	Accepted bool   `json:"accepted" input:"required" example:"true"`
	Comment  string `json:"comment,omitempty" example:"谢谢，很准时。"`
	Rating   *int64 `json:"rating,omitempty" example:"5" doc:"From 1 to 5. It counts when the work is accepted."`
}

// Judge accepts a user's work on an errand and pays for it, once, or rejects it
// to be done again.
func (s *Service) Judge(ctx context.Context, actor access.Actor, id, userID int64, verdict Verdict) (Task, error) {
	return s.changed(ctx, actor, func(tx *records.Tx) (int64, error) {
		return id, s.change(tx, id, func(t *task) error {
			if err := s.requireJudge(tx, actor, t, userID, &verdict); err != nil {
				return err
			}
			if err := t.requireErrand(); err != nil {
				return err
			}
			w, err := requireWork(tx, id, userID)
			if err != nil {
				return err
			}
			return s.judge(tx, actor, t, w, verdict)
		})
	})
}

func (s *Service) requireJudge(tx *records.Tx, actor access.Actor, t *task, workerID int64, verdict *Verdict) error {
	if err := s.require(tx, actor, JudgeWork, t); err != nil {
		return err
	}
	if workerID == actor.ID {
		return errOwnTask.Because("Someone else must judge your work.", "您的成果须由他人审核。")
	}
	var problems fault.Problems
	check.Prose(&problems, "comment", &verdict.Comment, check.MaxProse)
	check.Between(&problems, "rating", verdict.Rating, 1, maxRating)
	return problems.Err()
}

func (s *Service) judge(tx *records.Tx, actor access.Actor, t *task, w *work, verdict Verdict) error {
	switch {
	case verdict.Accepted && w.State == Accepted, !verdict.Accepted && w.State == Rejected:
		return nil // a repeated request
	case w.State == Working, w.State == Lapsed && w.Rejections == 0:
		return errWorkState.Because("The work has not been handed in.", "此工作尚未提交。")
	case w.State == Accepted:
		return errWorkState.Because("The work is accepted and paid.", "此工作已通过审核并已付款。")
	}
	tellVerdict(tx, t, w, verdict)
	if w.Comment = verdict.Comment; verdict.Accepted {
		return s.pay(tx, actor, t, w, verdict.Rating)
	}
	w.Rejections++
	if err := s.advance(tx, t, w, Rejected); err != nil {
		return err
	}
	// A batch goes back to the pool, and a late errand cannot be done again.
	if t.Kind != Errand || passed(t.FinishDeadline, tx.Now) {
		return s.advance(tx, t, w, Lapsed)
	}
	return nil
}

func (s *Service) pay(tx *records.Tx, actor access.Actor, t *task, w *work, rating *int64) error {
	// The reward of lapsed work has gone back to the poster.
	source := t.escrow()
	if w.State == Lapsed {
		source = t.payer()
	}
	if rating != nil {
		w.Rating = *rating
	}
	if err := s.advance(tx, t, w, Accepted); err != nil {
		return err
	}
	if w.Reward > 0 {
		details := ledger.Details{Kind: ledger.Reward, Purpose: t.Title, TaskID: t.ID, ActorID: actor.ID}
		if _, err := s.ledger.Post(tx, ledger.Account{Holder: ledger.User, ID: w.UserID}, w.Reward, source, details); err != nil {
			return err
		}
	}
	return accounts.Commend(tx, w.UserID, 1, w.Rating)
}
