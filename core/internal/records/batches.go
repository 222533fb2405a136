package records

import (
	"context"
	"slices"

	"laurel/core/access"
)

// ChangeEach runs a step for each item as the operator, with so many items in each commit.
func ChangeEach[T any](ctx context.Context, db *DB, items []T, perCommit int, step func(*Tx, T) error) error {
	return inBatches(ctx, db, items, perCommit, func(tx *Tx, batch []T) error {
		for _, item := range batch {
			if err := step(tx, item); err != nil {
				return err
			}
		}
		return nil
	})
}

func inBatches[T any](ctx context.Context, db *DB, items []T, perCommit int, step func(*Tx, []T) error) error {
	for batch := range slices.Chunk(items, perCommit) {
		if err := db.Run(ctx, access.Operator(), func(tx *Tx) error { return step(tx, batch) }); err != nil {
			return err
		}
	}
	return nil
}
