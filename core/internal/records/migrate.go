package records

import (
	"context"

	"laurel/ports"
)

// rewriteBatch keeps a migration's commits small, whatever the documents' size.
const rewriteBatch = 50

// migration is one module's part in taking stored data to a format version.
type migration struct {
	version int
	run     func(context.Context, *DB) error
}

// Migrate registers, while services are being built, a step that takes stored
// data to a format version from the one before. Steps run in the order in which
// they were registered. One may be cut short, or run on two instances at once,
// so running it again must be safe.
func (db *DB) Migrate(version int, run func(context.Context, *DB) error) {
	db.migrations = append(db.migrations, migration{version: version, run: run})
}

func (db *DB) migrateTo(ctx context.Context, version int) error {
	for _, m := range db.migrations {
		if m.version != version {
			continue
		}
		if err := m.run(ctx, db); err != nil {
			return err
		}
	}
	return nil
}

// Rewriting returns a step for Migrate that stores what change makes of each
// document that meets the conditions. It reports whether it changed anything,
// and is called again within the commit for those where it did.
func (c *Collection[T]) Rewriting(change func(*T) bool, where ...ports.Condition) func(context.Context, *DB) error {
	return func(ctx context.Context, db *DB) error {
		var outdated []int64
		err := c.Each(db.View(ctx), func(value T) error {
			if change(&value) {
				outdated = append(outdated, *c.ID(&value))
			}
			return nil
		}, where...)
		if err != nil {
			return err
		}
		return inBatches(ctx, db, outdated, rewriteBatch, func(tx *Tx, ids []int64) error { return c.rewrite(tx, ids, change) })
	}
}

func (c *Collection[T]) rewrite(tx *Tx, ids []int64, change func(*T) bool) error {
	values, err := c.All(tx, ports.In("id", ids))
	for i := range values {
		if err == nil && change(&values[i]) {
			err = c.Update(tx, &values[i])
		}
	}
	return err
}
