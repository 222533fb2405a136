package records

import "laurel/core/internal/events"

// Tell records an event for a user. It is stored by the step's own commit, so
// nobody hears of a change that was not made, or misses one that was.
func (tx *Tx) Tell(userID int64, kind *events.Kind, facts events.Facts) {
	if tx.entries == nil {
		panic("records: a view cannot tell")
	}
	tx.told = append(tx.told, events.Event{UserID: userID, Kind: kind, Facts: facts})
}

// OnEvents names, while services are being built, what stores a step's events.
// It runs within the step, just before the commit.
func (db *DB) OnEvents(store func(*Tx, []events.Event) error) { db.storeEvents = store }

func (tx *Tx) storeEvents() error {
	if len(tx.told) == 0 || tx.db.storeEvents == nil {
		return nil
	}
	return tx.db.storeEvents(tx, tx.told)
}
