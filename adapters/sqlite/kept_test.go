package sqlite

import (
	"database/sql"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"laurel/ports"
)

var people = []ports.Collection{{Name: "people", Indexes: []ports.Index{{Fields: []string{"class", "score"}}}}}

func openPeople(t *testing.T, path string) *Store {
	t.Helper()
	store := open(t, path)
	require.NoError(t, store.Prepare(t.Context(), people))
	// Durability is not what these tests are about.
	_, err := store.writer.pool.db.ExecContext(t.Context(), "PRAGMA synchronous = OFF")
	require.NoError(t, err)
	return store
}

func madeUpPerson(random *rand.Rand) []byte {
	names := []string{"张三", "张伟", "王伟", "Ann Lee", "LEE 伟", "Émile", ""}
	if random.IntN(10) == 0 {
		return []byte(`{}`)
	}
	return fmt.Appendf(nil, `{"name":%q,"nickname":%q,"class":%d,"score":%d}`, names[random.IntN(len(names))], names[random.IntN(len(names))], random.IntN(3), random.IntN(12))
}

// anyWrite returns a write that the document, as it is, allows.
func anyWrite(t *testing.T, store *Store, random *rand.Rand, id int64) ports.Write {
	t.Helper()
	write := ports.Write{Kind: ports.Insert, Collection: "people", ID: id, Body: madeUpPerson(random)}
	if doc, err := store.Get(t.Context(), "people", id); err == nil {
		write.Kind, write.Expect = []ports.WriteKind{ports.Update, ports.Update, ports.Delete, ports.Hold}[random.IntN(4)], doc.Stamp
	}
	return write
}

func TestKeptAnswersAreThoseOfPlainSQL(t *testing.T) {
	t.Parallel()
	path := filepath.Join(t.TempDir(), "laurel.db")
	store, other := openPeople(t, path), openPeople(t, path)
	best := []ports.Order{{Field: "score", Descending: true}}
	search := func(text string) ports.Condition {
		return ports.AnyOf(ports.Contains("name", text), ports.Contains("nickname", text))
	}
	queries := []ports.Query{
		{Limit: 5},
		{Sort: best, Limit: 3, Offset: 4},
		{Sort: []ports.Order{{Field: "name"}, {Field: "id", Descending: true}}, Limit: 8, MaxBytes: 100},
		{Where: []ports.Condition{ports.Equal("class", int64(1))}, Sort: best, Limit: 2},
		{Where: []ports.Condition{ports.Equal("class", "1")}, Limit: 2},
		{Where: []ports.Condition{ports.AtLeast("score", int64(10))}, Sort: best, Limit: 4},
		{Where: []ports.Condition{ports.In("id", []int64{9, 3, 3, 70, 500})}},
	}
	random := rand.New(rand.NewPCG(1, 2))
	for round := range 300 {
		var writes []ports.Write
		for _, n := range random.Perm(80)[:1+random.IntN(12)] {
			writes = append(writes, anyWrite(t, store, random, int64(n+1)))
		}
		switch {
		case round%50 == 49:
			require.NoError(t, other.Commit(t.Context(), writes))
		case round%10 == 5:
			require.Error(t, store.Commit(t.Context(), append(writes, ports.Write{Kind: ports.Hold, Collection: "people", ID: 500})))
		default:
			require.NoError(t, store.Commit(t.Context(), writes))
		}
		// A limit that is new asks the text index, and one that is not asks a kept page.
		text := []string{"伟", "张三", "lee", "E", "n l", "é", "三张"}[random.IntN(7)]
		searches := []ports.Query{
			{Where: []ports.Condition{search(text)}, Limit: 2 + random.IntN(20)},
			{Where: []ports.Condition{ports.AtMost("score", int64(round%12)), ports.Contains("name", text)}, Sort: best, Limit: 3},
		}
		for _, query := range append(searches, queries[random.IntN(3):]...) {
			want, err := store.documents(t.Context(), findText("people", query), query.MaxBytes)
			require.NoError(t, err)
			got, err := store.Find(t.Context(), "people", query)
			require.NoError(t, err)
			require.Equal(t, append([]ports.Document{}, want...), append([]ports.Document{}, got...), "round %d: %+v", round, query)

			all, err := store.documents(t.Context(), findText("people", ports.Query{Where: query.Where}), 0)
			require.NoError(t, err)
			count, err := store.Count(t.Context(), "people", query.Where)
			require.NoError(t, err)
			require.EqualValues(t, len(all), count, "round %d: %+v", round, query)
		}
	}
	require.Less(t, store.memory.era, int64(12), "only the other store's commits make memory forget")
}

