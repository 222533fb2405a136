package mongodb

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"laurel/internal/testmongo"
	"laurel/ports"
)

// queueRig runs a queue whose transactions last until the test ends them. A commit
// is known by the id of its first write.
type queueRig struct {
	t       *testing.T
	queue   *queue
	begun   chan []int64
	endings [10]chan struct{}
}

func testQueue(t *testing.T, test func(*queueRig)) {
	synctest.Test(t, func(t *testing.T) {
		r := &queueRig{t: t, begun: make(chan []int64, 10)}
		for i := range r.endings {
			r.endings[i] = make(chan struct{})
		}
		r.queue = newQueue(func(commits [][]write) ([]error, error) {
			var ids []int64
			for _, commit := range commits {
				ids = append(ids, commit[0].ID)
			}
			r.begun <- ids
			select {
			case <-r.endings[ids[0]]:
			case <-t.Context().Done():
			}
			return make([]error, len(commits)), nil
		})
		test(r)
	})
}

// submit returns the transactions that begin because of it.
func (r *queueRig) submit(ctx context.Context, id int64, kind ports.WriteKind, documents ...string) [][]int64 {
	writes := []write{{Write: insert("commits", id, "")}}
	for _, name := range documents {
		writes = append(writes, write{Write: onNew(kind, name, 1, "")})
	}
	go r.queue.submit(ctx, writes, false)
	return r.settle()
}

func (r *queueRig) hold(id int64, documents ...string) [][]int64 {
	return r.submit(r.t.Context(), id, ports.Hold, documents...)
}

func (r *queueRig) end(id int64) [][]int64 {
	close(r.endings[id])
	return r.settle()
}

func (r *queueRig) settle() (begun [][]int64) {
	for synctest.Wait(); len(r.begun) > 0; {
		begun = append(begun, <-r.begun)
	}
	return begun
}

func TestWaitingHoldsShareATransactionAndUpdatesDoNot(t *testing.T) {
	testQueue(t, func(r *queueRig) {
		require.Equal(r.t, [][]int64{{1}}, r.hold(1, "honor"))
		require.Empty(r.t, r.hold(2, "honor"))
		require.Empty(r.t, r.submit(r.t.Context(), 3, ports.Update, "honor"))
		require.Empty(r.t, r.hold(4, "honor"))
		require.Equal(r.t, [][]int64{{2, 4}}, r.end(1))
		require.Empty(r.t, r.hold(5, "honor"))
		require.Equal(r.t, [][]int64{{3}}, r.end(2))
		require.Equal(r.t, [][]int64{{5}}, r.end(3))
	})
}

func TestAWaiterKeepsNobodyFromItsOtherDocuments(t *testing.T) {
	testQueue(t, func(r *queueRig) {
		r.hold(1, "honor")
		require.Empty(r.t, r.hold(2, "honor", "form"))
		require.Equal(r.t, [][]int64{{3}}, r.hold(3, "form"))
		require.Empty(r.t, r.end(3))
		require.Equal(r.t, [][]int64{{4}}, r.hold(4, "form"))
	})
}

func TestACommitOfTwoBusyDocumentsIsNotOvertakenForEver(t *testing.T) {
	testQueue(t, func(r *queueRig) {
		r.hold(1, "honor")
		require.Empty(r.t, r.hold(2, "honor", "form"))
		r.hold(3, "form")
		require.Empty(r.t, r.end(1))
		require.Empty(r.t, r.hold(4, "honor"))
		require.Equal(r.t, [][]int64{{2, 4}}, r.end(3))
	})
}

