// Package mongodb implements ports.Store on MongoDB, as native documents in a
// collection for each kind.
//
// Every commit is planned against the documents as they are (plan.go) and then
// written out (apply.go). Only what makes those two one atomic step depends on
// the server: a transaction on a replica set (replicated.go), and elsewhere a
// lock with a record of the pending commit (single.go).
package mongodb

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"

	"go.mongodb.org/mongo-driver/v2/mongo"
	"go.mongodb.org/mongo-driver/v2/mongo/options"
	"go.mongodb.org/mongo-driver/v2/mongo/readconcern"
	"go.mongodb.org/mongo-driver/v2/mongo/readpref"
	"go.mongodb.org/mongo-driver/v2/mongo/writeconcern"

	"laurel/adapters/internal/watchdog"
	"laurel/ports"
)

const (
	// connectTimeout allows for a server that starts together with Laurel.
	connectTimeout = 10 * time.Second
	closeTimeout   = 2 * time.Second
	// maxWriteWait is how long a write waits for its turn, as during a backup or an import.
	maxWriteWait = time.Minute
)

// Store is a ports.Store.
type Store struct {
	db       *mongo.Database
	server   server
	mode     mode
	watchdog *watchdog.Watchdog

	mu      sync.RWMutex
	uniques map[string][][]string // collection → the fields of each unique index
}

// mode is how operations are kept whole and apart.
type mode interface {
	// read runs one query that sees no part of an unfinished commit.
	read(ctx context.Context, query func(context.Context) error) error
	// freeze runs many queries that all see the same moment.
	freeze(ctx context.Context, queries func(context.Context) error) error
	// increment runs one update, atomically.
	increment(ctx context.Context, update func(context.Context) error) error
	// commit makes its own calls to Store.run, as it alone knows which a caller may end.
	commit(ctx context.Context, writes []write) error
	// prepare comes before the collections and their indexes are created.
	prepare(ctx context.Context, collections []string) error
	// size is the query for the number of a collection's documents.
	size(ctx context.Context, collection string) (int64, error)
	ping(ctx context.Context) error
	close(ctx context.Context)
}

// Options say what the process opens the store for.
type Options struct {
	// Serving is set by a process that answers users or replaces all data. On a
	// server without transactions it takes the lease, of which there is one.
	Serving bool
}

// Open connects, and finishes the commit that a crash may have left pending.
func Open(ctx context.Context, address Address, o Options) (*Store, error) {
	// The guarantees of the port rest on these, so the address cannot weaken them.
	durable := writeconcern.Majority()
	durable.Journal = new(true)
	client, err := mongo.Connect(options.Client().SetAppName("laurel").ApplyURI(address.uri).
		SetReadPreference(readpref.Primary()).SetWriteConcern(durable))
	if err != nil {
		return nil, fmt.Errorf("mongodb: %s: %w", address, err)
	}
	s := &Store{db: client.Database(address.database), uniques: map[string][][]string{}}
	s.watchdog = watchdog.New(s.ping)
	if err := s.start(ctx, o); err != nil {
		return nil, errors.Join(fmt.Errorf("mongodb: %s: %w", address, err), s.Close())
	}
	return s, nil
}

func (s *Store) start(ctx context.Context, o Options) (err error) {
	connecting, cancel := context.WithTimeout(ctx, connectTimeout)
	defer cancel()
	if s.server, err = identify(connecting, s.db); err != nil {
		return classify(err)
	}
	if s.server.transactions {
		s.db = s.db.Client().Database(s.db.Name(), options.Database().SetReadConcern(readconcern.Snapshot()))
		s.mode = newReplicated(s)
		return nil
	}
	single := newSingle(s)
	s.mode = single
	return s.run(ctx, func(ctx context.Context) error { return single.start(ctx, o.Serving) })
}

// String names the server and says how many instances it allows.
func (s *Store) String() string {
	if s.server.transactions {
		return s.server.version + " with transactions, for any number of instances"
	}
	return s.server.version + " without transactions, for a single instance"
}

// Ping implements ports.Store.
func (s *Store) Ping(ctx context.Context) error {
	return s.run(ctx, s.mode.ping)
}

func (s *Store) ping(ctx context.Context) error {
	return s.db.Client().Ping(ctx, nil)
}

// Close gives up the lease and disconnects.
func (s *Store) Close() error {
	ctx, cancel := context.WithTimeout(context.Background(), closeTimeout)
	defer cancel()
	if s.mode != nil {
		s.mode.close(ctx)
	}
	if err := s.db.Client().Disconnect(ctx); !errors.Is(err, mongo.ErrClientDisconnected) {
		return err
	}
	return nil
}

// run makes a call to the server, for as long as that answers.
func (s *Store) run(ctx context.Context, call func(context.Context) error) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	var own error
	err := s.watchdog.Run(ctx, func(ctx context.Context) error {
		own = call(ctx)
		return own
	})
	if errors.Is(own, ports.ErrUnconfirmed) || errors.Is(own, ports.ErrCommitTooLarge) {
		return own // the watchdog would tell only why the call ended
	}
	return classify(err)
}

// passingCodes are the refusals of a server that is shutting down, is not the
// primary, is out of time, cannot reach a majority, or has a full cache or disk.
var passingCodes = []int{50, 64, 91, 189, 246, 262, 365, 10107, 11600, 11602, 13435, 13436, 14031}

// classify marks the failures that lie with the server or the way to it.
func classify(err error) error {
	if err == nil || errors.Is(err, ports.ErrUnavailable) || errors.Is(err, context.Canceled) || errors.Is(err, errDamaged) ||
		errors.Is(err, errLeased) || errors.As(err, new(*ports.StaleError)) || errors.As(err, new(*ports.DuplicateError)) {
		return err
	}
	if errors.As(err, new(mongo.ServerError)) && !mongo.IsNetworkError(err) && !hasLabel(err, transient) && !hasCode(err, passingCodes...) {
		return err
	}
	return fmt.Errorf("%w: %w", ports.ErrUnavailable, err)
}

func hasCode(err error, codes ...int) bool {
	refusal, answered := errors.AsType[mongo.ServerError](err)
	return answered && slices.ContainsFunc(codes, refusal.HasErrorCode)
}

// pause waits, unless the context ends first.
func pause(ctx context.Context, wait time.Duration) error {
	select {
	case <-time.After(wait):
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}