func TestAWriteMakesNoListReadTheWholeCollection(t *testing.T) {
	t.Parallel()
	store := openPeople(t, filepath.Join(t.TempDir(), "laurel.db"))
	random := rand.New(rand.NewPCG(3, 4))
	var writes []ports.Write
	for id := range int64(200) {
		writes = append(writes, anyWrite(t, store, random, id+1))
	}
	require.NoError(t, store.Commit(t.Context(), writes))
	list := func(text string) {
		for _, where := range []ports.Condition{ports.AtLeast("score", int64(3)), ports.Contains("name", text)} {
			_, err := store.Find(t.Context(), "people", ports.Query{Where: []ports.Condition{where}, Sort: []ports.Order{{Field: "nickname"}}, Limit: 20})
			require.NoError(t, err)
			_, err = store.Count(t.Context(), "people", []ports.Condition{where})
			require.NoError(t, err)
		}
	}
	list("张")
	clear(store.readers.statements)
	for id, text := range []string{"张", "伟", "ann"} {
		require.NoError(t, store.Commit(t.Context(), []ports.Write{anyWrite(t, store, random, int64(id+1))}))
		list(text)
	}
	require.NotEmpty(t, store.readers.statements)
	for statement := range store.readers.statements {
		require.Regexp(t, `SEARCH \w+ USING INTEGER PRIMARY KEY \(rowid=\?\)`, planOf(t, store, statement), statement)
	}
}

func TestAnotherProgramsCommitIsSeenByTheNextRead(t *testing.T) {
	t.Parallel()
	path := filepath.Join(t.TempDir(), "laurel.db")
	store := openPeople(t, path)
	shell, err := sql.Open("sqlite", path)
	require.NoError(t, err)
	defer shell.Close()
	for _, step := range []struct {
		statement string
		count     int
	}{
		{"SELECT 1", 0},
		{`INSERT INTO people VALUES (1, 1, 0, '{}')`, 1},
		{"PRAGMA wal_checkpoint(TRUNCATE); DELETE FROM people", 0},
		{`INSERT INTO people VALUES (1, 1, 0, '{}'); VACUUM`, 1},
	} {
		_, err := shell.ExecContext(t.Context(), step.statement)
		require.NoError(t, err)
		// A commit of the store's own must not hide it.
		_, err = store.NextID(t.Context(), "people", int64(step.count))
		require.NoError(t, err)
		_, err = store.Get(t.Context(), "people", 1)
		require.Equal(t, step.count == 1, err == nil, step.statement)
		count, err := store.Count(t.Context(), "people", nil)
		require.NoError(t, err)
		require.EqualValues(t, step.count, count, step.statement)
	}
}

func TestAListNeverShowsHalfOfACommit(t *testing.T) {
	t.Parallel()
	store := openPeople(t, filepath.Join(t.TempDir(), "laurel.db"))
	const size = 6
	inClass := ports.Query{Where: []ports.Condition{ports.Equal("class", int64(1))}, Sort: []ports.Order{{Field: "score"}}, Limit: size}
	move := func(id int64, class int) ports.Write {
		write := ports.Write{Kind: ports.Insert, Collection: "people", ID: id, Body: fmt.Appendf(nil, `{"class":%d}`, class)}
		if doc, err := store.Get(t.Context(), "people", id); err == nil {
			write.Kind, write.Expect = ports.Update, doc.Stamp
		}
		return write
	}
	require.NoError(t, store.Commit(t.Context(), []ports.Write{move(1, 1)}))
	done := make(chan struct{})
	var readers sync.WaitGroup
	defer readers.Wait()
	defer close(done)
	for range 3 {
		readers.Go(func() {
			for !t.Failed() {
				select {
				case <-done:
					return
				default:
				}
				count, err := store.Count(t.Context(), "people", inClass.Where)
				if assert.NoError(t, err) {
					assert.EqualValues(t, 1, count)
				}
				docs, err := store.Find(t.Context(), "people", inClass)
				if assert.NoError(t, err) && assert.Len(t, docs, 1) {
					assert.JSONEq(t, `{"class":1}`, string(docs[0].Body))
				}
			}
		})
	}
	for n := range int64(100) {
		require.NoError(t, store.Commit(t.Context(), []ports.Write{move(1+n%size, 0), move(1+(n+1)%size, 1)}))
	}
}
