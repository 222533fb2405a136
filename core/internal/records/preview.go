package records

import (
	"context"
	"errors"

	"laurel/core/access"
	"laurel/core/request"
)

var errPreviewed = errors.New("records: a preview is not committed")

// Preview makes a change up to its commit, and returns what would refuse it.
func Preview(ctx context.Context, change func(context.Context) error) error {
	err := change(request.With(ctx, request.Terms{Check: func(context.Context) error { return errPreviewed }}))
	if errors.Is(err, errPreviewed) {
		return nil
	}
	return err
}

// DoOrPreview is Do, but a dry run drops the step's writes.
func DoOrPreview[T any](ctx context.Context, db *DB, actor access.Actor, dryRun bool, step func(*Tx) (T, error)) (result T, err error) {
	if !dryRun {
		return Do(ctx, db, actor, step)
	}
	err = Preview(ctx, func(ctx context.Context) error {
		return db.Run(ctx, actor, func(tx *Tx) (err error) {
			result, err = step(tx)
			return err
		})
	})
	return result, err
}
