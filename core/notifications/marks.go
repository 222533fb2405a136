package notifications

import (
	"slices"
	"time"

	"laurel/core/internal/events"
	"laurel/core/internal/records"
	"laurel/core/scalar"
)

// mark says that a user has been told something. Its id is the digest of what.
type mark struct {
	ID        int64       `json:"id"`
	ExpiresAt scalar.Time `json:"expires_at"`
}

var marks = &records.Collection[mark]{
	Name:      "notification_marks",
	ID:        func(m *mark) *int64 { return &m.ID },
	Unaudited: true,
	Expires:   true,
}

// naming says which events count as the same.
type naming func(events.Event) string

func (name naming) markID(e events.Event) int64 {
	id, _ := records.Digest(name(e))
	return id
}

// untold returns the events that have no mark.
func untold(tx *records.Tx, all []events.Event, name naming) ([]events.Event, error) {
	marked, err := marks.ByID(tx, records.IDs(all, name.markID))
	return slices.DeleteFunc(slices.Clone(all), func(e events.Event) bool { return marked[name.markID(e)].ExpiresAt > tx.Now }), err
}

// tellOnce marks what it tells, so of two steps that tell the same, one runs again.
func tellOnce(tx *records.Tx, fresh []events.Event, name naming, memory time.Duration) error {
	for _, e := range fresh {
		tx.Tell(e.UserID, e.Kind, e.Facts)
		if err := marks.Save(tx, &mark{ID: name.markID(e), ExpiresAt: tx.Now.Add(memory)}); err != nil {
			return err
		}
	}
	return nil
}
