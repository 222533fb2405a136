package tasks

import (
	"slices"

	"laurel/core/scalar"
)

// Status is where a task is in its life.
type Status string

// The statuses.
const (
	// Pending tasks are drafts, or withdrawn. Only they can be edited.
	Pending Status = "pending"
	// Ongoing tasks are published, with their rewards in escrow.
	Ongoing Status = "ongoing"
	// Finished tasks have no live work and no place left to take.
	Finished Status = "finished"
	// A deleted task is gone for users, and stays for the ledger's sake.
	deleted Status = "deleted"
)

// Values lists the values that users meet.
func (Status) Values() []Status { return []Status{Pending, Ongoing, Finished} }

// transitions is a task's state machine.
var transitions = map[Status][]Status{
	Pending:  {Ongoing, Finished, deleted},
	Ongoing:  {Pending, Finished, deleted},
	Finished: {deleted},
}

func (t *task) become(next Status, now scalar.Time) error {
	switch {
	case next == t.Status:
		return nil
	case !slices.Contains(transitions[t.Status], next):
		return errTransition.Because("A task that is %s cannot become %s.", "%s的任务不能改为%s。", t.Status.text(), next.text())
	case (next == Finished || next == deleted) && t.Live > 0:
		return errInProgress.Because(
			"Work is in progress or awaits approval (%d in all), and stays payable. Withdraw the task to stop new ones.",
			"还有 %d 份工作正在进行或等待审核，其报酬仍须支付。可先撤回任务以停止新的领取。", t.Live)
	case next == Ongoing && t.PostTime == 0:
		t.PostTime = now
	}
	t.Status = next
	return nil
}

// Published reports whether everyone may see the task.
func (in TaskInput) Published(now scalar.Time) bool {
	return in.Status != Pending && in.PostTime != 0 && in.PostTime <= now
}

// takesWorkers reports whether free places can be taken, now or once it is posted.
func (t *task) takesWorkers(now scalar.Time) bool {
	return t.Status == Ongoing && !passed(t.ClosesAt(), now)
}

// WorkState is how a piece of work stands.
type WorkState string

// The states of work. The first three are live: they hold a place and its reward.
const (
	Working  WorkState = "ongoing"
	Waiting  WorkState = "waiting_examine"
	Rejected WorkState = "rejected"
	Accepted WorkState = "finished"
	// Lapsed work was given up or ran out of time, and gave its place back.
	Lapsed WorkState = "lapsed"
)

// Values lists the valid values.
func (WorkState) Values() []WorkState {
	return []WorkState{Working, Waiting, Rejected, Accepted, Lapsed}
}

// workTransitions is the state machine of work. Work that waits cannot lapse, so
// what is handed in stays payable until someone judges it. Lapsed work can be
// accepted only if it was rejected first: that is how a dispute is settled.
var workTransitions = map[WorkState][]WorkState{
	Working:  {Waiting, Lapsed},
	Waiting:  {Accepted, Rejected},
	Rejected: {Waiting, Accepted, Lapsed},
	Lapsed:   {Accepted},
}

func (s WorkState) live() bool { return s == Working || s == Waiting || s == Rejected }