func TestALargeCommitRunsAloneAndItsWaitersReserveNothing(t *testing.T) {
	testQueue(t, func(r *queueRig) {
		students := make([]string, maxGroupWrites)
		for i := range students {
			students[i] = fmt.Sprint("student", i)
		}
		r.hold(1, "honor")
		require.Empty(r.t, r.hold(2, "honor", "form", "student7"))
		require.Equal(r.t, [][]int64{{3}}, r.hold(3, students...))
		require.Empty(r.t, r.end(1))
		require.Equal(r.t, [][]int64{{4}}, r.hold(4, "form"))
		require.Empty(r.t, r.end(4))
		require.Empty(r.t, r.hold(5, students...))
		require.Equal(r.t, [][]int64{{2}}, r.end(3))
	})
}

func TestACallerWhoLeavesTheQueueCommitsNothing(t *testing.T) {
	testQueue(t, func(r *queueRig) {
		r.hold(1, "honor")
		ctx, cancel := context.WithCancel(r.t.Context())
		r.submit(ctx, 2, ports.Hold, "honor")
		r.hold(3, "honor")
		cancel()
		require.Empty(r.t, r.settle())
		require.Equal(r.t, [][]int64{{3}}, r.end(1))
	})
}

// commitAsAGroup queues commits, each with a hold on left 1, behind another. It
// calls meanwhile before they start.
func commitAsAGroup(t *testing.T, store *Store, server *testmongo.Server, meanwhile func(), commits ...[]ports.Write) []error {
	require.NoError(t, store.Commit(t.Context(), insertPair(1)))
	held := []ports.Write{onNew(ports.Hold, "left", 1, "")}
	reached, resume := server.Pause("commitTransaction")
	go func() { assert.NoError(t, store.Commit(t.Context(), held)) }()
	<-reached

	q := store.mode.(*replicated).queue
	outcomes := make([]chan error, len(commits))
	for i, writes := range commits {
		outcomes[i] = make(chan error, 1)
		go func() { outcomes[i] <- store.Commit(t.Context(), slices.Concat(held, writes)) }()
		require.Eventually(t, func() bool {
			q.mu.Lock()
			defer q.mu.Unlock()
			return len(q.waiting) > i
		}, time.Minute, time.Millisecond)
	}
	server.Take()
	meanwhile()
	resume()
	errs := make([]error, len(commits))
	for i, outcome := range outcomes {
		errs[i] = <-outcome
	}
	return errs
}

func TestEachCommitOfAGroupHasItsOwnOutcome(t *testing.T) {
	store, server := openScripted(t)
	require.Equal(t, []error{
		&ports.StaleError{Collection: "right", ID: 1}, nil, &ports.DuplicateError{Collection: "people", Fields: []string{"email"}}, nil,
	}, commitAsAGroup(t, store, server, func() {},
		[]ports.Write{insert("people", 1, `{"email":"a"}`), insert("right", 1, `{}`)},
		[]ports.Write{insert("people", 2, `{"email":"a"}`)},
		[]ports.Write{insert("right", 3, `{}`), insert("people", 3, `{"email":"a"}`)},
		[]ports.Write{insert("people", 4, `{"email":"b"}`)},
	))
	_, names := server.Take()
	require.Equal(t, len(names)-1, slices.Index(names, "commitTransaction"), "they share one transaction")

	held, err := store.Get(t.Context(), "left", 1)
	require.NoError(t, err)
	require.EqualValues(t, 1+2, held.Stamp.Holds)
	requireSize(t, store, "people", 2)
	requireSize(t, store, "right", 1)
}

func TestACommitThatTheServerObjectsToFailsNoOther(t *testing.T) {
	store, server := openScripted(t)
	const objection = `{"writeErrors":[{"index":0,"code":121,"errmsg":"Document failed validation"}]}`
	errs := commitAsAGroup(t, store, server, func() { server.Answer("insert", objection, objection) },
		[]ports.Write{insert("right", 2, `{}`)}, []ports.Write{insert("right", 3, `{}`)}, []ports.Write{insert("right", 4, `{}`)})
	require.ErrorContains(t, errors.Join(errs...), "failed validation")
	requireSize(t, store, "right", 1+2)
}

