package tasks

import (
	"context"
	"slices"

	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/files"
	"laurel/core/internal/check"
	"laurel/core/internal/records"
	"laurel/core/listing"
	"laurel/ports"
)

// Participation is a piece of work with the names of its worker and its task, and
// the worker's standing over all tasks.
type Participation struct {
	Work
	UserName    string `json:"user_name" example:"李四"`
	TaskTitle   string `json:"task_title" example:"实验室开放日引导"`
	Kind        Kind   `json:"kind"`
	TaskDeleted bool   `json:"task_deleted,omitempty" example:"-"`
	accounts.Standing
}

// WorkList says how work can be filtered and sorted.
var WorkList = listing.Schema{
	Attributes: slices.Concat(
		listing.Attributes(listing.Integer, "id", "task_id", "user_id", "reward", "rating", "rejections"),
		listing.Attributes(listing.Time, "taken_at"),
		[]listing.Attribute{{Name: "state", OneOf: check.Names[WorkState]()}},
	),
}

// Participants lists the work on a task.
func (s *Service) Participants(ctx context.Context, actor access.Actor, id int64, q listing.Query) (listing.Page[Participation], error) {
	tx := s.env.DB.View(ctx)
	t, err := loadTask(tx, id)
	if err != nil {
		return listing.Page[Participation]{}, err
	}
	if err := s.require(tx, actor, Inspect, t); err != nil {
		return listing.Page[Participation]{}, err
	}
	return s.listWork(tx, q, ports.Equal("task_id", id))
}

// Participant returns a user's latest work on a task.
func (s *Service) Participant(ctx context.Context, actor access.Actor, id, userID int64) (Participation, error) {
	tx := s.env.DB.View(ctx)
	t, err := loadTask(tx, id)
	if err != nil {
		return Participation{}, err
	}
	if err := s.require(tx, actor, ReadWork, t, actor.Self(userID)); err != nil {
		return Participation{}, err
	}
	w, err := requireWork(tx, id, userID)
	if err != nil {
		return Participation{}, err
	}
	return s.nameOne(tx, *w)
}

// Work returns a piece of work by its own id.
func (s *Service) Work(ctx context.Context, actor access.Actor, workID int64) (Participation, error) {
	tx := s.env.DB.View(ctx)
	w, err := works.Get(tx, workID)
	if err != nil {
		return Participation{}, err
	}
	t, err := loadTask(tx, w.TaskID)
	if err != nil {
		return Participation{}, err
	}
	if err := s.require(tx, actor, ReadWork, t, actor.Self(w.UserID)); err != nil {
		return Participation{}, err
	}
	return s.nameOne(tx, w)
}

func (s *Service) nameOne(tx *records.Tx, w work) (Participation, error) {
	named, err := s.name(tx, w)
	if err != nil {
		return Participation{}, err
	}
	return named[0], nil
}

// WorkOf lists a user's work.
func (s *Service) WorkOf(ctx context.Context, actor access.Actor, userID int64, q listing.Query) (listing.Page[Participation], error) {
	if err := s.env.Guard.Require(actor, ReadWork, actor.Self(userID)); err != nil {
		return listing.Page[Participation]{}, err
	}
	tx := s.env.DB.View(ctx)
	if err := accounts.Require(tx, userID); err != nil {
		return listing.Page[Participation]{}, err
	}
	return s.listWork(tx, q, ports.Equal("user_id", userID))
}

// Approvals lists the work that the actor can judge: what waits, unless the
// query asks for another state.
func (s *Service) Approvals(ctx context.Context, actor access.Actor, q listing.Query) (listing.Page[Participation], error) {
	if err := s.env.Guard.Require(actor, JudgeWork, Manager); err != nil {
		return listing.Page[Participation]{}, err
	}
	if len(q.Filters["state"]) == 0 {
		q = q.Where("state", string(Waiting))
	}
	tx := s.env.DB.View(ctx)
	if s.env.Guard.Allows(actor, JudgeWork) {
		return s.listWork(tx, q)
	}
	ids, err := ManagedIDs(tx, actor)
	if err != nil {
		return listing.Page[Participation]{}, err
	}
	return s.listWork(tx, q, ports.In("task_id", ids))
}

// ManagedIDs returns the ids of the tasks that the actor is a Manager of.
func ManagedIDs(tx *records.Tx, actor access.Actor) ([]int64, error) {
	v, err := viewerOf(tx, actor)
	if err != nil {
		return nil, err
	}
	var ids []int64
	err = tasks.Each(tx, func(t task) error {
		if v.manages(&t) != "" {
			ids = append(ids, t.ID)
		}
		return nil
	}, ports.AnyOf(v.managing()...))
	return ids, err
}

func (s *Service) listWork(tx *records.Tx, q listing.Query, scope ...ports.Condition) (listing.Page[Participation], error) {
	page, err := works.List(tx, WorkList, q, scope...)
	if err != nil {
		return listing.Page[Participation]{}, err
	}
	named, err := s.name(tx, page.Items...)
	return listing.Page[Participation]{Items: named, Total: page.Total}, err
}

func (s *Service) name(tx *records.Tx, stored ...work) ([]Participation, error) {
	workers, err := s.accounts.LoadMany(tx, records.IDs(stored, func(w work) int64 { return w.UserID }))
	if err != nil {
		return nil, err
	}
	jobs, err := tasks.ByID(tx, records.IDs(stored, func(w work) int64 { return w.TaskID }))
	named := make([]Participation, len(stored))
	for i, w := range stored {
		t, worker := jobs[w.TaskID], workers[w.UserID]
		named[i] = Participation{
			Work: w.Work, UserName: worker.Name, Standing: worker.Standing, TaskTitle: t.Title, Kind: t.Kind, TaskDeleted: t.Status == deleted,
		}
	}
	return named, err
}

// isReadableProof is the files.Referrer for the proof of steps.
func (s *Service) isReadableProof(tx *records.Tx, actor access.Actor, f files.File) (bool, error) {
	proving, err := works.All(tx, ports.Equal("user_id", f.UserID), ports.Has("file_ids", f.ID))
	if err != nil || len(proving) == 0 {
		return false, err
	}
	managed, err := ManagedIDs(tx, actor)
	return slices.ContainsFunc(proving, func(w work) bool {
		return s.env.Guard.Allows(actor, ReadWork, Manager.If(slices.Contains(managed, w.TaskID)))
	}), err
}
