package tasks

import (
	"context"
	"time"

	"laurel/core/access"
	"laurel/core/internal/records"
)

// Accept takes a place on an errand for the actor.
func (s *Service) Accept(ctx context.Context, actor access.Actor, id int64) (Task, error) {
	return s.changed(ctx, actor, func(tx *records.Tx) (int64, error) {
		return id, s.change(tx, id, func(t *task) error {
			if err := t.requireErrand(); err != nil {
				return err
			}
			earlier, found, err := latestWork(tx, id, actor.ID)
			if err != nil {
				return err
			}
			if found && earlier.State != Lapsed {
				return errTaken.Because("Each person takes a task once.", "每个任务每人只能领取一次。")
			}
			_, err = s.take(tx, actor, t)
			return err
		})
	})
}

func (t *task) requireErrand() error {
	if t.Kind != Errand {
		return ErrWrongKind.Because("A task of kind %s is done through assignments and commits.", "%s 类任务须通过领取批次和提交结果来完成。", t.Kind)
	}
	return nil
}

func (s *Service) take(tx *records.Tx, actor access.Actor, t *task) (Work, error) {
	if err := s.requireTaker(tx, actor, t); err != nil {
		return Work{}, err
	}
	w := work{Work: Work{TaskID: t.ID, UserID: actor.ID, State: Working, Reward: t.Reward, TakenAt: tx.Now}}
	if t.Kind != Errand {
		if w.ExpiresAt = tx.Now.Add(time.Duration(t.AssignmentMinutes) * time.Minute); t.FinishDeadline != 0 {
			w.ExpiresAt = min(w.ExpiresAt, t.FinishDeadline)
		}
	}
	t.Live, t.Owed = t.Live+1, t.Owed+w.Reward
	err := works.Insert(tx, &w)
	return w.Work, err
}

func (s *Service) requireTaker(tx *records.Tx, actor access.Actor, t *task) error {
	if err := s.env.Guard.Require(actor, TakeWork); err != nil {
		return err
	}
	relation, err := relationTo(tx, actor, t)
	if err != nil {
		return err
	}
	if relation == Manager || t.CreatorID == actor.ID {
		return errOwnTask.Because("You posted or manage this task.", "您是此任务的发布者或管理者。")
	}
	me, err := s.accounts.Load(tx, actor.ID)
	if err != nil {
		return err
	}
	switch {
	case passed(t.ClosesAt(), tx.Now):
		return errNotOpen.Because("It could be taken until %s.", "领取已于 %s 截止。", t.ClosesAt().Clock(s.env.Zone))
	case t.Status != Ongoing:
		return errNotOpen.Because("It is %s.", "任务%s。", t.Status.text())
	case tx.Now < t.PostTime:
		return errNotOpen.Because("It opens at %s.", "任务将于 %s 开放。", t.PostTime.Clock(s.env.Zone))
	case t.taken() >= t.Places:
		return errFull.Because("Every place is taken (%d in all).", "%d 个名额均已被领取。", t.Places)
	}
	return t.UserLimit.require(me, tx.Now.In(s.env.Zone))
}

// GiveUp frees the place of a user's work that is not handed in.
func (s *Service) GiveUp(ctx context.Context, actor access.Actor, id, userID int64) error {
	if err := s.env.Guard.Require(actor, DropWork, actor.Self(userID)); err != nil {
		return err
	}
	return s.env.DB.Run(ctx, actor, func(tx *records.Tx) error {
		return s.change(tx, id, func(t *task) error {
			w, err := requireWork(tx, id, userID)
			if err != nil {
				return err
			}
			w.Rejections = 0 // work that is given up is no longer in dispute
			return s.advance(tx, t, w, Lapsed)
		})
	})
}
