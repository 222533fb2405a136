package payments

import (
	"laurel/core/fault"
	"laurel/core/internal/records"
	"laurel/core/notifications"
	"laurel/core/scalar"
	"laurel/ports"
)

// RunState is how a run stands.
type RunState string

// The states of a run.
const (
	RunPending   RunState = "pending"
	RunPaid      RunState = "paid"
	RunCancelled RunState = "cancelled"
)

// Values lists the valid values.
func (RunState) Values() []RunState { return []RunState{RunPending, RunPaid, RunCancelled} }

// Requirement is something that a run can ask of a winner before it pays them.
type Requirement string

// The requirements.
const (
	NeedsAcceptance Requirement = "acceptance"
	NeedsLetter     Requirement = "letter"
)

// Values lists the valid values.
func (Requirement) Values() []Requirement { return []Requirement{NeedsAcceptance, NeedsLetter} }

// RunScope says which awards a run is for.
type RunScope struct {
	Year           string        `json:"year" example:"2026"`
	ScholarshipIDs []int64       `json:"scholar_ids,omitempty" example:"-" doc:"All of the year's unless given."`
	Require        []Requirement `json:"require,omitempty" doc:"acceptance: the winner has accepted. letter: their letter is handed in, and not returned."`
}

// Settlement is what the bank made of a run.
type Settlement struct {
	State          RunState `json:"state"`
	FailedAwardIDs []int64  `json:"failed_apply_ids,omitempty" example:"-" doc:"The awards whose payments failed in a run that is paid. They can go into a later run."`
}

// RunSummary is a run without its lists of people.
type RunSummary struct {
	ID int64 `json:"id,omitempty" doc:"Left out in a dry run."`
	RunScope
	Settlement
	Count       int64       `json:"count" example:"1" doc:"Of its payments, the failed ones too."`
	Total       int64       `json:"total" example:"800000" doc:"In cents, with the failed payments."`
	FailedTotal int64       `json:"failed_total,omitempty" example:"-" doc:"In cents."`
	CreatedAt   scalar.Time `json:"created_at"`
	SettledAt   scalar.Time `json:"settled_at,omitempty" example:"-" doc:"When it was marked as paid or cancelled."`
}

// PaymentRun is a batch of payments that goes to the bank as one sheet.
type PaymentRun struct {
	RunSummary
	LeftOut  []LeftOut        `json:"left_out" doc:"The unpaid awards that it could not take when it was made."`
	Warnings []PaymentWarning `json:"warnings,omitempty" example:"-" doc:"What to check before the sheet goes to the bank. Only a pending run has any."`
	// Payees are those whom a dry run would pay, for the pages.
	Payees []Payee `json:"-"`
	// ToRemind is what RemindLeftOut would do at the time of a dry run, for the pages.
	ToRemind notifications.Reminded `json:"-"`
}

type run struct {
	RunSummary
	LeftOut []LeftOut `json:"left_out,omitempty"`
}

var runs = &records.Collection[run]{
	Name:    "payment_runs",
	Noun:    fault.Text{EN: "payment run", ZH: "发放批次"},
	ID:      func(r *run) *int64 { return &r.ID },
	Indexes: []ports.Index{records.Index("year")},
}
