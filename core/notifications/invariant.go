package notifications

import (
	"fmt"
	"slices"

	"laurel/core/internal/module"
	"laurel/core/internal/records"
)

// outboxHolds is the module.Invariant that the sender will come to each mail that
// waits and to no other, and that such a mail says what its inbox entry does.
func outboxHolds(tx *records.Tx, report func(module.Breach)) error {
	return outbox.Each(tx, func(m mail) error {
		breach := func(problem, remedy string) {
			report(module.Breach{Problem: fmt.Sprintf("mail %d is %s, %s", m.ID, m.State, problem), Remedy: remedy})
		}
		const restore = "Restore a backup, since Laurel never stores a mail so."
		switch {
		case len(m.Events) == 0:
			breach("and tells of nothing", restore)
			return nil
		case m.State == Waiting && m.DueAt == 0:
			breach("and has no place in the queue", "Retry it in the outbox.")
		case m.State != Waiting && m.DueAt != 0:
			breach("and still in the queue", restore)
		}
		if m.State != Waiting || m.Events.kind().Secret || m.CreatedAt.Add(inboxLifetime) <= tx.Now {
			return nil
		}
		entry, _, err := inbox.Lookup(tx, m.ID)
		if err == nil && (entry.UserID != m.UserID || !slices.Equal(entry.Events, m.Events)) {
			breach("and its entry in the user's inbox is missing or differs", restore)
		}
		return err
	})
}
