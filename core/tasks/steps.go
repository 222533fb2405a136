package tasks

import (
	"context"
	"slices"

	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/internal/check"
	"laurel/core/internal/records"
)

// FinishStep records that the actor has done step n of an errand, counted from
// 1. The last step hands the work in. Until then, and after a rejection, a step
// can be done again with other proof.
func (s *Service) FinishStep(ctx context.Context, actor access.Actor, id int64, n int, proof Proof) (Task, error) {
	return s.changed(ctx, actor, func(tx *records.Tx) (int64, error) {
		return id, s.change(tx, id, func(t *task) error {
			if err := t.requireErrand(); err != nil {
				return err
			}
			w, found, err := latestWork(tx, id, actor.ID)
			if err != nil {
				return err
			}
			if err := s.env.Guard.Require(actor, DoWork, actor.Self(actor.ID).If(found)); err != nil {
				return err
			}
			if !found || n < 1 || n > t.lastStep() {
				return fault.ErrNotFound.Because("You have no step %d in this task.", "您在此任务中没有第 %d 步。", n)
			}
			if err := s.validateProof(tx, actor, &proof); err != nil {
				return err
			}
			return s.finishStep(tx, t, w, n, proof)
		})
	})
}

func (t *task) lastStep() int { return max(1, len(t.Steps)) }

func (s *Service) validateProof(tx *records.Tx, actor access.Actor, proof *Proof) error {
	var problems fault.Problems
	check.Prose(&problems, "proof", &proof.Text, check.MaxProse)
	if proof.FileID != 0 {
		if _, _, err := s.files.Own(tx, &problems, "file_id", actor.ID, proof.FileID); err != nil {
			return err
		}
	}
	return problems.Err()
}

func (s *Service) finishStep(tx *records.Tx, t *task, w *work, n int, proof Proof) error {
	switch {
	case w.State == Waiting && w.Steps[n-1].Proof == proof:
		return nil // a repeated request
	case w.State == Lapsed && passed(t.FinishDeadline, tx.Now):
		return errWorkState.Because("Work was due at %s.", "任务已于 %s 截止提交。", t.FinishDeadline.Clock(s.env.Zone))
	case w.State != Working && w.State != Rejected:
		return errWorkState.Because("The work is %s, so its steps cannot change.", "此工作%s，不能再修改步骤。", w.State.text())
	case n > len(w.Steps)+1:
		return errWorkState.Because("Step %d comes first.", "请先完成第 %d 步。", len(w.Steps)+1)
	case n > len(w.Steps):
		w.Steps = append(w.Steps, Progress{})
	}
	w.Steps[n-1] = Progress{Proof: proof, Time: tx.Now}
	w.FileIDs = slices.DeleteFunc(records.IDs(w.Steps, func(p Progress) int64 { return p.FileID }), func(id int64) bool { return id == 0 })
	if n == t.lastStep() {
		return s.advance(tx, t, w, Waiting)
	}
	return works.Update(tx, w)
}
