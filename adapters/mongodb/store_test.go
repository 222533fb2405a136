package mongodb

import (
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.mongodb.org/mongo-driver/v2/bson"

	"laurel/internal/testservers"
	"laurel/ports"
	"laurel/ports/porttest"
)

func tryOpen(t testing.TB, url string, o Options) (*Store, error) {
	t.Helper()
	address, err := ParseAddress(url)
	require.NoError(t, err)
	store, err := Open(t.Context(), address, o)
	if err == nil {
		t.Cleanup(func() { require.NoError(t, store.Close()) })
	}
	return store, err
}

func open(t testing.TB, url string, o Options) *Store {
	t.Helper()
	store, err := tryOpen(t, url, o)
	require.NoError(t, err)
	return store
}

func TestConformance(t *testing.T) {
	t.Parallel()
	porttest.Store(t, func(t *testing.T) ports.Store {
		return open(t, testservers.NewDatabase(t).URL, Options{Serving: true})
	})
}

func TestKillInTheMiddleOfACommit(t *testing.T) {
	t.Parallel()
	var db testservers.Database
	var transactions bool
	porttest.Kill(t, porttest.Crash{
		Locate: func(t *testing.T) string {
			db = testservers.NewDatabase(t)
			server, err := identify(t.Context(), db.Database)
			require.NoError(t, err)
			transactions = server.transactions
			return db.URL
		},
		Open: func(t *testing.T, url string) ports.Store { return open(t, url, Options{Serving: true}) },
		UnderWay: func(t *testing.T, _ string) bool {
			if transactions { // which show nothing before their end
				time.Sleep(30 * time.Millisecond)
				return true
			}
			return db.Collection("notes").FindOne(t.Context(), one(idField, storedID(1))).Err() == nil
		},
	})
}

func TestAnOperatorsOwnDocuments(t *testing.T) {
	t.Parallel()
	db := testservers.NewDatabase(t)
	store := open(t, db.URL, Options{})
	require.NoError(t, store.Prepare(t.Context(), pair))
	require.NoError(t, store.Commit(t.Context(), insertPair(1)))
	_, err := db.Collection("report").InsertOne(t.Context(), one("when", time.Now()))
	require.NoError(t, err)
	var seen []string
	_, err = store.Snapshot(t.Context(), func(collection string, _ ports.Document) error {
		seen = append(seen, collection)
		return nil
	})
	require.NoError(t, err)
	require.Equal(t, []string{"left", "right"}, seen)

	_, err = db.Collection("left").UpdateOne(t.Context(), bson.D{}, one("$set", one("when", time.Now())))
	require.NoError(t, err)
	_, err = store.Get(t.Context(), "left", 1)
	require.ErrorContains(t, err, "JSON has no")
	require.NotErrorIs(t, err, ports.ErrUnavailable)
}

func TestBodiesThatAServerWouldRefuseAreNeverPromised(t *testing.T) {
	for body, want := range map[string]string{
		`[1]`:         "not a JSON object",
		`{"a":`:       "EOF",
		`{"a":1e999}`: "out of range",
		strings.Repeat(`{"a":`, 95) + "1" + strings.Repeat("}", 95): "nested",
		`{"a":"` + strings.Repeat("x", maxDocumentBytes) + `"}`:     "larger",
	} {
		_, err := documentAfter(ports.Write{Kind: ports.Insert, Collection: "notes", ID: 1, Body: []byte(body)})
		assert.ErrorContains(t, err, want)
	}
}

func TestAddresses(t *testing.T) {
	for text, want := range map[string]string{
		"mongodb://db/laurel":                                      "mongodb://db/laurel",
		"mongodb://me:hunter2@a:1,b:2/laurel?replicaSet=rs0":       "mongodb://a:1,b:2/laurel",
		"mongodb+srv://me:hunter2@db.invalid/laurel?srvMaxHosts=2": "mongodb+srv://db.invalid/laurel",
	} {
		address, err := ParseAddress(text)
		require.NoError(t, err, text)
		assert.Equal(t, want, address.String())
		assert.Equal(t, "laurel", address.database)
	}
	for text, want := range map[string]string{
		"mongodb://me:hunter2@db":             "must name a database",
		"mongodb://db/a.b":                    "must name a database",
		"mongodb://me:hunter2@x@db/laurel":    "percent-encode",
		"mongodb://me:hunter2@db:port/laurel": "its port",
		"mongodb:/db":                         "must start with",
	} {
		_, err := ParseAddress(text)
		require.ErrorContains(t, err, want, text)
		assert.NotContains(t, err.Error(), "hunter2")
	}
}
