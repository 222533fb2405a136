package mongodb

import (
	"context"
	"slices"
	"sync"

	"laurel/ports"
)

// These bound how long a small commit can take for sharing a transaction. A commit
// that is larger has one to itself.
const (
	maxGroupWrites = 2000
	maxGroupBytes  = 4 << 20
)

// queue decides when the commits of a process run, and which run together.
//
// Two transactions that write one document abort each other, and a hold is a
// write. So a commit waits while a transaction has one of its documents, and
// otherwise starts at once. Those whose wait ends together share a transaction,
// in which any number may hold the same document.
type queue struct {
	// transact returns an error for each commit, or one that failed them all.
	transact func(commits [][]write) (refusals []error, err error)

	mu       sync.Mutex
	arrivals int64
	waiting  []*waiter
	inUse    map[address]use
	// reserved has the documents of waiters that later commits keep overtaking. Other
	// waiters keep nobody from anything.
	reserved map[address]bool
}

type waiter struct {
	writes  []write
	bytes   int
	alone   bool
	arrival int64
	done    chan outcome
}

type outcome struct {
	err error
	// shared says that err failed several commits, and may be the fault of another.
	shared bool
}

// group is the commits of one transaction, in their order of arrival.
type group struct {
	members       []*waiter
	writes, bytes int
}

type use struct {
	by   *group
	kind ports.WriteKind
}

func newQueue(transact func([][]write) ([]error, error)) *queue {
	return &queue{transact: transact, inUse: map[address]use{}, reserved: map[address]bool{}}
}

// submit makes one attempt at a commit. Once that has begun it is seen through
// even if ctx ends, so that the caller learns what became of it.
func (q *queue) submit(ctx context.Context, writes []write, alone bool) outcome {
	w := &waiter{writes: writes, done: make(chan outcome, 1)}
	for _, write := range writes {
		w.bytes += len(write.document)
	}
	w.alone = alone || !new(group).hasRoomFor(w)
	q.join(w)
	select {
	case result := <-w.done:
		return result
	case <-ctx.Done():
		if q.leave(w) {
			return outcome{err: context.Cause(ctx)}
		}
		return <-w.done
	}
}

func (q *queue) join(w *waiter) {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.arrivals++
	w.arrival = q.arrivals
	q.admit([]*waiter{w})
}

// leave reports whether the commit was still waiting.
func (q *queue) leave(w *waiter) bool {
	q.mu.Lock()
	defer q.mu.Unlock()
	at := slices.Index(q.waiting, w)
	if at >= 0 {
		q.waiting = slices.Delete(q.waiting, at, at+1)
		q.admitWaiting()
	}
	return at >= 0
}

func (q *queue) admitWaiting() {
	waiting := q.waiting
	q.waiting = nil
	clear(q.reserved)
	q.admit(waiting)
}

// admit starts those of the commits that can start, and has the others wait.
func (q *queue) admit(waiters []*waiter) {
	var groups []*group
	open := new(group)
	for _, w := range waiters {
		g := open
		if w.alone || !open.hasRoomFor(w) {
			g = new(group)
		}
		if blocked, overtaken := q.obstacles(w, g); blocked {
			q.wait(w, overtaken)
			continue
		}
		if len(g.members) == 0 {
			groups = append(groups, g)
		}
		g.members, g.writes, g.bytes = append(g.members, w), g.writes+len(w.writes), g.bytes+w.bytes
		for _, write := range w.writes {
			q.inUse[write.address()] = use{by: g, kind: write.Kind}
		}
		if !w.alone {
			open = g
		}
	}
	for _, g := range groups {
		go q.run(g)
	}
}

func (g *group) hasRoomFor(w *waiter) bool {
	return g.writes+len(w.writes) <= maxGroupWrites && g.bytes+w.bytes <= maxGroupBytes
}

// obstacles tells whether anything keeps a commit from starting in a group, and
// whether that is only small commits that came after it.
func (q *queue) obstacles(w *waiter, g *group) (blocked, overtaken bool) {
	for _, write := range w.writes {
		switch used, busy := q.inUse[write.address()]; {
		case used.by == g && used.kind == ports.Hold && write.Kind == ports.Hold:
		case q.reserved[write.address()], busy && (used.by.members[0].arrival < w.arrival || used.by.members[0].alone):
			return true, false
		case busy:
			overtaken = true
		}
	}
	return overtaken, overtaken
}

func (q *queue) wait(w *waiter, reserve bool) {
	q.waiting = append(q.waiting, w)
	if reserve {
		for _, write := range w.writes {
			q.reserved[write.address()] = true
		}
	}
}

func (q *queue) run(g *group) {
	commits := make([][]write, len(g.members))
	for i, w := range g.members {
		commits[i] = w.writes
	}
	refusals, err := q.transact(commits)

	q.mu.Lock()
	defer q.mu.Unlock()
	for i, w := range g.members {
		for _, write := range w.writes {
			delete(q.inUse, write.address())
		}
		if err != nil {
			w.done <- outcome{err: err, shared: len(commits) > 1}
		} else {
			w.done <- outcome{err: refusals[i]}
		}
	}
	q.admitWaiting()
}
