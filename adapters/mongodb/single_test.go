package mongodb

import (
	"errors"
	"fmt"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"go.mongodb.org/mongo-driver/v2/bson"
	"golang.org/x/sync/errgroup"

	"laurel/internal/testservers"
	"laurel/ports"
)

var pair = []ports.Collection{{Name: "left"}, {Name: "right"}}

func insertPair(id int64) []ports.Write {
	return []ports.Write{
		{Kind: ports.Insert, Collection: "left", ID: id, Body: []byte(`{}`)},
		{Kind: ports.Insert, Collection: "right", ID: id, Body: []byte(`{}`)},
	}
}

// openSingle uses the single-instance mode, whatever the server can do.
func openSingle(t *testing.T, url string, serving bool) (*Store, *single, error) {
	t.Helper()
	store := open(t, url, Options{})
	store.mode.close(t.Context())
	mode := newSingle(store)
	store.mode = mode
	require.NoError(t, store.Prepare(t.Context(), pair))
	return store, mode, mode.start(t.Context(), serving)
}

func mustOpenSingle(t *testing.T, url string, serving bool) (*Store, *single) {
	t.Helper()
	store, mode, err := openSingle(t, url, serving)
	require.NoError(t, err)
	return store, mode
}

func TestTheLeaseKeepsASecondInstanceOut(t *testing.T) {
	t.Parallel()
	url := testservers.NewDatabase(t).URL
	first, _ := mustOpenSingle(t, url, true)
	_, _, err := openSingle(t, url, true)
	require.ErrorIs(t, err, errLeased)
	require.NoError(t, first.Commit(t.Context(), insertPair(1)))

	require.NoError(t, first.Close())
	mustOpenSingle(t, url, true)
}

func TestAStalledInstanceLosesTheLeaseAndItsTurnToWrite(t *testing.T) {
	t.Parallel()
	url := testservers.NewDatabase(t).URL
	first, stalled := mustOpenSingle(t, url, true)
	stalled.stop()
	stalled.running.Wait()
	held, _, err := stalled.claims.try(t.Context(), writeClaim)
	require.NoError(t, err)

	second, _ := mustOpenSingle(t, url, true)
	require.ErrorIs(t, stalled.claims.record(t.Context(), held, nil), ports.ErrUnavailable)
	require.ErrorIs(t, stalled.keepLease(t.Context()), errLeased)
	_, err = first.Get(t.Context(), "left", 1)
	require.ErrorIs(t, err, ports.ErrUnavailable)
	require.ErrorIs(t, first.Commit(t.Context(), insertPair(1)), ports.ErrUnavailable)

	require.NoError(t, second.Close())
	require.NoError(t, stalled.keepLease(t.Context()))
	require.NoError(t, first.Commit(t.Context(), insertPair(1)))
}

func TestCommandsWorkBesideTheServingProcess(t *testing.T) {
	t.Parallel()
	url := testservers.NewDatabase(t).URL
	const processes, rounds = 3, 8
	var group errgroup.Group
	var store *Store
	for i := range processes {
		own, _ := mustOpenSingle(t, url, i == 0)
		store = own
		group.Go(func() error {
			for range rounds {
				id, err := own.NextID(t.Context(), "pairs", 1)
				if err := errors.Join(err, own.Commit(t.Context(), insertPair(id))); err != nil {
					return err
				}
				seen := map[string]int{}
				_, err = own.Snapshot(t.Context(), func(collection string, _ ports.Document) error {
					seen[collection]++
					return nil
				})
				if err != nil || seen["left"] != seen["right"] {
					return errors.Join(err, fmt.Errorf("a snapshot holds %v", seen))
				}
			}
			return nil
		})
	}
	require.NoError(t, group.Wait())
	count, err := store.Count(t.Context(), "right", nil)
	require.NoError(t, err)
	require.EqualValues(t, processes*rounds, count)
}

func TestACommitThatAnOutageTearsIsFinished(t *testing.T) {
	t.Parallel()
	for _, by := range []string{"the same process", "the serving process"} {
		t.Run(by, func(t *testing.T) {
			t.Parallel()
			db := testservers.NewDatabase(t)
			url, link := db.Through(t)
			writer, _ := mustOpenSingle(t, url, false)
			link.CutAt("insert\x00\x06\x00\x00\x00right")
			require.ErrorIs(t, writer.Commit(t.Context(), insertPair(1)), ports.ErrUnavailable)
			stored := func(collection string) bool {
				return db.Collection(collection).FindOne(t.Context(), bson.D{}).Err() == nil
			}
			require.Equal(t, []bool{true, false}, []bool{stored("left"), stored("right")})

			link.Set(testservers.Up)
			if by == "the serving process" {
				require.Eventually(t, func() bool { return writer.ping(t.Context()) == nil }, time.Minute, 10*time.Millisecond)
				require.NoError(t, writer.Close())
				mustOpenSingle(t, db.URL, true)
				require.True(t, stored("right"))
				return
			}
			require.Eventually(t, func() bool {
				_, err := writer.Get(t.Context(), "left", 1)
				return err == nil
			}, time.Minute, 10*time.Millisecond)
			require.True(t, stored("right"), "a reader saw half of the commit")
		})
	}
}
