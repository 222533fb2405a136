package mongodb

import (
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"golang.org/x/sync/errgroup"

	"laurel/ports"
)

func requireSize(t *testing.T, store *Store, collection string, want int64) {
	t.Helper()
	size, err := store.Count(t.Context(), collection, nil)
	require.NoError(t, err)
	require.Equal(t, want, size, collection)
}

func TestAnUnfilteredCountReadsOnlyTheTallies(t *testing.T) {
	store, server := openScripted(t)
	require.NoError(t, store.Commit(t.Context(), append(insertPair(1), insertPair(2)...)))
	require.NoError(t, store.Commit(t.Context(), []ports.Write{onNew(ports.Delete, "left", 1, ""), onNew(ports.Update, "right", 1, `{}`)}))
	server.Answer("commitTransaction", undone)
	require.NoError(t, store.Commit(t.Context(), insertPair(3)))
	require.Error(t, store.Commit(t.Context(), insertPair(3)))

	server.Take()
	requireSize(t, store, "left", 2)
	commands, names := server.Take()
	require.Equal(t, []string{"find"}, names)
	requireField(t, commands[0], "find", `"_tallies"`)
	requireSize(t, store, "right", 3)
	requireSize(t, store, "people", 0)
}

func TestTalliesAreMergedWhileTwoInstancesWrite(t *testing.T) {
	first, server := openScripted(t)
	var writing errgroup.Group
	for i, store := range []*Store{first, join(t, server)} {
		writing.Go(func() (err error) {
			for n := 1; n <= mergeEvery && err == nil; n++ {
				err = store.Commit(t.Context(), insertPair(int64(i*mergeEvery+n)))
			}
			return err
		})
	}
	require.NoError(t, writing.Wait())
	require.Eventually(t, func() bool {
		_, ids, err := first.mode.(*replicated).sumTallies(t.Context())
		return err == nil && len(ids) <= mergeEvery+2
	}, time.Minute, time.Millisecond)
	requireSize(t, first, "left", 2*mergeEvery)
}

func TestAStartCountsWhatWasWrittenWithoutTallies(t *testing.T) {
	store, server := openScripted(t)
	require.NoError(t, store.Commit(t.Context(), append(insertPair(1), insertPair(2)...)))
	_, err := store.db.Collection("left").DeleteOne(t.Context(), one(idField, storedID(1)))
	require.NoError(t, err)
	requireSize(t, join(t, server), "left", 1)
	requireSize(t, store, "right", 2)

	// As in a database of an earlier release, whose server has a wrong estimate after a crash.
	_, err = store.db.Collection(talliesCollection).DeleteOne(t.Context(), one(idField, mergedID))
	require.NoError(t, err)
	server.Answer("count", `{"n":0}`, `{"n":0}`, `{"n":7}`)
	requireSize(t, join(t, server), "left", 1)
	requireSize(t, store, "right", 2)
}
