package tasks

import (
	"laurel/core/fault"
	"laurel/core/internal/events"
	"laurel/core/internal/records"
)

// What workers are told.
var (
	workPaid = events.Define(events.Kind{
		Code: "work_paid", Link: "/tasks/{id}",
		Subject: fault.Text{EN: "Your work on {name} is accepted and paid", ZH: "您在“{name}”中的成果已通过并获得报酬"},
		Body:    fault.Text{EN: "Your work on {name} is accepted, and {amount} is added to your balance.", ZH: "您在“{name}”中的成果已通过审核，报酬 {amount} 已计入余额。"},
	})
	workAccepted = events.Define(events.Kind{
		Code: "work_accepted", Link: "/tasks/{id}",
		Subject: fault.Text{EN: "Your work on {name} is accepted", ZH: "您在“{name}”中的成果已通过审核"},
		Body:    fault.Text{EN: "Your work on {name} is accepted.", ZH: "您在“{name}”中的成果已通过审核。"},
	})
	workRejected = events.Define(events.Kind{
		Code: "work_rejected", Link: "/tasks/{id}",
		Subject: fault.Text{EN: "Your work on {name} is not accepted", ZH: "您在“{name}”中的成果未通过审核"},
		Body:    fault.Text{EN: "Your work on {name} is not accepted.", ZH: "您在“{name}”中的成果未通过审核。"},
	})
)

func tellVerdict(tx *records.Tx, t *task, w *work, verdict Verdict) {
	kind := workRejected
	switch {
	case verdict.Accepted && w.Reward > 0:
		kind = workPaid
	case verdict.Accepted:
		kind = workAccepted
	}
	tx.Tell(w.UserID, kind, events.Facts{ID: t.ID, Name: t.Title, Amount: w.Reward, Comment: verdict.Comment})
}
