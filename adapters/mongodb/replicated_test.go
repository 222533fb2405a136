package mongodb

import (
	"context"
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.mongodb.org/mongo-driver/v2/bson"
	"go.mongodb.org/mongo-driver/v2/mongo"

	"laurel/internal/testmongo"
	"laurel/ports"
	"laurel/ports/porttest"
)

var people = ports.Collection{Name: "people", Indexes: []ports.Index{{Fields: []string{"email"}, Unique: true}}}

func openScripted(t *testing.T) (*Store, *testmongo.Server) {
	t.Helper()
	t.Parallel()
	server := testmongo.New(t)
	return join(t, server), server
}

// join opens one more instance.
func join(t *testing.T, server *testmongo.Server) *Store {
	t.Helper()
	server.Take()
	store := open(t, server.URL(), Options{Serving: true})
	_, names := server.Take()
	require.Equal(t, []string{"buildInfo"}, names, "a replica set needs no lease")
	require.NoError(t, store.Prepare(t.Context(), append([]ports.Collection{people}, pair...)))
	server.Take()
	return store
}

func insert(collection string, id int64, body string) ports.Write {
	return ports.Write{Kind: ports.Insert, Collection: collection, ID: id, Body: []byte(body)}
}

// onNew is a write to a document as it was inserted.
func onNew(kind ports.WriteKind, collection string, id int64, body string) ports.Write {
	return ports.Write{Kind: kind, Collection: collection, ID: id, Expect: ports.Stamp{Revision: 1}, Body: []byte(body)}
}

func TestConformanceWithTransactions(t *testing.T) {
	t.Parallel()
	porttest.Store(t, func(t *testing.T) ports.Store { return open(t, testmongo.New(t).URL(), Options{Serving: true}) })
}

func requireField(t *testing.T, command bson.Raw, field, want string) {
	t.Helper()
	got, err := bson.MarshalExtJSON(one("v", command.Lookup(field)), false, false)
	require.NoError(t, err, "%s in %s", field, command)
	require.JSONEq(t, `{"v":`+want+`}`, string(got), "%s in %s", field, command)
}

// planAndApply is what insertPair sends; the third insert is its tally.
var planAndApply = []string{"find", "find", "insert", "insert", "insert"}

const undone = `{"ok":0,"code":251,"errorLabels":["TransientTransactionError"]}`

func TestACommitIsOneMajorityTransaction(t *testing.T) {
	store, server := openScripted(t)
	require.NoError(t, store.Commit(t.Context(), insertPair(1)))

	commands, names := server.Take()
	require.Equal(t, append(planAndApply, "commitTransaction"), names)
	requireField(t, commands[0], "startTransaction", "true")
	requireField(t, commands[0], "readConcern", `{"level":"snapshot"}`)
	requireField(t, commands[5], "writeConcern", `{"w":"majority","j":true}`)
	assert.InDelta(t, majorityTimeout.Milliseconds(), commands[5].Lookup("maxTimeMS").AsInt64(), 5000)
	for i, command := range commands {
		assert.Equal(t, commands[0].Lookup("lsid").Document(), command.Lookup("lsid").Document())
		assert.Equal(t, commands[0].Lookup("txnNumber"), command.Lookup("txnNumber"))
		requireField(t, command, "autocommit", "false")
		assert.Equal(t, i > 0, command.Lookup("readConcern").IsZero(), "only the first command may have one")
		assert.Equal(t, i < 5, command.Lookup("writeConcern").IsZero(), "only the commit may have one")
	}
}

func TestWhatATransactionDoesAboutFailures(t *testing.T) {
	committed := append(slices.Clone(planAndApply), "commitTransaction")
	abortedOnce := slices.Concat([]string{"find", "find", "insert", "abortTransaction"}, committed)
	for name, c := range map[string]struct {
		command, reply string
		want           []string
		transactions   int
		refusal        string
	}{
		"a write conflict starts it again": {
			command: "insert", reply: `{"ok":0,"code":112,"errorLabels":["TransientTransactionError"]}`, want: abortedOnce, transactions: 2,
		},
		"so does a rival's unique key": {
			command: "insert", reply: `{"n":0,"writeErrors":[{"index":0,"code":11000,"errmsg":"E11000"}]}`, want: abortedOnce, transactions: 2,
		},
		"and a commit that the server undid": {
			command: "commitTransaction", reply: undone,
			want: slices.Concat(committed, committed), transactions: 2,
		},
		"an unknown result repeats only the commit": {
			command: "commitTransaction", reply: `{"writeConcernError":{"code":64,"errmsg":"waiting for replication timed out"}}`,
			want: append(slices.Clone(committed), "commitTransaction"), transactions: 1,
		},
		"any other error aborts it": {
			command: "insert", reply: `{"ok":0,"code":13,"errmsg":"not authorized"}`, want: abortedOnce[:4], transactions: 1, refusal: "not authorized",
		},
		"a stale write aborts it before anything is written": {
			command: "find", reply: `{"cursor":{"id":{"$numberLong":"0"},"ns":"laurel.x","firstBatch":[{"_id":"0000000000000001","_revision":1,"_holds":0}]}}`,
			want: []string{"find", "find", "abortTransaction"}, transactions: 1, refusal: "changed since it was read",
		},
	} {
		t.Run(name, func(t *testing.T) {
			store, server := openScripted(t)
			server.Answer(c.command, c.reply)
			err := store.Commit(t.Context(), insertPair(1))
			if c.refusal == "" {
				require.NoError(t, err)
			} else {
				require.ErrorContains(t, err, c.refusal)
				require.NotErrorIs(t, err, ports.ErrUnavailable)
			}
			commands, names := server.Take()
			require.Equal(t, c.want, names)
			require.Len(t, slices.DeleteFunc(commands, func(c bson.Raw) bool { return c.Lookup("startTransaction").IsZero() }), c.transactions)
		})
	}
}

