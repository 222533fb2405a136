// Package records is the typed layer over ports.Store.
//
// A module declares its Collections, and changes them in a step that reads,
// decides and writes through a Tx. The step may run several times, so it must
// have no other effect. Its writes are committed together with their audit
// entries and its events, and only if what it relied on is unchanged:
//
//   - a document that it updates or deletes is as it was read;
//   - a document that it Holds, or newly refers to, is as it was read;
//   - a rule over many documents, such as a number of seats, holds if every step
//     that could break it first Locks the same document, and only then counts.
package records

import (
	"context"
	"time"

	"laurel/core/access"
	"laurel/core/internal/events"
	"laurel/core/internal/keyed"
	"laurel/core/scalar"
	"laurel/ports"
)

// DB is a store, its blobs, and the collections declared in them.
type DB struct {
	store     ports.Store
	blobs     ports.Blobs
	clock     ports.Clock
	passwords ports.Passwords

	declared   []Declared
	migrations []migration
	ids        idBlocks
	turns      keyed.Locks[key]
	sides      takenSides
	// quotaOf is nil where nobody has a quota.
	quotaOf func(tx *Tx, userID int64) (int64, error)
	// storeEvents is nil where nobody listens.
	storeEvents func(*Tx, []events.Event) error
}

// New returns a DB that is ready once all is declared and Open has returned.
func New(store ports.Store, blobs ports.Blobs, clock ports.Clock, passwords ports.Passwords) *DB {
	db := &DB{store: store, blobs: blobs, clock: clock, passwords: passwords}
	db.Declare(formats, AuditTrail, receipts, counters)
	db.Migrate(countedSince, startCounters)
	return db
}

// Declare adds a module's collections.
func (db *DB) Declare(collections ...Declared) {
	db.declared = append(db.declared, collections...)
}

// Open checks the format of the stored data, brings it up to date, and creates
// the collections and indexes that are missing.
func (db *DB) Open(ctx context.Context) error {
	return db.open(ctx, formatVersion)
}

func (db *DB) prepare(ctx context.Context, declared ...Declared) error {
	collections := make([]ports.Collection, len(declared))
	for i, collection := range declared {
		collections[i] = collection.layout()
	}
	return db.store.Prepare(ctx, collections)
}

// Now returns the present second.
func (db *DB) Now() scalar.Time {
	return scalar.At(db.clock.Now())
}

// View returns a Tx that can only read, and sees each commit as it lands.
func (db *DB) View(ctx context.Context) *Tx {
	return &Tx{ctx: ctx, db: db, Now: db.Now()}
}

func (db *DB) begin(ctx context.Context, actor access.Actor) *Tx {
	return &Tx{ctx: ctx, db: db, Now: db.Now(), actor: actor, entries: map[key]*entry{}}
}

func (db *DB) collection(name string) Declared {
	for _, collection := range db.declared {
		if collection.name() == name {
			return collection
		}
	}
	panic("records: collection " + name + " is not declared")
}

// Day is a unit for how long records last.
const Day = 24 * time.Hour
