package mongodb

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"sync"
	"sync/atomic"
	"time"

	"go.mongodb.org/mongo-driver/v2/bson"
	"golang.org/x/sync/semaphore"

	"laurel/ports"
)

// The two claims.
const (
	leaseClaim = "lease"
	writeClaim = "write"
)

const allReaders = math.MaxInt64

// single is the mode of a server without transactions.
//
// Whoever writes holds the write claim, so a command can run beside the serving
// process. A commit is promised once it is recorded in that claim: if its writer
// fails, whoever takes the claim over finishes it. Readers are kept from half a
// commit by a lock in memory, which is why the lease allows one process to serve.
type single struct {
	store  *Store
	claims *claims
	// turn is held by the goroutine that has or awaits the write claim.
	turn *semaphore.Weighted
	// view is shared by readers, and held whole while documents change.
	view *semaphore.Weighted
	// halfApplied says that a commit of this process may have stopped midway.
	halfApplied atomic.Bool
	// leaseLost says that another process took the lease while this one stalled.
	leaseLost atomic.Bool

	stop    context.CancelFunc
	running sync.WaitGroup
}

func newSingle(store *Store) *single {
	return &single{
		store: store, claims: newClaims(store.db), stop: func() {},
		turn: semaphore.NewWeighted(1), view: semaphore.NewWeighted(allReaders),
	}
}

func (s *single) start(ctx context.Context, serving bool) error {
	if err := s.claims.beat(ctx); err != nil {
		return err
	}
	background, stop := context.WithCancel(context.WithoutCancel(ctx))
	s.stop = stop
	s.repeat(background, s.claims.beat)
	if serving {
		if err := s.takeLease(ctx); err != nil {
			return err
		}
		s.repeat(background, s.keepLease)
	}
	// With no commit pending, any part is of one that was never promised.
	return s.exclusively(ctx, func(*claim) error {
		_, err := s.claims.parts.DeleteMany(ctx, bson.D{})
		return err
	})
}

func (s *single) repeat(ctx context.Context, chore func(context.Context) error) {
	s.running.Go(func() {
		for pause(ctx, beatEvery) == nil {
			_ = s.store.run(ctx, chore) // requests report an outage; this only tries again
		}
	})
}

func (s *single) close(ctx context.Context) {
	s.stop()
	s.running.Wait()
	s.claims.leave(ctx)
}

func (s *single) read(ctx context.Context, query func(context.Context) error) error {
	for {
		if err := s.requireLease(); err != nil {
			return err
		}
		if err := s.view.Acquire(ctx, 1); err != nil {
			return err
		}
		if !s.halfApplied.Load() {
			defer s.view.Release(1)
			return query(ctx)
		}
		s.view.Release(1)
		if err := s.finishPending(ctx); err != nil {
			return err
		}
	}
}

func (s *single) freeze(ctx context.Context, queries func(context.Context) error) error {
	return s.exclusively(ctx, func(*claim) error { return queries(ctx) })
}

// increment needs the claim because FerretDB loses updates that race.
func (s *single) increment(ctx context.Context, update func(context.Context) error) error {
	return s.exclusively(ctx, func(*claim) error { return update(ctx) })
}

func (s *single) commit(ctx context.Context, writes []write) error {
	// A caller who hangs up must not leave locks behind on the server.
	return s.store.run(context.WithoutCancel(ctx), func(ctx context.Context) error {
		return s.exclusively(ctx, func(held *claim) error {
			p, err := s.store.plan(ctx, writes)
			if err != nil {
				return err
			}
			if p.refusals[0] != nil {
				return p.refusals[0]
			}
			return s.withoutReaders(ctx, func() error { return s.write(ctx, held, p.changes) })
		})
	})
}

// write leaves the outcome open if it fails, since the record may have been made.
func (s *single) write(ctx context.Context, held *claim, changes []change) error {
	err := s.claims.record(ctx, held, changes)
	if err == nil {
		err = s.store.apply(ctx, changes)
	}
	if err != nil {
		return fmt.Errorf("%w: %w", ports.ErrUnconfirmed, err)
	}
	return nil
}

func (s *single) ping(ctx context.Context) error { return s.read(ctx, s.store.ping) }

func (*single) prepare(context.Context, []string) error { return nil }

func (s *single) size(ctx context.Context, collection string) (int64, error) {
	return s.store.countIDs(ctx, collection)
}

// finishPending finishes the pending commit, if there is one.
func (s *single) finishPending(ctx context.Context) error {
	return s.exclusively(ctx, func(*claim) error { return nil })
}

// withoutReaders changes documents while no reader looks. If that fails, none does
// until the commit is finished.
func (s *single) withoutReaders(ctx context.Context, change func() error) error {
	if err := s.view.Acquire(ctx, allReaders); err != nil {
		return err
	}
	defer s.view.Release(allReaders)
	err := change()
	s.halfApplied.Store(err != nil)
	return err
}

// exclusively does work while nothing else writes and no commit is pending.
func (s *single) exclusively(ctx context.Context, work func(*claim) error) error {
	if err := s.requireLease(); err != nil {
		return err
	}
	deadline := time.Now().Add(maxWriteWait)
	waiting, cancel := context.WithDeadline(ctx, deadline)
	defer cancel()
	if err := s.turn.Acquire(waiting, 1); err != nil {
		return err
	}
	defer s.turn.Release(1)
	held, err := s.takeWriteClaim(ctx, deadline)
	if err != nil {
		return err
	}
	s.halfApplied.Store(false)
	err = work(held)
	if !s.halfApplied.Load() {
		_ = s.claims.release(ctx, held) // the work stands, and the next writer clears the claim
	}
	return err
}

func (s *single) takeWriteClaim(ctx context.Context, deadline time.Time) (*claim, error) {
	for {
		held, rival, err := s.claims.try(ctx, writeClaim)
		switch {
		case err != nil:
			return nil, err
		case rival == nil && held.Pending == nil:
			return held, nil
		case rival == nil:
			err = s.finish(ctx, held)
		case time.Now().After(deadline):
			err = fmt.Errorf("%w: process %d on %s keeps others from writing", ports.ErrUnavailable, rival.PID, rival.Host)
		default:
			err = pause(ctx, time.Millisecond+rand.N(20*time.Millisecond))
		}
		if err != nil {
			return nil, err
		}
	}
}

func (s *single) finish(ctx context.Context, held *claim) error {
	changes, err := s.claims.recorded(ctx, held)
	if err != nil {
		return err
	}
	if err := s.withoutReaders(ctx, func() error { return s.store.reapply(ctx, changes) }); err != nil {
		return fmt.Errorf("finishing a pending commit: %w", err)
	}
	return s.claims.release(ctx, held)
}
