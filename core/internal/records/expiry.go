package records

import (
	"context"

	"laurel/core/access"
	"laurel/ports"
)

const expiryPage = 50

// DropExpired deletes the documents that have expired, and returns how many.
func (db *DB) DropExpired(ctx context.Context) (int, error) {
	total := 0
	for _, collection := range db.declared {
		for dropped := expiryPage; dropped == expiryPage; total += dropped {
			err := db.Run(ctx, access.Operator(), func(tx *Tx) (err error) {
				dropped, err = collection.dropExpired(tx, expiryPage)
				return err
			})
			if err != nil {
				return total, err
			}
		}
	}
	return total, nil
}

func (c *Collection[T]) dropExpired(tx *Tx, limit int) (int, error) {
	if !c.Expires {
		return 0, nil
	}
	expired, err := c.Find(tx, ports.Query{Where: []ports.Condition{ports.AtMost("expires_at", int64(tx.Now)-1)}, Limit: limit})
	if err != nil {
		return 0, err
	}
	return len(expired), c.deleteEach(tx, expired)
}
