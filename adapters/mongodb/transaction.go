package mongodb

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"time"

	"go.mongodb.org/mongo-driver/v2/mongo"
	"go.mongodb.org/mongo-driver/v2/mongo/options"
	"go.mongodb.org/mongo-driver/v2/mongo/readconcern"

	"laurel/ports"
)

// The labels with which a server asks for a transaction, or its commit, again.
const (
	transient     = "TransientTransactionError"
	unknownResult = "UnknownTransactionCommitResult"
)

// The codes of a transaction that the server has ended.
const (
	noSuchTransaction = 251
	exceededLifetime  = 290
	tooLargeForCache  = 388
)

const (
	maxAttempts = 100
	maxBackoff  = 200 * time.Millisecond
	// abortTimeout is short because the server also aborts what is left open.
	abortTimeout = time.Second
	// usualLifetime is the default of the server's transactionLifetimeLimitSeconds.
	usualLifetime = time.Minute
)

// transact makes one attempt at a transaction; work says how many documents it
// wrote, and for none it is aborted. The driver's WithTransaction would commit and
// retry for two minutes, whatever becomes of the context.
func (r *replicated) transact(ctx context.Context, work func(context.Context) (written int, err error)) error {
	if err := r.majority.require(); err != nil {
		return err
	}
	session, err := r.store.db.Client().StartSession()
	if err != nil {
		return err
	}
	defer func() {
		ctx, cancel := context.WithTimeout(ctx, abortTimeout)
		defer cancel()
		session.EndSession(ctx) // which aborts a transaction that is still open
	}()
	if err := session.StartTransaction(options.Transaction().SetReadConcern(readconcern.Snapshot())); err != nil {
		return err
	}
	began := time.Now()
	written, err := work(mongo.NewSessionContext(ctx, session))
	if err == nil && written > 0 {
		err = r.confirm(ctx, session, written)
	}
	return explainLimit(err, time.Since(began))
}

// confirm commits. Only the server's word that it undid the transaction makes a failure certain.
func (r *replicated) confirm(ctx context.Context, session *mongo.Session, written int) error {
	err := r.majority.await(ctx, written, func(ctx context.Context) error {
		return retry(ctx, func() (again bool, err error) {
			err = session.CommitTransaction(ctx)
			return hasLabel(err, unknownResult) && !mongo.IsTimeout(err), err
		})
	})
	undone := !hasLabel(err, unknownResult) && (hasLabel(err, transient) || hasCode(err, exceededLifetime, tooLargeForCache))
	if err == nil || undone {
		return err
	}
	return fmt.Errorf("%w: %w", ports.ErrUnconfirmed, err)
}

// explainLimit tells an operator what to do about a transaction that would fail again.
func explainLimit(err error, took time.Duration) error {
	switch {
	case errors.Is(err, ports.ErrUnconfirmed):
		return err
	case hasCode(err, tooLargeForCache):
		return fmt.Errorf("%w: it does not fit in MongoDB's cache; give mongod more memory or raise its --wiredTigerCacheSizeGB, "+
			"or make the change in parts: %w", ports.ErrCommitTooLarge, err)
	case hasCode(err, exceededLifetime), hasCode(err, noSuchTransaction) && took >= usualLifetime:
		return fmt.Errorf("%w: MongoDB ended it after %v; raise the server's parameter transactionLifetimeLimitSeconds, "+
			"or make the change in parts: %w", ports.ErrCommitTooLarge, took.Round(time.Second), err)
	}
	return err
}

func isTransient(err error) bool {
	return hasLabel(err, transient) && !errors.Is(err, ports.ErrCommitTooLarge) && !errors.Is(err, ports.ErrUnconfirmed)
}

// retry begins no further attempt once the context has ended.
func retry(ctx context.Context, try func() (again bool, err error)) error {
	for attempt := 1; ; attempt++ {
		again, err := try()
		if !again {
			return err
		}
		if attempt == maxAttempts || pause(ctx, rand.N(min(maxBackoff, time.Duration(attempt)*5*time.Millisecond))) != nil || ctx.Err() != nil {
			return fmt.Errorf("giving up after attempt %d: %w", attempt, err)
		}
	}
}

func hasLabel(err error, label string) bool {
	labelled, ok := errors.AsType[mongo.LabeledError](err)
	return ok && labelled.HasErrorLabel(label)
}
