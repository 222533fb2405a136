package tasks

import (
	"context"
	"errors"
	"slices"

	"laurel/core/access"
	"laurel/core/internal/records"
	"laurel/core/ledger"
	"laurel/core/request"
	"laurel/core/scalar"
	"laurel/ports"
)

// change is how every step changes a task: deadlines take effect, then apply
// runs, and then the escrow follows.
func (s *Service) change(tx *records.Tx, id int64, apply func(*task) error) error {
	t, err := loadTask(tx, id)
	if err != nil {
		return err
	}
	if err := s.lapseOverdue(tx, t); err != nil {
		return err
	}
	if err := apply(t); err != nil {
		return err
	}
	return s.settle(tx, t)
}

func (s *Service) lapseOverdue(tx *records.Tx, t *task) error {
	overdue := []ports.Condition{ports.Equal("task_id", t.ID), ports.In("state", []string{string(Working), string(Rejected)})}
	switch {
	case t.Live == 0:
		return nil
	case passed(t.FinishDeadline, tx.Now):
	case t.Kind == Errand:
		return nil
	default:
		overdue = append(overdue, ports.AtMost("expires_at", int64(tx.Now-1)))
	}
	found, err := works.All(tx, overdue...)
	if err != nil {
		return err
	}
	for i := range found {
		// The store does not know of this step's own changes.
		if state := found[i].State; state == Working || state == Rejected {
			if err := s.advance(tx, t, &found[i], Lapsed); err != nil {
				return err
			}
		}
	}
	return nil
}

// settle finishes a task that is over, brings its escrow to what it must hold,
// and stores it.
func (s *Service) settle(tx *records.Tx, t *task) error {
	if t.Status == Ongoing && t.Live == 0 && (t.Paid >= t.Places || !t.takesWorkers(tx.Now)) {
		t.Status = Finished
	}
	if err := s.fund(tx, t, t.mustHold(t.takesWorkers(tx.Now))); err != nil {
		return err
	}
	t.DueAt = t.nextDeadline(tx.Now)
	t.audience, t.Participants, t.StepsNumber = audience(t.UserLimit), t.taken(), len(t.Steps)
	return tasks.Save(tx, t)
}

func (t *task) mustHold(open bool) int64 {
	if !open {
		return t.Owed
	}
	return t.Owed + max(0, t.Places-t.taken())*t.Reward
}

func (s *Service) fund(tx *records.Tx, t *task, target int64) error {
	held, _, err := ledger.Standing(tx, t.escrow())
	if err != nil || held == target {
		return err
	}
	kind := ledger.Held
	if target < held {
		kind = ledger.Refund
	}
	_, err = s.ledger.Post(tx, t.escrow(), target-held, t.payer(), ledger.Details{Kind: kind, Purpose: t.Title, TaskID: t.ID})
	return err
}

func (t *task) nextDeadline(now scalar.Time) scalar.Time {
	switch {
	case t.takesWorkers(now):
		return t.ClosesAt()
	case t.Live > 0 && !passed(t.FinishDeadline, now):
		return t.FinishDeadline
	}
	return 0
}

// settleDue lets every deadline that has passed take effect, however long ago it was.
func (s *Service) settleDue(ctx context.Context) error {
	view := s.env.DB.View(ctx)
	due, err := tasks.Matching(view, ports.AtMost("due_at", int64(view.Now-1)))
	if err != nil {
		return err
	}
	expired, err := works.All(view, ports.Equal("state", string(Working)), ports.AtMost("expires_at", int64(view.Now-1)))
	if err != nil {
		return err
	}
	ids := slices.Concat(due, records.IDs(expired, func(w work) int64 { return w.TaskID }))
	for _, id := range slices.Compact(slices.Sorted(slices.Values(ids))) {
		err = errors.Join(err, s.Settle(ctx, id))
	}
	return err
}

// Settle lets one task's deadlines take effect, in a commit of Laurel's own.
func (s *Service) Settle(ctx context.Context, id int64) error {
	return s.env.DB.Run(request.With(ctx, request.Terms{}), access.Operator(), func(tx *records.Tx) error {
		return s.change(tx, id, func(*task) error { return nil })
	})
}
