package sqlite

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"

	"laurel/ports"
)

const (
	// maxGroup bounds how long the first commit of a group waits for the rest.
	maxGroup    = 256
	smallCommit = 32
)

// writer owns the only connection that writes.
type writer struct {
	pool    *pool
	memory  *memory
	jobs    chan *job
	closing chan struct{}
	done    chan struct{}
}

// job is work that takes effect wholly or not at all.
type job struct {
	run func(ctx context.Context, conn *pool) error
	// writes are all the documents that run changes.
	writes []ports.Write
	// changesFile says that run, if it succeeds, is sure to change something.
	changesFile bool
	outcome     chan error
}

func startWriter(conn *pool, known *memory) *writer {
	w := &writer{pool: conn, memory: known, jobs: make(chan *job), closing: make(chan struct{}), done: make(chan struct{})}
	go w.loop()
	return w
}

// submit returns once the work is on disk. A job that was taken is seen through
// even if ctx ends, so that the caller learns what became of it.
func (w *writer) submit(ctx context.Context, j job) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	j.outcome = make(chan error, 1)
	select {
	case w.jobs <- &j:
		return classify(<-j.outcome)
	case <-w.closing:
		return fmt.Errorf("sqlite: %w: the store is closed", ports.ErrUnavailable)
	case <-ctx.Done():
		return ctx.Err()
	}
}

func (w *writer) stop() {
	close(w.closing)
	<-w.done
}

func (w *writer) loop() {
	defer close(w.done)
	for {
		select {
		case first := <-w.jobs:
			group := w.gather(first)
			for i, outcome := range w.outcomesOf(context.Background(), group) {
				group[i].outcome <- outcome
			}
		case <-w.closing:
			return
		}
	}
}

// gather takes the jobs that queued up during the last sync. It waits for none, but
// lets requests that are ready to run go first, since they may have more.
func (w *writer) gather(first *job) []*job {
	group := []*job{first}
	runtime.Gosched()
	for len(group) < maxGroup {
		select {
		case next := <-w.jobs:
			group = append(group, next)
		default:
			return group
		}
	}
	return group
}

func (w *writer) outcomesOf(ctx context.Context, group []*job) []error {
	outcomes, err := w.transact(ctx, group)
	if err != nil {
		return slices.Repeat([]error{err}, len(group))
	}
	return outcomes
}

// transact runs the group in one transaction. It returns each job's own
// outcome, or an error that undid them all.
func (w *writer) transact(ctx context.Context, group []*job) (outcomes []error, err error) {
	outcomes = make([]error, len(group))
	if _, err := w.pool.exec(ctx, "BEGIN IMMEDIATE"); err != nil {
		return outcomes, err
	}
	defer func() {
		if err != nil {
			// This fails only when SQLite has rolled back by itself, as on a full disk.
			_, _ = w.pool.exec(ctx, "ROLLBACK")
		}
	}()
	if len(group) == 1 {
		if err := group[0].run(ctx, w.pool); err != nil {
			return outcomes, err
		}
		return outcomes, w.end(ctx, group, outcomes)
	}
	if writes := together(group); writes != nil {
		refusal, err := w.attempt(ctx, func(ctx context.Context, conn *pool) error { return applyMerged(ctx, conn, writes) })
		if err != nil {
			return outcomes, err
		}
		if refusal == nil {
			return outcomes, w.end(ctx, group, outcomes)
		}
	}
	for i, j := range group {
		if outcomes[i], err = w.attempt(ctx, j.run); err != nil {
			return outcomes, err
		}
	}
	return outcomes, w.end(ctx, group, outcomes)
}

// together returns all of a group's writes if it has only small commits. Those are tried as
// one first, which takes half as many statements, and one by one only if any is refused.
func together(group []*job) (writes []ports.Write) {
	for _, j := range group {
		if len(j.writes) == 0 || len(j.writes) > smallCommit {
			return nil
		}
		writes = append(writes, j.writes...)
	}
	return writes
}

// attempt undoes the work if it fails. An err leaves the whole transaction of no use.
func (w *writer) attempt(ctx context.Context, run func(context.Context, *pool) error) (failure, err error) {
	if _, err := w.pool.exec(ctx, "SAVEPOINT job"); err != nil {
		return nil, err
	}
	if failure = run(ctx, w.pool); failure != nil {
		if _, err := w.pool.exec(ctx, "ROLLBACK TO job"); err != nil {
			return nil, errors.Join(failure, err)
		}
	}
	_, err = w.pool.exec(ctx, "RELEASE job")
	return failure, err
}

// end commits the jobs that succeeded, and tells memory what they wrote.
func (w *writer) end(ctx context.Context, group []*job, outcomes []error) error {
	var writes []ports.Write
	statement, changesFile := "ROLLBACK", false
	for i, j := range group {
		if outcomes[i] == nil {
			statement, writes, changesFile = "COMMIT", append(writes, j.writes...), changesFile || j.changesFile
		}
	}
	return w.memory.commit(writes, changesFile, func() error {
		_, err := w.pool.exec(ctx, statement)
		return err
	})
}