func TestACommitThatStartsAgainLetsOthersGoFirst(t *testing.T) {
	store, server := openScripted(t)
	require.NoError(t, store.Commit(t.Context(), insertPair(1)))
	server.Answer("insert", slices.Repeat([]string{undone}, maxAttempts)...)
	reached, resume := server.Pause("insert")
	ctx, cancel := context.WithCancel(t.Context())
	held, failed := onNew(ports.Hold, "left", 1, ""), make(chan error)
	go func() { failed <- store.Commit(ctx, []ports.Write{held, insert("right", 2, `{}`)}) }()
	<-reached
	resume()
	require.NoError(t, store.Commit(t.Context(), []ports.Write{held}))
	cancel()
	require.ErrorIs(t, <-failed, context.Canceled, "it was still trying")
}

func TestADeletionNeverLeavesAHolderBehindOnTwoInstances(t *testing.T) {
	first, server := openScripted(t)
	stores := []*Store{first, join(t, server)}
	server.SetCommitTime(time.Millisecond)
	const rounds, racers = 8, 24
	for parent := int64(1); parent <= rounds; parent++ {
		require.NoError(t, first.Commit(t.Context(), []ports.Write{insert("left", parent, `{}`)}))
		deleter, children := (parent-1)*3, 0
		outcomes := make([]chan error, racers)
		for i := range int64(racers) {
			writes := []ports.Write{onNew(ports.Hold, "left", parent, ""), insert("right", parent*racers+i, fmt.Sprintf(`{"parent":%d}`, parent))}
			if i == deleter {
				writes = []ports.Write{onNew(ports.Delete, "left", parent, "")}
			}
			outcomes[i] = make(chan error, 1)
			go func() { outcomes[i] <- stores[i%2].Commit(t.Context(), writes) }()
		}
		for i, outcome := range outcomes {
			if err := <-outcome; err != nil {
				require.ErrorAs(t, err, new(*ports.StaleError))
			} else if int64(i) != deleter {
				children++
			}
		}
		stored, err := first.Count(t.Context(), "right", []ports.Condition{ports.Equal("parent", parent)})
		require.NoError(t, err)
		require.EqualValues(t, children, stored)
		if left, err := first.Get(t.Context(), "left", parent); err != nil {
			require.ErrorIs(t, err, ports.ErrNotFound)
			require.Zero(t, children)
		} else {
			require.Equal(t, racers-1, children)
			require.EqualValues(t, children, left.Stamp.Holds)
		}
	}
}

// BenchmarkHoldsOnOneDocument makes 200 commits at once that hold one document, while
// a commit takes 10 ms, and meanwhile one after another that holds nothing.
func BenchmarkHoldsOnOneDocument(b *testing.B) {
	const crowd = 200
	server := testmongo.New(b)
	store := open(b, server.URL(), Options{Serving: true})
	require.NoError(b, store.Prepare(b.Context(), pair))
	require.NoError(b, store.Commit(b.Context(), insertPair(1)))
	server.SetCommitTime(10 * time.Millisecond)

	var holding sync.WaitGroup
	began, took := time.Now(), make(chan time.Duration, 1)
	for i := range int64(crowd) {
		holding.Go(func() {
			assert.NoError(b, store.Commit(b.Context(), []ports.Write{onNew(ports.Hold, "left", 1, ""), insert("right", 2+i, `{}`)}))
		})
	}
	go func() {
		holding.Wait()
		took <- time.Since(began)
	}()
	var slowest time.Duration
	for id := int64(2); len(took) == 0; id++ {
		sent := time.Now()
		require.NoError(b, store.Commit(b.Context(), []ports.Write{insert("left", id, `{}`)}))
		slowest = max(slowest, time.Since(sent))
	}
	all := <-took
	b.ReportMetric(float64(all.Milliseconds()), "ms/crowd")
	b.ReportMetric(float64(slowest.Milliseconds()), "ms/slowest-other")
	require.Less(b, all, time.Second)
}