func TestASnapshotReadsAllCollectionsAtOneTime(t *testing.T) {
	store, server := openScripted(t)
	server.Answer("find", `{"cursor":{"id":{"$numberLong":"0"},"ns":"laurel.x","firstBatch":[],"atClusterTime":{"$timestamp":{"t":2,"i":1}}}}`)
	server.Answer("listCollections", `{"cursor":{"id":{"$numberLong":"0"},"ns":"laurel.x","firstBatch":[{"name":"left"},{"name":"right"}]}}`)
	_, err := store.Snapshot(t.Context(), func(string, ports.Document) error { return nil })
	require.NoError(t, err)

	commands, names := server.Take()
	require.Equal(t, []string{"find", "listCollections", "find", "find"}, names)
	requireField(t, commands[0], "readConcern", `{"level":"snapshot"}`)
	require.Zero(t, commands[1].Lookup("readConcern"), "the server allows none")
	for _, command := range commands[2:] {
		requireField(t, command, "readConcern", `{"level":"snapshot","atClusterTime":{"$timestamp":{"t":2,"i":1}}}`)
	}
}

func TestReadsAndIDsOnAReplicaSet(t *testing.T) {
	store, server := openScripted(t)
	_, err := store.Get(t.Context(), "left", 1)
	require.ErrorIs(t, err, ports.ErrNotFound)
	server.Answer("findAndModify", `{"value":{"_id":"left","last":12}}`)
	first, err := store.NextID(t.Context(), "left", 3)
	require.NoError(t, err)
	require.EqualValues(t, 10, first)

	commands, _ := server.Take()
	requireField(t, commands[0], "readConcern", `{"level":"snapshot"}`)
	requireField(t, commands[1], "writeConcern", `{"w":"majority","j":true}`)
	require.Zero(t, commands[1].Lookup("readConcern"), "the server allows none")
}

func TestPrepareCreatesCollectionsAndIndexes(t *testing.T) {
	store, server := openScripted(t)
	server.Answer("create", `{"ok":0,"code":48,"errmsg":"it exists"}`)
	require.NoError(t, store.Prepare(t.Context(), []ports.Collection{{Name: "left"}, people}))
	commands, names := server.Take()
	require.Equal(t, []string{"create", "find", "count", "count", "create", "createIndexes"}, names)
	requireField(t, commands[5], "commitQuorum", `"majority"`)
	requireField(t, commands[5], "indexes", `[
		{"name":"unique:email","key":{"email":1},"unique":true,"partialFilterExpression":{"email":{"$type":["string","number","bool"]}}},
		{"name":"index:email","key":{"email":1,"_id":1}}, {"name":"descending:email","key":{"email":-1,"_id":1}}]`)
}

// The manual's rule: an index gives the order of its keys, or the opposite of each,
// and keys that a filter fixes may be left out at the front.
func TestASortInEitherDirectionHasAnIndex(t *testing.T) {
	models, err := indexModels(ports.Collection{Indexes: []ports.Index{{Fields: []string{"group", "gpa"}}}})
	require.NoError(t, err)
	var orders []bson.D
	for _, model := range models {
		forwards := model.Keys.(bson.D)[1:]
		backwards := slices.Clone(forwards)
		for i, key := range forwards {
			backwards[i].Value = -key.Value.(int)
		}
		orders = append(orders, forwards, backwards)
	}
	best, newest := ports.Order{Field: "gpa", Descending: true}, ports.Order{Field: "id", Descending: true}
	for _, keys := range [][]ports.Order{{{Field: "gpa"}}, {best}, {best, newest}, {{Field: "gpa"}, newest}} {
		sort, err := sortFor(keys)
		require.NoError(t, err)
		assert.Contains(t, orders, sort)
	}
}

