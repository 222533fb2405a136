package tasks

import (
	"fmt"

	"laurel/core/internal/module"
	"laurel/core/internal/records"
	"laurel/core/ledger"
	"laurel/ports"
)

// escrowIsWhatIsOwed is the module.Invariant that each task's counts match its
// work, and its escrow its counts.
func escrowIsWhatIsOwed(tx *records.Tx, report func(module.Breach)) error {
	return tasks.Each(tx, func(t task) error {
		counted, err := recount(tx, t)
		if err != nil {
			return err
		}
		held, _, err := ledger.Standing(tx, t.escrow())
		if err != nil {
			return err
		}
		// As of the last settling: a deadline that passed while Laurel was down is no breach.
		owed := counted.mustHold(t.Status == Ongoing && t.DueAt == t.ClosesAt())
		if held != owed || counted.Live != t.Live || counted.Owed != t.Owed || counted.Paid != t.Paid {
			report(module.Breach{
				Problem: fmt.Sprintf("task %d (%s) holds %s for %d live and %d paid pieces of work, but owes %s for %d and %d",
					t.ID, t.Title, ledger.Money(held), t.Live, t.Paid, ledger.Money(owed), counted.Live, counted.Paid),
				Remedy: "The store was changed by hand or damaged. Restore a backup; the audit trail shows each change to the task.",
			})
		}
		return nil
	})
}

// recount returns a task with the counts that its stored work gives.
func recount(tx *records.Tx, t task) (task, error) {
	counted := task{TaskInput: t.TaskInput}
	err := works.Each(tx, func(w work) error {
		if w.State.live() {
			counted.Live, counted.Owed = counted.Live+1, counted.Owed+w.Reward
		} else if w.State == Accepted {
			counted.Paid++
		}
		return nil
	}, ports.Equal("task_id", t.ID))
	return counted, err
}
