package sqlite

import (
	"context"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"laurel/ports"
	"laurel/ports/porttest"
)

func open(t *testing.T, path string) *Store {
	t.Helper()
	store, err := Open(t.Context(), path)
	require.NoError(t, err)
	t.Cleanup(func() { require.NoError(t, store.Close()) })
	return store
}

func TestConformance(t *testing.T) {
	porttest.Store(t, func(t *testing.T) ports.Store {
		return open(t, filepath.Join(t.TempDir(), "laurel.db"))
	})
}

func TestReopeningKeepsDocumentsAndSequences(t *testing.T) {
	path := filepath.Join(t.TempDir(), "奖学金 100%?#", "laurel.db")
	notes := []ports.Collection{{Name: "notes"}}
	first := open(t, path)
	require.NoError(t, first.Prepare(t.Context(), notes))
	_, err := first.NextID(t.Context(), "notes", 7)
	require.NoError(t, err)
	require.NoError(t, first.Commit(t.Context(), []ports.Write{{Kind: ports.Insert, Collection: "notes", ID: 7, Body: []byte(`{"a":1}`)}}))
	require.NoError(t, first.Close())
	require.ErrorIs(t, first.Commit(t.Context(), nil), ports.ErrUnavailable)

	second := open(t, path)
	require.NoError(t, second.Prepare(t.Context(), notes))
	doc, err := second.Get(t.Context(), "notes", 7)
	require.NoError(t, err)
	require.JSONEq(t, `{"a":1}`, string(doc.Body))
	next, err := second.NextID(t.Context(), "notes", 1)
	require.NoError(t, err)
	require.EqualValues(t, 8, next)

	info, err := os.Stat(path)
	require.NoError(t, err)
	require.Equal(t, os.FileMode(0o600), info.Mode().Perm())
}

func TestCommitsAreSynced(t *testing.T) {
	store := open(t, filepath.Join(t.TempDir(), "laurel.db"))
	var mode string
	var level int
	require.NoError(t, store.writer.pool.row(t.Context(), "PRAGMA journal_mode", nil, &mode))
	require.NoError(t, store.writer.pool.row(t.Context(), "PRAGMA synchronous", nil, &level))
	require.Equal(t, "wal", mode)
	require.Equal(t, 2, level, "FULL")
}

func TestAFullDiskIsUnavailableAndPasses(t *testing.T) {
	store := open(t, filepath.Join(t.TempDir(), "laurel.db"))
	require.NoError(t, store.Prepare(t.Context(), []ports.Collection{{Name: "notes"}}))
	limitPages := func(pages string) {
		require.NoError(t, store.writer.submit(t.Context(), job{run: func(ctx context.Context, conn *pool) error {
			_, err := conn.db.ExecContext(ctx, "PRAGMA max_page_count = "+pages)
			return err
		}}))
	}
	large := []ports.Write{{Kind: ports.Insert, Collection: "notes", ID: 1, Body: []byte(`{"a":"` + strings.Repeat("x", 100_000) + `"}`)}}

	limitPages("5")
	require.ErrorIs(t, store.Commit(t.Context(), large), ports.ErrUnavailable)
	limitPages("1000")
	require.NoError(t, store.Commit(t.Context(), large))
}

func TestAFileThatIsNoDatabaseIsNamed(t *testing.T) {
	path := filepath.Join(t.TempDir(), "roster.csv")
	require.NoError(t, os.WriteFile(path, []byte(strings.Repeat("name,student_id\n", 100)), 0o600))
	_, err := Open(t.Context(), path)
	require.ErrorContains(t, err, "roster.csv")
}

func TestKillInTheMiddleOfACommit(t *testing.T) {
	porttest.Kill(t, porttest.Crash{
		Locate: func(t *testing.T) string { return filepath.Join(t.TempDir(), "laurel.db") },
		Open:   func(t *testing.T, path string) ports.Store { return open(t, path) },
		UnderWay: func(_ *testing.T, path string) bool {
			log, err := os.Stat(path + "-wal")
			return err == nil && log.Size() > 500_000
		},
	})
}

func TestVerifyFindsADamagedPage(t *testing.T) {
	path := filepath.Join(t.TempDir(), "laurel.db")
	store := open(t, path)
	require.NoError(t, store.Prepare(t.Context(), []ports.Collection{{Name: "notes"}}))
	require.NoError(t, store.Verify(t.Context()))
	require.NoError(t, store.Close())

	content, err := os.ReadFile(path)
	require.NoError(t, err)
	clear(content[len(content)-4096:])
	require.NoError(t, os.WriteFile(path, content, 0o600))
	require.Error(t, open(t, path).Verify(t.Context()))
}
