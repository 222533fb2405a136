package notices

import (
	"laurel/core/fault"
	"laurel/core/files"
	"laurel/core/internal/records"
	"laurel/core/scalar"
	"laurel/ports"
)

// State is how an objection stands.
type State string

// The states.
const (
	Open      State = "open"
	Upheld    State = "upheld"
	Dismissed State = "dismissed"
	Withdrawn State = "withdrawn"
)

// Values lists the valid values.
func (State) Values() []State { return []State{Open, Upheld, Dismissed, Withdrawn} }

// ObjectionInput is what an objector sends.
type ObjectionInput struct {
	Text    string  `json:"text" example:"名单第 1 号的同学上学期有不及格课程。" doc:"Nobody whom it names can read it, so do not address it to anyone by name."`
	FileIDs []int64 `json:"file_ids,omitempty" example:"-" doc:"Files that you uploaded. From then on only the objection's readers learn of them."`
	Entry   int     `json:"entry,omitempty" example:"-" doc:"The number of the entry that it is about. Without one, it holds up the payment of all the notice's scholarships."`
}

// ObjectionVerdict is the office's word on an objection.
type ObjectionVerdict struct {
	State State  `json:"state" example:"dismissed" doc:"upheld or dismissed. Leave it open to set only the entry."`
	Reply string `json:"reply,omitempty" example:"经核实，该同学符合评选条件。" doc:"The objector gets it. An answer needs one."`
	Entry int    `json:"entry,omitempty" example:"-" doc:"The number of the entry that the objection is about."`
}

// Objection is someone's doubt about a notice, with the office's answer.
type Objection struct {
	ID       int64  `json:"id"`
	NoticeID int64  `json:"notice_id"`
	UserID   int64  `json:"user_id"`
	Objector string `json:"objector,omitempty" example:"李四 (2016011068)" doc:"Left out if the account has been deleted."`
	ObjectionInput
	State      State              `json:"state"`
	Reply      string             `json:"reply,omitempty" example:"经核实，该同学符合评选条件。"`
	Subjects   []ObjectionSubject `json:"subjects,omitempty" example:"-" doc:"For the office: the awards in question. They are its entry, or else those of the winners whom its text names."`
	Unattended bool               `json:"unattended,omitempty" example:"-" doc:"For the objector: it concerns everyone in the office, so nobody can read it."`
	CreatedAt  scalar.Time        `json:"created_at"`
	AnsweredAt scalar.Time        `json:"answered_at,omitempty"`
	AnsweredBy int64              `json:"answered_by,omitempty" doc:"For the office."`
}

// ObjectionSubject is an entry that an objection is about.
type ObjectionSubject struct {
	Win
	NoticeEntry
	Stands bool `json:"stands" doc:"The winner still holds it. Upholding an objection takes no award back."`
}

type objection struct {
	ID       int64 `json:"id"`
	NoticeID int64 `json:"notice_id"`
	// UserID is no declared reference, or the refusal to delete a user would give the objector away.
	UserID int64 `json:"user_id"`
	ObjectionInput
	// NamedIDs are those of the office whom it named when it was raised, whatever they are called later.
	NamedIDs   []int64     `json:"named_ids,omitempty"`
	State      State       `json:"state"`
	Reply      string      `json:"reply,omitempty"`
	CreatedAt  scalar.Time `json:"created_at"`
	AnsweredAt scalar.Time `json:"answered_at,omitempty"`
	AnsweredBy int64       `json:"answered_by,omitempty"`
}

var objections = &records.Collection[objection]{
	Name:    "objections",
	Noun:    fault.Text{EN: "objection", ZH: "异议"},
	ID:      func(o *objection) *int64 { return &o.ID },
	Indexes: []ports.Index{records.Index("notice_id", "user_id"), records.Index("state")},
	Refs: []records.Ref[objection]{
		records.RefTo(collection, "notice_id", func(o *objection) int64 { return o.NoticeID }),
		records.RefsTo(files.Collection, "file_ids", func(o *objection) []int64 { return o.FileIDs }),
	},
	// The trail would show the objector to an admin whom it concerns. An objection is
	// never deleted, and keeps who answered it.
	Unaudited: true,
}

var isOpen = ports.Equal("state", string(Open))

func (o objection) isAnswered() bool { return o.State == Upheld || o.State == Dismissed }

func (l list) checkEntry(p *fault.Problems, number int) {
	if number < 0 || number > len(l.Entries) {
		p.Add(fault.MissingResource, "entry", "the notice has no entry %d", "公示名单中没有第 %d 号", number)
	}
}
