package keyed

import "context"

// Turn lets one caller at a time do work that holds much memory. The zero value is ready.
type Turn struct{ locks Locks[struct{}] }

// Take waits for the turn, or for the context to end.
func (t *Turn) Take(ctx context.Context) (end func(), err error) {
	return t.locks.Lock(ctx, struct{}{})
}
