package records

import (
	"errors"
	"math/rand/v2"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"laurel/core/access"
	"laurel/ports"
)

const writerID = 7

// note has a blob in name only, so that a test can keep gigabytes.
type note struct {
	ID   int64  `json:"id"`
	Text string `json:"text,omitempty"`
	Blob Blob   `json:"blob,omitzero"`
}

var notes = &Collection[note]{
	Name: "notes", ID: func(n *note) *int64 { return &n.ID },
	Owner: &Owner[note]{Kind: Files, UserID: func(*note) int64 { return writerID }},
	Blobs: func(n *note) []Blob { return []Blob{n.Blob} },
}

type notebook struct {
	*DB
	t *testing.T
}

func openNotebook(t *testing.T, store ports.Store, quota *int64) notebook {
	db := New(store, nil, wallClock{}, nil)
	db.Declare(notes)
	db.SetQuotas(func(*Tx, int64) (int64, error) { return *quota, nil })
	require.NoError(t, db.Open(t.Context()))
	return notebook{db, t}
}

func (b notebook) step(step func(*Tx) error) error {
	return b.Run(b.t.Context(), access.Actor{ID: writerID}, step)
}

func (b notebook) add(n note) (id int64, err error) {
	err = b.step(func(tx *Tx) error {
		n.ID = 0
		return notes.Insert(tx, &n)
	})
	return n.ID, err
}

func (b notebook) mustAdd(n note) int64 {
	id, err := b.add(n)
	require.NoError(b.t, err)
	return id
}

func (b notebook) rewrite(id int64, text string) error {
	return b.step(func(tx *Tx) error {
		n, err := notes.Get(tx, id)
		n.Text = text
		return errors.Join(err, notes.Update(tx, &n))
	})
}

func (b notebook) delete(id int64) {
	require.NoError(b.t, b.step(func(tx *Tx) error { return notes.Delete(tx, id) }))
	require.NoError(b.t, notes.TrimHistory(b.t.Context(), b.DB, id, writerID))
}

// used returns the counters' total, which must be that of the documents.
func (b notebook) used() int64 {
	counted, err := b.View(b.t.Context()).UsageOf(writerID)
	require.NoError(b.t, err)
	measured, err := b.measureAll(b.t.Context())
	require.NoError(b.t, err)
	require.Equal(b.t, measured[writerID], counted)
	return counted.Total()
}

func TestParallelWritesOnTwoInstancesFillAQuotaAndNeverPassIt(t *testing.T) {
	const largest = 900 << 10
	for _, quota := range []int64{8 << 20, sideMargin + 16<<20} {
		store := emptyStore(t)
		books := []notebook{openNotebook(t, store, &quota), openNotebook(t, store, &quota)}
		var writers sync.WaitGroup
		for i := range 24 {
			random := rand.New(rand.NewPCG(1, uint64(i)))
			writers.Go(func() {
				var err error
				for err == nil {
					_, err = books[i%2].add(note{Blob: Blob{Size: random.Int64N(largest)}})
				}
				assert.ErrorIs(t, err, ErrOverQuota)
			})
		}
		writers.Wait()
		require.LessOrEqual(t, books[0].used(), quota)
		require.Greater(t, books[0].used(), quota-largest-1000)
	}
}

func TestOneUsersParallelWritesDoNotClash(t *testing.T) {
	b := openNotebook(t, emptyStore(t), new(int64(2<<30)))
	var attempts atomic.Int64
	var writers sync.WaitGroup
	for range sideCounters {
		writers.Go(func() {
			for range 4 {
				assert.NoError(t, b.step(func(tx *Tx) error {
					attempts.Add(1)
					return notes.Insert(tx, &note{Text: "short"})
				}))
			}
		})
	}
	writers.Wait()
	require.EqualValues(t, 4*sideCounters, attempts.Load())
	require.Positive(t, b.used())
}

