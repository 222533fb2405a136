package sqlite

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"laurel/ports"
)

var mixedValues = []any{int64(-1), int64(0), int64(1), int64(2), 1.5, 2.0, true, false, "", "1", "a", "B", "伟"}

func anyCondition(random *rand.Rand, fields []string) ports.Condition {
	c := ports.Condition{Field: fields[random.IntN(len(fields))]}
	c.Operator = []ports.Operator{ports.OpIn, ports.OpIn, ports.OpAtLeast, ports.OpAtMost, ports.OpMissing, ports.OpAnyOf}[random.IntN(6)]
	count := 1
	if c.Operator == ports.OpIn || c.Operator == ports.OpAnyOf {
		count = random.IntN(4)
	}
	for range count {
		c.Values = append(c.Values, mixedValues[random.IntN(len(mixedValues))])
		if c.Operator == ports.OpAnyOf {
			c.Either = append(c.Either, anyCondition(random, fields))
		}
	}
	return c
}

func TestColumnsAnswerAsPlainSQLDoes(t *testing.T) {
	t.Parallel()
	path := filepath.Join(t.TempDir(), "laurel.db")
	store, other := openPeople(t, path), openPeople(t, path)
	random := rand.New(rand.NewPCG(7, 8))
	copied := &columns{collection: "people"}
	for round := range 300 {
		var writes []ports.Write
		for _, n := range random.Perm(80)[:1+random.IntN(12)] {
			write := anyWrite(t, store, random, int64(n+1))
			if random.IntN(3) == 0 {
				write.Body = fmt.Appendf(nil, `{"name":%#v,"score":%#v,"class":null}`, mixedValues[random.IntN(len(mixedValues))], mixedValues[random.IntN(len(mixedValues))])
			}
			writes = append(writes, write)
		}
		writer := store
		if round%20 == 19 {
			writer, copied.nextLoad = other, time.Time{}
		}
		require.NoError(t, writer.Commit(t.Context(), writes))

		fields := []string{"id", "name", "nickname", "class", "score"}
		q := pageQuestion{selection: selection{collection: "people"}, sort: []ports.Order{{Field: fields[1+random.IntN(4)], Descending: random.IntN(2) == 0}}}
		for range random.IntN(3) {
			q.where = append(q.where, anyCondition(random, fields[1:]))
		}
		if round%5 == 0 {
			q.where = append(q.where, ports.AtMost("id", int64(40)))
		}
		for range random.IntN(3) {
			q.sort = append(q.sort, ports.Order{Field: fields[random.IntN(5)], Descending: random.IntN(2) == 0})
		}
		if round%7 == 0 {
			q.selection = q.within([]int64{2, 3, 5, 7, 11, 13, 17, 19, 23, 500})
		}
		ready, err := copied.ready(t.Context(), store, fieldsOf(q.where, q.sort))
		require.NoError(t, err)
		require.True(t, ready)
		for _, limit := range []int{1, 4, 100} {
			want, err := store.orderedIDs(t.Context(), q, limit)
			require.NoError(t, err)
			require.Equal(t, append([]int64{}, want...), copied.idsOf(copied.first(copied.matching(q.selection), q.sort, limit)), "round %d: %+v", round, q)
		}
	}
}

func TestASlowListIsAnsweredFromColumnsWhateverItsValues(t *testing.T) {
	t.Parallel()
	path := filepath.Join(t.TempDir(), "laurel.db")
	store := openPeople(t, path)
	insert := func(into *Store, from, to int64) {
		var writes []ports.Write
		for id := from; id <= to; id++ {
			writes = append(writes, ports.Write{Kind: ports.Insert, Collection: "people", ID: id, Body: fmt.Appendf(nil, `{"conduct":%d}`, id)})
		}
		require.NoError(t, into.Commit(t.Context(), writes))
	}
	// Every shape of query is made to look slow, so that no time matters here.
	ask := func(least, best int64) {
		t.Helper()
		where, sort := []ports.Condition{ports.AtLeast("conduct", least)}, []ports.Order{{Field: "conduct", Descending: true}}
		for _, keys := range [][]ports.Order{sort, nil} {
			store.slow.note(shapeOf(selection{collection: "people", where: where}, keys), time.Hour, minColumnRows)
		}
		docs, err := store.Find(t.Context(), "people", ports.Query{Where: where, Sort: sort, Limit: 2})
		require.NoError(t, err)
		require.Equal(t, []int64{best, best - 1}, []int64{docs[0].ID, docs[1].ID})
		count, err := store.Count(t.Context(), "people", where)
		require.NoError(t, err)
		require.Equal(t, best-least+1, count)
	}
	insert(store, 1, 100)
	ask(10, 100)
	clear(store.readers.statements)
	insert(store, 101, 102)
	ask(20, 102)
	require.NotEmpty(t, store.readers.statements)
	for statement := range store.readers.statements {
		require.Regexp(t, `SEARCH \w+ USING INTEGER PRIMARY KEY \(rowid=\?\)`, planOf(t, store, statement), statement)
	}

	copied, _ := store.slow.byCollection.get("people")
	copied.nextLoad = time.Now().Add(time.Hour)
	insert(openPeople(t, path), 103, 104)
	ask(30, 104)
	require.Zero(t, copied.bytes(), "columns that were just lost are not loaded again at once")
}
