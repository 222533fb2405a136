package tasks

import (
	"context"

	"laurel/core/access"
	"laurel/core/internal/records"
	"laurel/core/labels"
	"laurel/core/request"
	"laurel/ports"
)

// Delete removes a task that has no live work, and returns its escrow.
func (s *Service) Delete(ctx context.Context, actor access.Actor, id int64) error {
	var own bool
	err := s.env.DB.Run(ctx, actor, func(tx *records.Tx) error {
		return s.change(tx, id, func(t *task) error {
			if err := s.require(tx, actor, Delete, t); err != nil {
				return err
			}
			tx.WaiveQuota()
			// Statements and workers' lists need only the title.
			t.Description, t.Tags, t.Steps, t.Formater, t.UserLimit = "", nil, nil, labels.Scheme{}, UserLimit{}
			own = t.CreatorID == actor.ID
			return t.become(deleted, tx.Now)
		})
	})
	if err != nil {
		return err
	}
	for _, after := range s.afterDelete {
		if err := after(request.Unconditional(ctx), id); err != nil {
			return err
		}
	}
	if !own {
		return nil // what a moderator took down stays on record
	}
	return tasks.TrimHistory(ctx, s.env.DB, id, actor.ID)
}

// AfterDelete registers, while services are being built, what to do once a task's
// deletion is committed. A crash can keep it from being done.
func (s *Service) AfterDelete(after func(ctx context.Context, taskID int64) error) {
	s.afterDelete = append(s.afterDelete, after)
}

// DeletedIDs returns the ids of the tasks that were deleted.
func DeletedIDs(tx *records.Tx) ([]int64, error) {
	return tasks.Matching(tx, ports.Equal("status", string(deleted)))
}
