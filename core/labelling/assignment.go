package labelling

import (
	"context"

	"laurel/core/access"
	"laurel/core/internal/records"
	"laurel/core/scalar"
	"laurel/core/tasks"
	"laurel/ports"
)

// Assignment is a batch in one worker's hands.
type Assignment struct {
	ID         int64           `json:"id"`
	TaskID     int64           `json:"task_id"`
	UserID     int64           `json:"user_id"`
	State      tasks.WorkState `json:"state"`
	PictureIDs []int64         `json:"picture_ids" doc:"The pictures to label or, for a collection, those gathered so far."`
	Pictures   []Picture       `json:"pictures,omitempty"`
	ExpiresAt  scalar.Time     `json:"expires_at"`
}

func assignmentOf(w tasks.Work, batch []picture) Assignment {
	return Assignment{
		ID: w.ID, TaskID: w.TaskID, UserID: w.UserID, State: w.State, PictureIDs: idsOf(batch), Pictures: described(batch), ExpiresAt: w.ExpiresAt,
	}
}

// Assign gives the actor a batch that nobody else holds, or the one they hold already.
func (s *Service) Assign(ctx context.Context, actor access.Actor, taskID int64) (Assignment, error) {
	if err := s.env.Guard.Require(actor, tasks.TakeWork); err != nil {
		return Assignment{}, err
	}
	// First, so that the step finds the pictures of expired batches in the pool.
	if err := s.tasks.Settle(ctx, taskID); err != nil {
		return Assignment{}, err
	}
	return records.Do(ctx, s.env.DB, actor, func(tx *records.Tx) (Assignment, error) {
		t, err := s.pictureTask(tx, actor, taskID)
		if err != nil {
			return Assignment{}, err
		}
		w, fresh, err := s.tasks.TakeBatch(tx, actor, taskID)
		if err != nil {
			return Assignment{}, err
		}
		var batch []picture
		if fresh && t.Kind == tasks.Annotation {
			batch, err = assignFromPool(tx, t, w)
		} else {
			batch, err = batchOf(tx, w.ID)
		}
		return assignmentOf(w, batch), err
	})
}

func assignFromPool(tx *records.Tx, t tasks.Task, w tasks.Work) ([]picture, error) {
	batch, err := pictures.Find(tx, ports.Query{
		Where: []ports.Condition{ports.Equal("task_id", t.ID), ports.Equal("state", string(Free))}, Limit: int(t.BatchSize),
	})
	if err != nil {
		return nil, err
	}
	if len(batch) == 0 {
		return nil, errPoolEmpty.Because("Every picture is done or with another worker. Some may come back later.", "图片均已完成或已被领取，稍后可能会有退回的图片。")
	}
	for i := range batch {
		batch[i].State, batch[i].WorkID = Assigned, w.ID
		if err := pictures.Update(tx, &batch[i]); err != nil {
			return nil, err
		}
	}
	return batch, nil
}

// Assignment returns an assignment to its worker or to the task's managers.
func (s *Service) Assignment(ctx context.Context, actor access.Actor, id int64) (Assignment, error) {
	tx := s.env.DB.View(ctx)
	w, err := tasks.LoadWork(tx, id)
	if err != nil {
		return Assignment{}, err
	}
	if err := s.requireReader(tx, actor, w.TaskID, w.UserID); err != nil {
		return Assignment{}, err
	}
	batch, err := batchOf(tx, id)
	return assignmentOf(w, batch), err
}

func (s *Service) requireReader(tx *records.Tx, actor access.Actor, taskID, workerID int64) error {
	t, err := s.pictureTask(tx, actor, taskID)
	if err != nil {
		return err
	}
	return s.env.Guard.Require(actor, tasks.ReadWork, manages(t), actor.Self(workerID))
}

// release returns a lapsed batch to the pool. Gathered pictures are dropped,
// since nobody paid for them.
func release(tx *records.Tx, w tasks.Work) error {
	batch, err := batchOf(tx, w.ID)
	if err != nil {
		return err
	}
	for _, p := range batch {
		if p.GathererID != 0 {
			err = pictures.Delete(tx, p.ID)
		} else {
			p.State, p.WorkID = Free, 0
			err = pictures.Update(tx, &p)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