func TestALimitOfTheServerIsExplainedAndNotRetried(t *testing.T) {
	t.Parallel()
	for code, remedy := range map[int]string{exceededLifetime: "transactionLifetimeLimitSeconds", tooLargeForCache: "wiredTigerCacheSizeGB"} {
		refusal := fmt.Sprintf(`{"ok":0,"code":%d,"errorLabels":["TransientTransactionError"]}`, code)
		for i, c := range [][2]string{
			{"insert", refusal},
			{"insert", fmt.Sprintf(`{"writeErrors":[{"index":0,"code":%d}]}`, code)},
			{"commitTransaction", fmt.Sprintf(`{"ok":0,"code":%d}`, code)},
		} {
			t.Run(fmt.Sprint(code, " ", i), func(t *testing.T) {
				store, server := openScripted(t)
				server.Answer(c[0], c[1])
				err := store.Commit(t.Context(), insertPair(1))
				require.ErrorIs(t, err, ports.ErrCommitTooLarge)
				require.ErrorContains(t, err, remedy)
				require.NoError(t, store.Commit(t.Context(), insertPair(1)), "nothing was written")
			})
		}
	}

	// Between two commands, the server ends an old transaction without saying why.
	gone := mongo.CommandError{Code: noSuchTransaction, Labels: []string{transient}}
	require.True(t, isTransient(explainLimit(gone, time.Second)))
	require.False(t, isTransient(explainLimit(gone, 61*time.Second)))
	require.ErrorContains(t, explainLimit(gone, 61*time.Second), "after 1m1s; raise the server's parameter transactionLifetimeLimitSeconds")
}

func TestAttemptsEndWithTheCallersContext(t *testing.T) {
	store, server := openScripted(t)
	server.Answer("commitTransaction", undone)
	reached, resume := server.Pause("commitTransaction")
	ctx, cancel := context.WithCancel(t.Context())
	go func() {
		<-reached
		cancel()
		resume()
	}()
	require.ErrorIs(t, store.Commit(ctx, insertPair(1)), context.Canceled)
	_, names := server.Take()
	require.Equal(t, append(slices.Clone(planAndApply), "commitTransaction"), names)
}

func TestALostMajorityIsAnHonestErrorAndFailsThePing(t *testing.T) {
	store, server := openScripted(t)
	require.NoError(t, store.Ping(t.Context()))
	regain := server.LoseMajority()
	brief, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
	defer cancel()
	require.ErrorIs(t, store.Ping(brief), ports.ErrUnavailable, "though no write has failed yet")

	majority := store.mode.(*replicated).majority
	majority.timeout = 300 * time.Millisecond
	err := store.Commit(t.Context(), insertPair(1))
	require.ErrorIs(t, err, ports.ErrUnconfirmed)
	require.ErrorContains(t, err, "rs.status()")
	majority.timeout = majorityTimeout

	_, noID := store.NextID(t.Context(), "left", 1)
	for _, err := range []error{store.Commit(t.Context(), insertPair(2)), noID, store.Ping(t.Context())} {
		require.ErrorIs(t, err, errNoMajority)
		require.NotErrorIs(t, err, ports.ErrUnconfirmed, "it was never sent")
	}
	_, err = store.Get(t.Context(), "left", 2)
	require.ErrorIs(t, err, ports.ErrNotFound, "reads go on")

	regain()
	require.Eventually(t, func() bool { return store.Ping(t.Context()) == nil }, time.Minute, time.Millisecond)
	require.NoError(t, store.Commit(t.Context(), insertPair(2)))
}

func TestAlternatingNewAndChangedRowsTakeFewCommands(t *testing.T) {
	store, server := openScripted(t)
	const pairs = 10_000
	email := func(n int64) string { return fmt.Sprintf(`{"email":"%d"}`, n) }
	var old, mixed []ports.Write
	for n := int64(1); n <= pairs; n++ {
		old = append(old, insert("people", n, email(n)))
	}
	// Each changed row takes a key that an earlier one gave up, and gives up one to a new row or a later one.
	for n := int64(2); n <= pairs; n++ {
		mixed = append(mixed, onNew(ports.Update, "people", n, email(n-1)), insert("people", pairs+n, email(pairs+n)))
	}
	mixed = slices.Concat([]ports.Write{onNew(ports.Delete, "people", 1, "")}, mixed, []ports.Write{insert("people", pairs+1, email(pairs))})
	require.Len(t, mixed, 2*pairs)
	require.NoError(t, store.Commit(t.Context(), old))

	server.Take()
	require.NoError(t, store.Commit(t.Context(), mixed))
	_, names := server.Take()
	require.Less(t, len(names), 20)
	require.Equal(t, []string{"delete", "update", "insert", "insert", "commitTransaction"}, names[len(names)-5:])
}

func TestFerretDBIsNotTakenForTheReplicaSetThatItMayCallItself(t *testing.T) {
	store, server := openScripted(t)
	server.Answer("buildInfo", `{"version":"7.0.42","ferretdbVersion":"v1.24.2"}`, `{"version":"7.0.77","ferretdb":{"version":"v2.1.0"}}`)
	for range 2 {
		found, err := identify(t.Context(), store.db)
		require.NoError(t, err)
		require.False(t, found.transactions)
	}
}
