package tasks

import (
	"maps"
	"slices"

	"laurel/core/access"
	"laurel/core/internal/records"
	"laurel/core/ledger"
	"laurel/core/organizations"
	"laurel/ports"
)

// Task is a task as one caller may see it.
type Task struct {
	ID     int64 `json:"id"`
	TaskID int64 `json:"task_id" doc:"The same as id."`
	TaskInput
	TaskName string `json:"task_name" example:"实验室开放日引导" doc:"The same as title."`

	CreatorID        int64  `json:"creator_user_id"`
	CreatorName      string `json:"creator_user_name" example:"张三"`
	CreatorEmail     string `json:"creator_user_email,omitempty" example:"zhangsan@example.edu"`
	CreatorPhone     string `json:"creator_user_phone_number,omitempty" example:"-"`
	OrganizationName string `json:"creator_organization_name,omitempty" example:"-"`

	Participants int64 `json:"current_participant_number" doc:"The places that are taken."`
	MyWork       *Work `json:"my_work,omitempty" example:"-" doc:"The caller's latest work on it."`
	// Managed is true for those who manage the task.
	Managed bool `json:"managed,omitempty" example:"-" doc:"Whether the caller manages the task."`
	Roster

	Size       *int64  `json:"size,omitempty" example:"-" doc:"The pictures to label, or those gathered and accepted."`
	Progress   *int64  `json:"progress,omitempty" example:"-" doc:"In percent. Only accepted work moves it."`
	PreviewIDs []int64 `json:"preview_ids,omitempty" example:"-" doc:"Up to 10 pictures whose thumbnails are open to all."`
}

// Roster is what only a task's managers and the moderators see.
type Roster struct {
	Escrow   *int64  `json:"escrow,omitempty" example:"20000" doc:"The cents that the task holds. This and the four lists are for its managers."`
	All      []int64 `json:"participant_ids,omitempty"`
	Working  []int64 `json:"ongoing_participant_ids,omitempty"`
	Waiting  []int64 `json:"waiting_examine_participant_ids,omitempty"`
	Finished []int64 `json:"finished_participant_ids,omitempty"`
}

func (r *Roster) add(w Work) {
	enlist := func(list *[]int64) {
		if !slices.Contains(*list, w.UserID) {
			*list = append(*list, w.UserID)
		}
	}
	switch w.State {
	case Lapsed:
		return
	case Working, Rejected:
		enlist(&r.Working)
	case Waiting:
		enlist(&r.Waiting)
	case Accepted:
		enlist(&r.Finished)
	}
	enlist(&r.All)
}

// viewer is an actor with the organizations that they manage.
type viewer struct {
	access.Actor
	organizations []int64
}

func viewerOf(tx *records.Tx, actor access.Actor) (viewer, error) {
	managed, err := organizations.Managed(tx, actor)
	return viewer{Actor: actor, organizations: managed}, err
}

func (v viewer) manages(t *task) access.Relation {
	if t.OrganizationID != 0 {
		return Manager.If(slices.Contains(v.organizations, t.OrganizationID))
	}
	return Manager.If(t.CreatorID == v.ID)
}

// managing is manages as a condition on stored tasks; it also matches those that
// the viewer posted for an organization that they have since left.
func (v viewer) managing() []ports.Condition {
	return []ports.Condition{ports.Equal("creator_user_id", v.ID), ports.In("creator_organization_id", v.organizations)}
}

func relationTo(tx *records.Tx, actor access.Actor, t *task) (access.Relation, error) {
	if t.OrganizationID == 0 {
		return viewer{Actor: actor}.manages(t), nil
	}
	v, err := viewerOf(tx, actor)
	return v.manages(t), err
}

func (s *Service) require(tx *records.Tx, actor access.Actor, action access.Action, t *task, more ...access.Relation) error {
	relation, err := relationTo(tx, actor, t)
	if err != nil {
		return err
	}
	return s.env.Guard.Require(actor, action, append(more, relation)...)
}

// May reports whether the actor, as whom the task was read, may take an action on it.
func (s *Service) May(actor access.Actor, action access.Action, t Task) bool {
	return s.env.Guard.Allows(actor, action, Manager.If(t.Managed))
}

// show takes the same few queries for any number of tasks.
func (s *Service) show(tx *records.Tx, v viewer, stored ...task) ([]Task, error) {
	creators, err := s.accounts.LoadMany(tx, records.IDs(stored, func(t task) int64 { return t.CreatorID }))
	if err != nil {
		return nil, err
	}
	names, err := organizations.Names(tx, records.IDs(stored, func(t task) int64 { return t.OrganizationID }))
	if err != nil {
		return nil, err
	}
	shown, byID := make([]Task, len(stored)), map[int64]*Task{}
	var inspected []int64
	for i, t := range stored {
		creator := creators[t.CreatorID]
		if shown[i] = t.plain(); !s.Offers(t.Kind) {
			shown[i].PreviewIDs = nil
		}
		if shown[i].CreatorName = creator.Name; !t.HideContact {
			shown[i].CreatorEmail, shown[i].CreatorPhone = creator.Email, creator.Phone
		}
		shown[i].OrganizationName, shown[i].Managed = names[t.OrganizationID], v.manages(&t) != ""
		if byID[t.ID] = &shown[i]; s.May(v.Actor, Inspect, shown[i]) {
			inspected = append(inspected, t.ID)
		}
	}
	if err := addMyWork(tx, v.Actor, byID); err != nil {
		return nil, err
	}
	return shown, addRosters(tx, inspected, byID)
}

// plain is what anyone who sees the task may know, from its own document.
func (t *task) plain() Task {
	shown := Task{ID: t.ID, TaskID: t.ID, TaskInput: t.TaskInput, TaskName: t.Title, CreatorID: t.CreatorID, Participants: t.taken()}
	switch t.Kind {
	case Errand:
		return shown
	case Annotation:
		shown.Progress = new(100 * t.Labelled / max(1, t.Size))
	case Gathering:
		shown.Progress = new(100 * t.Paid / t.Places)
	}
	shown.Size, shown.PreviewIDs = new(t.Size), t.Previews
	return shown
}

func addMyWork(tx *records.Tx, actor access.Actor, byID map[int64]*Task) error {
	mine, err := works.Find(tx, ports.Query{
		Where: []ports.Condition{ports.Equal("user_id", actor.ID), ports.In("task_id", slices.Collect(maps.Keys(byID)))},
		Sort:  []ports.Order{{Field: "taken_at"}},
	})
	for _, w := range mine {
		byID[w.TaskID].MyWork = &w.Work
	}
	return err
}

func addRosters(tx *records.Tx, ids []int64, byID map[int64]*Task) error {
	if len(ids) == 0 {
		return nil
	}
	held, err := ledger.Balances(tx, ledger.Escrow, ids)
	if err != nil {
		return err
	}
	for _, id := range ids {
		byID[id].Escrow = new(held[id])
	}
	all, err := works.All(tx, ports.In("task_id", ids))
	for _, w := range all {
		byID[w.TaskID].add(w.Work)
	}
	return err
}