func TestAChangedQuotaHoldsAtOnce(t *testing.T) {
	quota := int64(2 << 30)
	b := openNotebook(t, emptyStore(t), &quota)
	b.mustAdd(note{Blob: Blob{Size: 900 << 10}})
	quota = 1 << 20
	_, err := b.add(note{Blob: Blob{Size: 200 << 10}})
	require.ErrorIs(t, err, ErrOverQuota)
	require.ErrorContains(t, err, "quota of 1 MiB. You keep 0.87 MiB of files (delete")
	b.mustAdd(note{Blob: Blob{Size: 100 << 10}})
	quota = 0
	b.mustAdd(note{Blob: Blob{Size: 5 << 30}})
	b.mustAdd(note{})
	require.Greater(t, b.used(), int64(5<<30))
}

func TestHistoryCountsAndDeletingFreesIt(t *testing.T) {
	b := openNotebook(t, emptyStore(t), new(int64(1<<20)))
	id, edits := b.mustAdd(note{Text: "first"}), 0
	for b.rewrite(id, strings.Repeat(string(rune('a'+edits)), 50_000)) == nil {
		edits++
	}
	require.Equal(t, 10, edits, "each keeps the text before and after")
	b.delete(id)
	require.Less(t, b.used(), int64(4<<10))
	history, err := AuditTrail.All(b.View(t.Context()))
	require.NoError(t, err)
	require.Len(t, history, edits+2)
	require.JSONEq(t, `{"text":"first"}`, string(history[1].Before))
	require.JSONEq(t, `{"text":"[removed]"}`, string(history[1].After))
}

func TestAHistoryOfOrdinarySizeStaysWhole(t *testing.T) {
	b, text := openNotebook(t, emptyStore(t), new(int64(2<<30))), strings.Repeat("信", 5000)
	b.delete(b.mustAdd(note{Text: text}))
	last, _, err := AuditTrail.First(b.View(t.Context()), ports.Equal("action", "delete"))
	require.NoError(t, err)
	require.Contains(t, string(last.Before), text)
}

func TestAFullQuotaLeavesRoomForSomeSmallChangesAndAllDeletions(t *testing.T) {
	quota := int64(0)
	b := openNotebook(t, emptyStore(t), &quota)
	b.mustAdd(note{Blob: Blob{Size: 2 << 20}})
	id := b.mustAdd(note{})
	quota = 1 << 20
	_, err := b.add(note{})
	require.ErrorIs(t, err, ErrOverQuota)
	before := b.used()
	for i := 0; b.rewrite(id, strings.Repeat(string(rune('a'+i%2)), 1000)) == nil; i++ {
		require.Less(t, i, 200)
	}
	require.InDelta(t, maxExcess, b.used()-before, smallChange)
	require.NoError(t, b.step(func(tx *Tx) error {
		tx.WaiveQuota()
		return notes.Insert(tx, &note{})
	}))
	b.delete(id)
}

func TestUploadingAndDeletingInTurnIsBounded(t *testing.T) {
	b, large := openNotebook(t, emptyStore(t), new(int64(1<<30))), note{Blob: Blob{Key: "k", Size: 900 << 20}}
	for range 3 {
		b.delete(b.mustAdd(large))
	}
	_, err := b.add(large)
	require.ErrorContains(t, err, "You deleted 2700 MiB within a week")
}

func TestCountingWhatFormat1StoredCanBeRepeated(t *testing.T) {
	store := emptyStore(t)
	b := openNotebook(t, store, new(int64(0)))
	b.mustAdd(note{Text: "counted"})
	stored := []byte(`{"id":99,"blob":{"size":5000}}`)
	require.NoError(t, store.Commit(t.Context(), []ports.Write{{Kind: ports.Insert, Collection: "notes", ID: 99, Body: stored}}))
	for range 2 {
		require.NoError(t, b.step(func(tx *Tx) error {
			f, err := formats.Get(tx, formatID)
			f.Version = 1
			return errors.Join(err, formats.Update(tx, &f))
		}))
		require.Greater(t, openNotebook(t, store, new(int64(0))).used(), int64(5000))
	}
}
