package tasks

import (
	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/internal/records"
	"laurel/core/labels"
	"laurel/core/ledger"
	"laurel/core/organizations"
	"laurel/core/scalar"
	"laurel/ports"
)

// Collection is where tasks are stored, for other modules to refer to.
const Collection = "tasks"

// Kind is what sort of work a task asks for.
type Kind string

// The kinds. In the last two, a place is one batch of pictures.
const (
	Errand     Kind = "errand"
	Gathering  Kind = "collection"
	Annotation Kind = "annotation"
)

// Values lists the valid values.
func (Kind) Values() []Kind { return []Kind{Errand, Gathering, Annotation} }

// TaskInput is what can be written of a task.
type TaskInput struct {
	Kind           Kind     `json:"kind" input:"optional" doc:"errand unless given. It cannot change."`
	Status         Status   `json:"status" input:"optional" example:"ongoing" doc:"ongoing unless given. Going ongoing holds the rewards in escrow; pending withdraws the task."`
	OrganizationID int64    `json:"creator_organization_id,omitempty" example:"-" doc:"The organization that posts and pays. It cannot change."`
	Title          string   `json:"title" example:"实验室开放日引导"`
	Description    string   `json:"description,omitempty" example:"带参观者走一圈，大约一小时。"`
	Tags           []string `json:"tags,omitempty" example:"[\"志愿\"]"`
	Places         int64    `json:"participant_number_limit" example:"10" doc:"People, or batches of pictures."`
	Reward         int64    `json:"reward_for_one_participant" input:"optional" example:"2000" doc:"In cents, for each place."`
	HideContact    bool     `json:"hide_contact,omitempty" example:"-" doc:"Keeps the poster's email and phone off the task. It can change at any time."`

	PostTime       scalar.Time `json:"post_time,omitempty" example:"-" doc:"When it appears; at once unless given."`
	ReceiveEndTime scalar.Time `json:"receive_end_time,omitempty" example:"1791590399" doc:"The last second in which to take it."`
	FinishDeadline scalar.Time `json:"finish_deadline_time,omitempty" example:"1792195199" doc:"The last second in which to hand work in."`
	UserLimit      UserLimit   `json:"user_limit,omitzero"`
	Steps          []Step      `json:"steps,omitempty" doc:"For an errand. Without any, step 1 hands the work in."`

	Formater          labels.Scheme `json:"formater,omitzero" example:"-" doc:"What to label. An annotation task needs one."`
	BatchSize         int64         `json:"batch_size,omitempty" example:"-" doc:"Pictures in a batch; 10 unless given."`
	AssignmentMinutes int64         `json:"assignment_minutes,omitempty" example:"-" doc:"How long a worker keeps a batch; 240 unless given."`
}

// Step is one part of an errand. Steps are done in order.
type Step struct {
	Title       string `json:"title" example:"签到"`
	Description string `json:"description,omitempty" example:"九点前到一楼大厅。"`
}

// Stock is how the pictures of a task stand. Package labelling keeps it.
type Stock struct {
	Size     int64   `json:"size,omitempty"`
	Labelled int64   `json:"labelled,omitempty"`
	Previews []int64 `json:"previews,omitempty"`
}

type task struct {
	ID        int64 `json:"id"`
	CreatorID int64 `json:"creator_user_id"`
	TaskInput
	Stock

	// Live counts the work that is taken and not settled; Owed is its reward.
	Live int64 `json:"live,omitempty"`
	Owed int64 `json:"owed,omitempty"`
	// Paid counts the work that is accepted.
	Paid int64 `json:"paid,omitempty"`
	// DueAt is the next deadline that will change something.
	DueAt scalar.Time `json:"due_at,omitempty"`

	// The rest repeats what searches filter on.
	audience
	Participants int64 `json:"current_participant_number"`
	StepsNumber  int   `json:"steps_number"`
}

// audience is a UserLimit at the top of a stored task, where a query can reach it.
type audience UserLimit

var tasks = &records.Collection[task]{
	Name: Collection,
	Noun: fault.Text{EN: "task", ZH: "任务"},
	ID:   func(t *task) *int64 { return &t.ID },
	Indexes: []ports.Index{
		records.Index("status"), records.Index("creator_user_id"), records.Index("creator_organization_id"), records.Index("due_at"),
		records.Index("post_time"),
	},
	Owner: &records.Owner[task]{Kind: records.Tasks, UserID: func(t *task) int64 { return t.CreatorID }},
	Refs: []records.Ref[task]{
		records.RefTo(accounts.Collection, "creator_user_id", func(t *task) int64 { return t.CreatorID }),
		records.RefTo(organizations.Collection, "creator_organization_id", func(t *task) int64 { return t.OrganizationID }),
	},
}

func (t *task) taken() int64 { return t.Live + t.Paid }

func (t *task) escrow() ledger.Account { return ledger.Account{Holder: ledger.Escrow, ID: t.ID} }

func (t *task) payer() ledger.Account {
	if t.OrganizationID != 0 {
		return ledger.Account{Holder: ledger.Organization, ID: t.OrganizationID}
	}
	return ledger.Account{Holder: ledger.User, ID: t.CreatorID}
}

func loadTask(tx *records.Tx, id int64) (*task, error) {
	t, err := tasks.Get(tx, id)
	if err == nil && t.Status == deleted {
		err = tasks.NotFound(id)
	}
	return &t, err
}
