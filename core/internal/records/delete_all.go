package records

import (
	"cmp"
	"context"

	"laurel/core/access"
	"laurel/ports"
)

const deletePage = 200

// DeleteAll deletes the documents that meet the conditions, a page in each commit.
// If it is cut short, calling it again deletes the rest.
func (c *Collection[T]) DeleteAll(ctx context.Context, db *DB, actor access.Actor, where ...ports.Condition) (err error) {
	for more := true; more && err == nil; {
		err = db.Run(ctx, actor, func(tx *Tx) error {
			page, err := c.Find(tx, ports.Query{Where: where, Limit: deletePage, MaxBytes: scanBytes})
			more = len(page) > 0
			return cmp.Or(err, c.deleteEach(tx, page))
		})
	}
	return err
}

// DeleteWhere deletes, within a step, the stored documents that meet the conditions.
func (c *Collection[T]) DeleteWhere(tx *Tx, where ...ports.Condition) error {
	values, err := c.All(tx, where...)
	if err != nil {
		return err
	}
	return c.deleteEach(tx, values)
}

func (c *Collection[T]) deleteEach(tx *Tx, values []T) error {
	for i := range values {
		if err := c.Delete(tx, *c.ID(&values[i])); err != nil {
			return err
		}
	}
	return nil
}
