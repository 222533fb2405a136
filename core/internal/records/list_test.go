package records

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"laurel/core/fault"
	"laurel/core/listing"
	"laurel/ports"
)

func TestLargeDocumentsFillAPageSoonerAndAScanMissesNone(t *testing.T) {
	db := library(t)
	var all []int64
	for range maxPageBytes>>20 + 1 {
		require.NoError(t, change(t, db, func(tx *Tx) error { return books.Insert(tx, &book{Name: strings.Repeat("a", 1<<20-100), ShelfID: 1}) }))
		all = append(all, int64(len(all)+1))
	}
	view := db.View(t.Context())

	_, err := books.List(view, listing.Schema{}, listing.Query{Limit: 20})
	require.ErrorIs(t, err, fault.ErrTooLarge)
	require.ErrorContains(t, err, "the first 16")
	for limit, rows := range map[int]int{16: 16, 0: 17} {
		page, err := books.List(view, listing.Schema{}, listing.Query{Limit: limit})
		require.NoError(t, err)
		require.Len(t, page.Items, rows)
		require.EqualValues(t, 17, page.Total)
	}

	found, err := books.Matching(view, ports.Equal("shelf_id", int64(1)))
	require.NoError(t, err)
	require.Equal(t, all, found)
}

func TestARangeOfAnIndexComesByID(t *testing.T) {
	db := library(t)
	for _, name := range []string{"c", "a", "d", "b"} {
		require.NoError(t, change(t, db, func(tx *Tx) error { return books.Insert(tx, &book{Name: name, ShelfID: 1}) }))
	}
	indexed := *books
	indexed.Indexes = []ports.Index{Index("name")}
	found, err := indexed.All(db.View(t.Context()), ports.AtLeast("name", "b"))
	require.NoError(t, err)
	require.Equal(t, []int64{1, 3, 4}, IDs(found, func(b book) int64 { return b.ID }))
}
