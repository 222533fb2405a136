package records

import (
	"context"
	"errors"
	"path/filepath"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"laurel/adapters/sqlite"
	"laurel/core/access"
	"laurel/core/fault"
	"laurel/ports"
)

type shelf struct {
	ID    int64 `json:"id"`
	Books int   `json:"books"`
}

type book struct {
	ID      int64  `json:"id"`
	Name    string `json:"name,omitempty"`
	ShelfID int64  `json:"shelf_id"`
}

var (
	shelves = &Collection[shelf]{Name: "shelves", Noun: fault.Text{EN: "shelf"}, ID: func(s *shelf) *int64 { return &s.ID }}
	books   = &Collection[book]{
		Name: "books", Noun: fault.Text{EN: "book"}, ID: func(b *book) *int64 { return &b.ID },
		Refs: []Ref[book]{RefTo("shelves", "shelf_id", func(b *book) int64 { return b.ShelfID })},
	}
)

type wallClock struct{}

func (wallClock) Now() time.Time { return time.Now() }

func emptyStore(t *testing.T) ports.Store {
	store, err := sqlite.Open(t.Context(), filepath.Join(t.TempDir(), "laurel.db"))
	require.NoError(t, err)
	t.Cleanup(func() { require.NoError(t, store.Close()) })
	return store
}

// instance is one process's view of a store.
func instance(t *testing.T, store ports.Store) *DB {
	db := New(store, nil, wallClock{}, nil)
	db.Declare(shelves, books)
	require.NoError(t, db.Open(t.Context()))
	return db
}

func library(t *testing.T) *DB {
	db := instance(t, emptyStore(t))
	require.NoError(t, change(t, db, func(tx *Tx) error { return shelves.Insert(tx, &shelf{}) }))
	return db
}

func change(t *testing.T, db *DB, step func(*Tx) error) error {
	return db.Run(t.Context(), access.Operator(), step)
}

// interrupted commits another change between a step's first attempt and its commit.
func interrupted(t *testing.T, db *DB, step, other func(*Tx) error) (attempts int, err error) {
	err = change(t, db, func(tx *Tx) error {
		err := step(tx)
		if attempts++; attempts == 1 {
			require.NoError(t, err)
			require.NoError(t, change(t, db, other))
		}
		return err
	})
	return attempts, err
}

func shelve(tx *Tx) error      { return books.Insert(tx, &book{Name: "诗经", ShelfID: 1}) }
func removeShelf(tx *Tx) error { return shelves.Delete(tx, 1) }

func TestAReferenceNeverDangles(t *testing.T) {
	_, err := interrupted(t, library(t), removeShelf, shelve)
	require.ErrorIs(t, err, fault.ErrInUse)
	require.ErrorContains(t, err, "book 1 (诗经)")

	_, err = interrupted(t, library(t), shelve, removeShelf)
	require.ErrorContains(t, err, "shelf_id: there is no shelf 1")

	attempts, err := interrupted(t, library(t), shelve, shelve)
	require.NoError(t, err)
	require.Equal(t, 1, attempts, "referrers do not get in each other's way")
}

func TestAStepCanRemoveAReferrerWithItsTarget(t *testing.T) {
	db := library(t)
	require.NoError(t, change(t, db, shelve))
	require.NoError(t, change(t, db, func(tx *Tx) error { return errors.Join(books.Delete(tx, 1), removeShelf(tx)) }))
}

func TestALockMakesACountTrue(t *testing.T) {
	errFull := errors.New("full")
	shelveIfEmpty := func(tx *Tx) error {
		if _, err := shelves.Lock(tx, 1); err != nil {
			return err
		}
		if count, err := books.Count(tx); err != nil || count > 0 {
			return errors.Join(err, errFull)
		}
		return shelve(tx)
	}
	db := library(t)
	_, err := interrupted(t, db, shelveIfEmpty, shelveIfEmpty)
	require.ErrorIs(t, err, errFull)

	trail, err := AuditTrail.All(db.View(t.Context()))
	require.NoError(t, err)
	require.Len(t, trail, 2, "the shelf and one book: neither the lock nor the lost attempt")
}

func TestARefusalNeverRestsOnHalfOfAnotherCommit(t *testing.T) {
	db, attempts := library(t), 0
	require.NoError(t, change(t, db, func(tx *Tx) error {
		s, err := shelves.Get(tx, 1)
		require.NoError(t, err)
		if attempts++; attempts == 1 {
			require.NoError(t, change(t, db, func(other *Tx) error {
				_, err := shelves.Get(other, 1)
				return errors.Join(err, shelves.Update(other, &shelf{ID: 1, Books: 1}), shelve(other))
			}))
		}
		if count, err := books.Count(tx); err != nil || count != int64(s.Books) {
			return fault.ErrInvalid.Because("miscounted", "数目不符")
		}
		return nil
	}))
}

func TestACrowdOnOneDocumentAllGetAnAnswer(t *testing.T) {
	const crowd = 150
	first := library(t)
	for name, instances := range map[string][]*DB{"one process": {first}, "three": {first, instance(t, first.store), instance(t, first.store)}} {
		before, err := shelves.Get(first.View(t.Context()), 1)
		require.NoError(t, err)
		var attempts atomic.Int64
		var clients sync.WaitGroup
		outcomes := make([]error, crowd)
		for i := range crowd {
			clients.Go(func() {
				outcomes[i] = change(t, instances[i%len(instances)], func(tx *Tx) error {
					attempts.Add(1)
					s, err := shelves.Get(tx, 1)
					s.Books++
					return errors.Join(err, shelves.Update(tx, &s))
				})
			})
		}
		clients.Wait()
		require.NoError(t, errors.Join(outcomes...), name)
		after, err := shelves.Get(first.View(t.Context()), 1)
		require.NoError(t, err)
		require.Equal(t, before.Books+crowd, after.Books, name)
		if len(instances) == 1 {
			require.LessOrEqual(t, attempts.Load(), int64(4*crowd), "clients queue instead of spinning")
		}
	}
}

func TestRetriesAreBounded(t *testing.T) {
	db := library(t)
	err := change(t, db, func(tx *Tx) error { return shelves.Insert(tx, &shelf{ID: 1}) })
	require.ErrorIs(t, err, fault.ErrUnavailable)
}

func TestMigrationsRunOnceAndANewerFormatIsRefused(t *testing.T) {
	db := library(t)
	var ran []string
	step := func(name string, outcome *error) func(context.Context, *DB) error {
		return func(context.Context, *DB) error {
			ran = append(ran, name)
			return *outcome
		}
	}
	fine, cut := error(nil), errors.New("power cut")
	later, fresh := formatVersion+2, New(emptyStore(t), nil, wallClock{}, nil)
	for _, db := range []*DB{db, fresh} {
		db.Migrate(later, step("b", &cut))
		db.Migrate(later-1, step("a", &fine))
	}

	require.ErrorContains(t, db.open(t.Context(), later), "power cut")
	cut = nil
	require.NoError(t, db.open(t.Context(), later))
	require.NoError(t, db.open(t.Context(), later))
	require.Equal(t, []string{"a", "b", "b"}, ran)
	require.ErrorContains(t, db.Open(t.Context()), "run a newer Laurel")

	require.NoError(t, fresh.open(t.Context(), later))
	require.Len(t, ran, 3, "a new store starts at the latest format")
}
