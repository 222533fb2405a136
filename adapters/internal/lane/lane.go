// Package lane bounds heavy work: so many run at once, so many wait, and the
// rest are refused at once.
package lane

import (
	"context"
	"fmt"
	"runtime"
	"sync/atomic"

	"laurel/ports"
)

// Lane is the way in to one kind of work.
type Lane struct {
	what     string
	slots    chan struct{}
	capacity int64
	present  atomic.Int64
}

// New returns a lane in which width run at once, out of capacity in all. The log
// names them by what, a plural.
func New(what string, width, capacity int) *Lane {
	return &Lane{what: what, slots: make(chan struct{}, width), capacity: int64(capacity)}
}

// HalfOfCores is a width that leaves the processor to other requests too.
func HalfOfCores() int { return max(1, runtime.GOMAXPROCS(0)/2) }

// Do runs work in its turn. A full lane is ports.ErrUnavailable.
func (l *Lane) Do(ctx context.Context, work func() error) error {
	defer l.present.Add(-1)
	if l.present.Add(1) > l.capacity {
		return fmt.Errorf("%w: more than %d %s wait", ports.ErrUnavailable, l.capacity, l.what)
	}
	select {
	case l.slots <- struct{}{}:
		defer func() { <-l.slots }()
		return work()
	case <-ctx.Done():
		return ctx.Err()
	}
}
