package records

import (
	"context"
	"slices"

	"laurel/ports"
)

// A scan holds one batch of documents at a time.
const (
	scanRows  = 2000
	scanBytes = 4 << 20
)

// Each visits the stored documents that meet the conditions, by id. It is for
// sets that have no bound, and knows nothing of a step's own writes.
func (c *Collection[T]) Each(tx *Tx, visit func(T) error, where ...ports.Condition) error {
	return tx.db.scan(tx.ctx, c.Name, where, func(doc ports.Document) error {
		value, err := c.decode(doc.ID, doc.Body)
		if err != nil {
			return err
		}
		return visit(value)
	})
}

// Matching is Each for the ids alone.
func (c *Collection[T]) Matching(tx *Tx, where ...ports.Condition) (ids []int64, err error) {
	err = tx.db.scan(tx.ctx, c.Name, where, func(doc ports.Document) error {
		ids = append(ids, doc.ID)
		return nil
	})
	return ids, err
}

func (db *DB) scan(ctx context.Context, collection string, where []ports.Condition, visit func(ports.Document) error) error {
	query := ports.Query{Where: where, Limit: scanRows, MaxBytes: scanBytes}
	for {
		batch, err := db.store.Find(ctx, collection, query)
		if err != nil {
			return err
		}
		for _, doc := range batch {
			if err := visit(doc); err != nil {
				return err
			}
		}
		if len(batch) < scanRows && sizeOf(batch) <= scanBytes {
			return nil
		}
		query.Where = append(slices.Clip(where), ports.AtLeast("id", batch[len(batch)-1].ID+1))
	}
}
