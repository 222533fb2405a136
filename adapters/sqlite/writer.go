package sqlite

import (
	"context"
	"errors"
	"fmt"

	"laurel/ports"
)

// maxGroup bounds how long the first commit of a group waits for the rest.
const maxGroup = 256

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
			outcomes, err := w.transact(context.Background(), group)
			for i, j := range group {
				if err != nil {
					outcomes[i] = err
				}
				j.outcome <- outcomes[i]
			}
		case <-w.closing:
			return
		}
	}
}

// gather takes the jobs that queued up during the last sync, and waits for none.
func (w *writer) gather(first *job) []*job {
	group := []*job{first}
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
	for i, j := range group {
		if _, err := w.pool.exec(ctx, "SAVEPOINT job"); err != nil {
			return outcomes, err
		}
		if outcomes[i] = j.run(ctx, w.pool); outcomes[i] != nil {
			if _, err := w.pool.exec(ctx, "ROLLBACK TO job"); err != nil {
				return outcomes, errors.Join(outcomes[i], err)
			}
		}
		if _, err := w.pool.exec(ctx, "RELEASE job"); err != nil {
			return outcomes, err
		}
	}
	return outcomes, w.end(ctx, group, outcomes)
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
