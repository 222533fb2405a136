package mongodb

import (
	"context"
	"errors"
	"fmt"
	"sync/atomic"

	"go.mongodb.org/mongo-driver/v2/mongo"
	"go.mongodb.org/mongo-driver/v2/mongo/options"

	"laurel/ports"
)

var errNoTurn = fmt.Errorf("%w: other commits have kept the same documents for %v", ports.ErrUnavailable, maxWriteWait)

// replicated is the mode of a replica set: a commit is in a majority transaction.
type replicated struct {
	store    *Store
	queue    *queue
	majority *majority
	// tallied is how many tallies this process has inserted.
	tallied atomic.Int64

	// open is the context of work that no one caller may end.
	open context.Context
	stop context.CancelFunc
}

func newReplicated(store *Store) *replicated {
	r := &replicated{store: store}
	r.open, r.stop = context.WithCancel(context.Background())
	r.queue, r.majority = newQueue(r.commitTogether), newMajority(r.open, store.db)
	return r
}

// read has nothing to add: each query has the read concern snapshot.
func (*replicated) read(ctx context.Context, query func(context.Context) error) error {
	return query(ctx)
}

func (r *replicated) increment(ctx context.Context, update func(context.Context) error) error {
	if err := r.majority.require(); err != nil {
		return err
	}
	return r.majority.await(ctx, 1, update)
}

func (r *replicated) ping(ctx context.Context) error {
	if err := r.store.ping(ctx); err != nil {
		return err
	}
	return r.majority.check(ctx)
}

func (r *replicated) close(context.Context) { r.stop() }

func (r *replicated) freeze(ctx context.Context, queries func(context.Context) error) error {
	return r.store.db.Client().UseSessionWithOptions(ctx, options.Session().SetSnapshot(true), queries)
}

// commit queues anew for each attempt, so that it is in nobody's way between them.
func (r *replicated) commit(ctx context.Context, writes []write) error {
	return r.store.run(ctx, func(ctx context.Context) error {
		ctx, cancel := context.WithTimeoutCause(ctx, maxWriteWait, errNoTurn)
		defer cancel()
		alone := false
		return retry(ctx, func() (again bool, err error) {
			result := r.queue.submit(ctx, writes, alone)
			// What the server objects to may be in another commit of the group.
			objection := !errors.Is(result.err, ports.ErrUnavailable) || errors.Is(result.err, ports.ErrCommitTooLarge)
			if result.shared && objection {
				alone = true
				return true, result.err
			}
			// A duplicate key is a rival that the plan's snapshot did not have yet.
			return isTransient(result.err) || mongo.IsDuplicateKeyError(result.err), result.err
		})
	})
}

// commitTogether makes one transaction of those commits that are not refused.
func (r *replicated) commitTogether(commits [][]write) ([]error, error) {
	var p planned
	work := func(ctx context.Context) (written int, err error) {
		if p, err = r.store.plan(ctx, commits...); err != nil {
			return 0, err
		}
		if err := r.store.apply(ctx, p.changes); err != nil {
			return 0, err
		}
		return len(p.changes), r.tally(ctx, p.changes)
	}
	err := r.store.run(r.open, func(ctx context.Context) error { return r.transact(ctx, work) })
	return p.refusals, err
}
