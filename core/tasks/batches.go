package tasks

import (
	"laurel/core/access"
	"laurel/core/internal/records"
	"laurel/ports"
)

// This file is for the module in which a piece of work is a batch of pictures.
// Its functions run within that module's steps.

// Glance is Task without the names and rosters, and whether or not the task is published.
func (s *Service) Glance(tx *records.Tx, actor access.Actor, id int64) (Task, error) {
	t, err := loadTask(tx, id)
	if err != nil {
		return Task{}, err
	}
	shown := t.plain()
	relation, err := relationTo(tx, actor, t)
	shown.Managed = relation == Manager
	return shown, err
}

// TakeBatch takes a place for the actor. One who holds a batch gets that again.
func (s *Service) TakeBatch(tx *records.Tx, actor access.Actor, id int64) (w Work, fresh bool, err error) {
	err = s.change(tx, id, func(t *task) error {
		if w, err = HeldBatch(tx, id, actor.ID); err != nil || w.ID != 0 {
			return err
		}
		fresh = true
		w, err = s.take(tx, actor, t)
		return err
	})
	return w, fresh, err
}

// HeldBatch returns the work that a user has yet to hand in on a task, or a zero Work.
func HeldBatch(tx *records.Tx, id, userID int64) (Work, error) {
	w, found, err := latestWork(tx, id, userID)
	if err != nil || !found || w.State != Working || passed(w.ExpiresAt, tx.Now) {
		return Work{}, err
	}
	return w.Work, nil
}

// HasWorked reports whether a user has, or had, work on a task that did not lapse.
func HasWorked(tx *records.Tx, id, userID int64) (bool, error) {
	count, err := works.Count(tx, ports.Equal("user_id", userID), ports.Equal("task_id", id),
		ports.In("state", []string{string(Working), string(Waiting), string(Accepted)}))
	return count > 0, err
}

// LoadWork returns a piece of work.
func LoadWork(tx *records.Tx, workID int64) (Work, error) {
	w, err := works.Get(tx, workID)
	return w.Work, err
}

// LockWork keeps work from being handed in, lapsing or being added to meanwhile.
func LockWork(tx *records.Tx, workID int64) error {
	_, err := works.Lock(tx, workID)
	return err
}

// HandIn puts a batch before the task's managers.
func (s *Service) HandIn(tx *records.Tx, batch Work) error {
	return s.changeWork(tx, batch, func(t *task, w *work) error {
		switch w.State {
		case Working:
			return s.advance(tx, t, w, Waiting)
		case Lapsed:
			return errWorkState.Because("The batch ran out of time or went back to the pool. Take another.", "此批次已过期或已退回，请重新领取。")
		default:
			return errWorkState.Because("The batch is already handed in.", "此批次已提交。")
		}
	})
}

// JudgeBatch pays for a batch that waits, or returns it to the pool. It reports
// false for a verdict that was given before.
func (s *Service) JudgeBatch(tx *records.Tx, actor access.Actor, batch Work, verdict *Verdict) (judged bool, err error) {
	err = s.changeWork(tx, batch, func(t *task, w *work) error {
		if err := s.requireJudge(tx, actor, t, w.UserID, verdict); err != nil {
			return err
		}
		if judged = w.State == Waiting; w.State != Lapsed {
			return s.judge(tx, actor, t, w, *verdict)
		}
		if verdict.Accepted {
			return errWorkState.Because("The batch was rejected, and its pictures went back to the pool.", "此批次已被驳回，图片已退回待领取。")
		}
		return nil
	})
	return judged, err
}

func (s *Service) changeWork(tx *records.Tx, batch Work, apply func(*task, *work) error) error {
	return s.change(tx, batch.TaskID, func(t *task) error {
		w, err := works.Get(tx, batch.ID) // again, since it may just have lapsed
		if err != nil {
			return err
		}
		return apply(t, &w)
	})
}

// Restock changes what a task says of its pictures.
func Restock(tx *records.Tx, id int64, edit func(*Stock)) error {
	t, err := loadTask(tx, id)
	if err != nil {
		return err
	}
	edit(&t.Stock)
	return tasks.Update(tx, t)
}

// Stocks returns the stock of every task that has pictures, by id.
func Stocks(tx *records.Tx) (map[int64]Stock, error) {
	stocks := map[int64]Stock{}
	err := tasks.Each(tx, func(t task) error {
		if t.Status != deleted {
			stocks[t.ID] = t.Stock
		}
		return nil
	}, ports.In("kind", []string{string(Annotation), string(Gathering)}))
	return stocks, err
}
