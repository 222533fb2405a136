package records

import (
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
			for i := 0; i < len(page) && err == nil; i++ {
				err = c.Delete(tx, *c.ID(&page[i]))
			}
			return err
		})
	}
	return err
}
