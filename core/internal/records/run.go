package records

import (
	"cmp"
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"time"

	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/request"
	"laurel/ports"
)

const (
	maxAttempts = 50
	maxBackoff  = 100 * time.Millisecond
)

// Run makes a change: it runs the step and commits its writes, again and again
// while they are stale.
//
// Steps that clash over a document then queue for it, so a crowd in one process
// needs about two attempts each. Between processes, jitter settles it.
func (db *DB) Run(ctx context.Context, actor access.Actor, step func(*Tx) error) error {
	var contested []key
	for attempt := range maxAttempts {
		err := db.attempt(ctx, actor, contested, step)
		stale, ok := errors.AsType[*ports.StaleError](err)
		if !ok {
			return err
		}
		clash := key{stale.Collection, stale.ID}
		if at, known := slices.BinarySearchFunc(contested, clash, key.compare); !known {
			contested = slices.Insert(contested, at, clash)
			continue
		}
		select {
		case <-time.After(rand.N(min(maxBackoff, time.Duration(attempt)*2*time.Millisecond))):
		case <-ctx.Done():
			return ctx.Err()
		}
	}
	return fault.ErrUnavailable.Because(
		"Too many changes to the same record at once. Nothing was changed; try again.",
		"同一记录的并发修改过多，本次未做任何更改，请重试。").After(time.Second)
}

// attempt takes the turns of the contested documents, in order, so that two
// attempts never wait for each other.
func (db *DB) attempt(ctx context.Context, actor access.Actor, contested []key, step func(*Tx) error) error {
	for _, k := range contested {
		unlock, err := db.turns.Lock(ctx, k)
		if err != nil {
			return err
		}
		defer unlock()
	}

	tx := db.begin(ctx, actor)
	if err := step(tx); err != nil {
		return tx.confirmRefusal(err)
	}
	if check := request.TermsOf(ctx).Check; check != nil {
		if err := check(ctx); err != nil {
			return err
		}
	}
	if err := tx.addRecords(); err != nil {
		return err
	}
	release, err := tx.countCharges(len(contested) > 0)
	defer release()
	if err != nil {
		return tx.confirmRefusal(err)
	}
	writes := tx.writes()
	if len(writes) == 0 {
		return nil
	}
	if len(contested) == 0 {
		// Newcomers go to the back of a queue, or its head could lose for ever.
		for _, write := range writes {
			if err := db.turns.Yield(ctx, key{write.Collection, write.ID}); err != nil {
				return err
			}
		}
	}

	err = db.store.Commit(ctx, writes)
	if duplicate, ok := errors.AsType[*ports.DuplicateError](err); ok {
		return db.collection(duplicate.Collection).duplicate(duplicate.Fields)
	}
	return err
}

// confirmRefusal makes a refusal stale if it may rest on reads from both sides of
// another step's commit.
func (tx *Tx) confirmRefusal(err error) error {
	if _, refused := errors.AsType[*fault.Error](err); refused {
		return cmp.Or(tx.confirmReads(), err)
	}
	return err
}
