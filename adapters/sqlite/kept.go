package sqlite

import (
	"context"
	"crypto/sha256"
	"fmt"
	"slices"
	"sync"
	"time"
)

const (
	answerBudget = 4 << 20
	// Looking at one written document again takes about recheckTime, and fewWrites
	// take no longer than any query.
	recheckTime = 5 * time.Microsecond
	fewWrites   = 32
)

// An answer is what a query found. After a write it is brought up to date from
// the written documents alone, in a time that does not grow with the collection.
type answer[Q any] interface {
	// build works it out from the whole collection.
	build(ctx context.Context, s *Store, question Q) error
	// update looks at the written documents again. It returns the ids of all that it
	// read, and false if that was not enough.
	update(ctx context.Context, s *Store, question Q, written []int64) (read []int64, enough bool, err error)
	bytes() int
}

// kept is an answer, with the position up to which it is right.
type kept[A any] struct {
	mu        sync.Mutex
	answer    A
	at        position
	buildTime time.Duration
}

// answers keeps those of one kind that were last asked for.
type answers[Q any, A answer[Q]] struct {
	blank func() A

	mu    sync.Mutex
	byKey recent[answerKey, *kept[A]]
}

type answerKey [sha256.Size]byte

func keyOf(text *sqlText) answerKey {
	return sha256.Sum256(fmt.Appendf(nil, "%s %#v", text.String(), text.args))
}

func newAnswers[Q any, A answer[Q]](budget int, blank func() A) *answers[Q, A] {
	return &answers[Q, A]{blank: blank, byKey: recent[answerKey, *kept[A]]{budget: budget}}
}

// use calls read with an answer that has every commit so far in it. Those who ask
// the same at once wait for one of them to work it out.
func (as *answers[Q, A]) use(ctx context.Context, s *Store, collection string, key answerKey, question Q, read func(A, position)) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	as.mu.Lock()
	k, found := as.byKey.get(key)
	if !found {
		k = &kept[A]{answer: as.blank()}
		as.byKey.put(key, k, 0)
	}
	as.mu.Unlock()

	k.mu.Lock()
	defer k.mu.Unlock()
	if now, written, known := s.memory.since(collection, k.at); !known || len(written) > 0 {
		k.at = position{} // a failure may leave it half done
		err := refresh(ctx, s, collection, k, question, now, written)
		as.mu.Lock()
		as.byKey.put(key, k, k.answer.bytes())
		as.mu.Unlock()
		if err != nil {
			return classify(err)
		}
	}
	read(k.answer, k.at)
	return nil
}

// refresh brings an answer to the position now, by the written ids if there are any.
func refresh[Q any, A answer[Q]](ctx context.Context, s *Store, collection string, k *kept[A], question Q, now position, written []int64) error {
	const tries = 3
	for range tries {
		if len(written) == 0 || len(written) > max(fewWrites, int(k.buildTime/recheckTime)) {
			break
		}
		read, enough, err := k.answer.update(ctx, s, question, slices.Compact(slices.Sorted(slices.Values(written))))
		if err != nil {
			return err
		}
		// Had one of those been written meanwhile, the answer could hold half of a commit.
		later, meanwhile, known := s.memory.since(collection, now)
		if !enough || !known {
			now = later
			break
		}
		if !overlap(meanwhile, read) {
			k.at = now
			return nil
		}
		now, written = later, append(written, meanwhile...)
	}
	began := time.Now()
	if err := k.answer.build(ctx, s, question); err != nil {
		return err
	}
	k.at, k.buildTime = now, time.Since(began)
	return nil
}
