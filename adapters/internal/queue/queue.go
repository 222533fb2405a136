// Package queue bounds heavy work: so many run at once, so many wait, and the
// rest are refused at once.
package queue

import (
	"context"
	"fmt"
	"runtime"
	"sync/atomic"

	"laurel/ports"
)

// Queue is the way in to one kind of work.
type Queue struct {
	what     string
	slots    chan struct{}
	capacity int64
	present  atomic.Int64
}

// New returns a queue in which width run at once, out of capacity in all. The log
// names them by what, a plural.
func New(what string, width, capacity int) *Queue {
	return &Queue{what: what, slots: make(chan struct{}, width), capacity: int64(capacity)}
}

// cores is read once, since a rush of sign-ins raises GOMAXPROCS.
var cores = runtime.GOMAXPROCS(0)

// Cores is a width that takes the whole processor.
func Cores() int { return cores }

// HalfOfCores is a width that leaves the processor to other requests too.
func HalfOfCores() int { return max(1, cores/2) }

// Do runs work in its turn. A full queue is ports.ErrUnavailable.
func (q *Queue) Do(ctx context.Context, work func() error) error {
	defer q.present.Add(-1)
	if q.present.Add(1) > q.capacity {
		return fmt.Errorf("%w: more than %d %s wait", ports.ErrUnavailable, q.capacity, q.what)
	}
	select {
	case q.slots <- struct{}{}:
		defer func() { <-q.slots }()
		return work()
	case <-ctx.Done():
		return ctx.Err()
	}
}
