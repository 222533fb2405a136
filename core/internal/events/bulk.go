package events

import "context"

// Bulk holds, by user, the message that a bulk action has begun for them.
type Bulk map[int64]int64

type bulkKey struct{}

// InBulk returns a context for an action that takes several steps, one after
// another: all that they tell one user makes one message. The events of a single
// step always do.
func InBulk(ctx context.Context) context.Context {
	return context.WithValue(ctx, bulkKey{}, Bulk{})
}

// BulkOf returns the bulk action that the context belongs to, or nil.
func BulkOf(ctx context.Context) Bulk {
	bulk, _ := ctx.Value(bulkKey{}).(Bulk)
	return bulk
}
