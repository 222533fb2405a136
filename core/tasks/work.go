package tasks

import (
	"slices"

	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/files"
	"laurel/core/internal/records"
	"laurel/core/scalar"
	"laurel/ports"
)

// WorkCollection is where work is stored, for other modules to refer to.
const WorkCollection = "work"

// Work is one person's turn at one place of a task.
type Work struct {
	ID     int64     `json:"id"`
	TaskID int64     `json:"task_id"`
	UserID int64     `json:"user_id"`
	State  WorkState `json:"state"`
	// Reward is the task's when the work was taken, whatever it becomes later.
	Reward    int64       `json:"reward" example:"2000" doc:"In cents."`
	Steps     []Progress  `json:"steps,omitempty" doc:"The steps that are done."`
	TakenAt   scalar.Time `json:"taken_at"`
	ExpiresAt scalar.Time `json:"expires_at,omitempty" example:"-" doc:"When a batch of pictures goes back to the pool."`

	Rejections int64  `json:"rejections,omitempty" example:"-"`
	Comment    string `json:"comment,omitempty" example:"-" doc:"From the last verdict."`
	Rating     int64  `json:"rating,omitempty" example:"-" doc:"Of the worker, from 1 to 5."`
	TaskRating int64  `json:"task_rating,omitempty" example:"-" doc:"The worker's, of whoever posted the task."`
}

// Progress is a step that is done.
type Progress struct {
	Proof
	Time scalar.Time `json:"time"`
}

// Proof shows that a step is done.
type Proof struct {
	Text   string `json:"proof,omitempty" example:"已在大厅签到。"`
	FileID int64  `json:"file_id,omitempty" doc:"A file of your own; whoever judges the work can then open it."`
}

type work struct {
	Work
	FileIDs []int64 `json:"file_ids,omitempty"`
}

var works = &records.Collection[work]{
	Name: WorkCollection,
	Noun: fault.Text{EN: "piece of work", ZH: "任务参与记录"},
	ID:   func(w *work) *int64 { return &w.ID },
	Indexes: []ports.Index{
		records.Index("task_id", "state"), records.Index("user_id", "task_id"), records.Index("state", "expires_at"),
	},
	Refs: []records.Ref[work]{
		records.RefTo(Collection, "task_id", func(w *work) int64 { return w.TaskID }),
		records.RefTo(accounts.Collection, "user_id", func(w *work) int64 { return w.UserID }),
		records.RefsTo(files.Collection, "file_ids", func(w *work) []int64 { return w.FileIDs }),
	},
}

// advance moves work to another state and keeps its task's counts in step. The
// caller goes on to settle the task.
func (s *Service) advance(tx *records.Tx, t *task, w *work, next WorkState) error {
	if !slices.Contains(workTransitions[w.State], next) {
		return errWorkState.Because("Work that is %s cannot become %s.", "%s的工作不能改为%s。", w.State.text(), next.text())
	}
	if w.State.live() && !next.live() {
		t.Live, t.Owed = t.Live-1, t.Owed-w.Reward
	}
	if next == Accepted {
		t.Paid++
	}
	if w.State = next; next == Lapsed {
		for _, release := range s.onRelease {
			if err := release(tx, w.Work); err != nil {
				return err
			}
		}
	}
	return works.Update(tx, w)
}

// latestWork returns a user's newest work on a task.
func latestWork(tx *records.Tx, taskID, userID int64) (*work, bool, error) {
	found, err := works.Find(tx, ports.Query{
		Where: []ports.Condition{ports.Equal("user_id", userID), ports.Equal("task_id", taskID)},
		Sort:  []ports.Order{{Field: "taken_at", Descending: true}, {Field: "id", Descending: true}}, Limit: 1,
	})
	if err != nil || len(found) == 0 {
		return nil, false, err
	}
	return &found[0], true, nil
}

func requireWork(tx *records.Tx, taskID, userID int64) (*work, error) {
	w, found, err := latestWork(tx, taskID, userID)
	if err == nil && !found {
		err = fault.ErrNotFound.Because("User %d has not taken task %d.", "用户 %d 没有领取任务 %d。", userID, taskID)
	}
	return w, err
}
