package sqlite

import (
	"database/sql"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// planOf returns how SQLite would run a statement, a step a line.
func planOf(t *testing.T, store *Store, statement string) string {
	t.Helper()
	var steps []string
	require.NoError(t, store.writer.pool.each(t.Context(), "EXPLAIN QUERY PLAN "+statement, make([]any, strings.Count(statement, "?")), func(rows *sql.Rows) error {
		steps = append(steps, "")
		return rows.Scan(new(int), new(int), new(int), &steps[len(steps)-1])
	}))
	return strings.Join(steps, "\n")
}
