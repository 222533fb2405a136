// Package teststore spares each test the making of Laurel's tables and indexes,
// which is most of what a start costs: it makes them once and copies the file.
package teststore

import (
	"context"
	"errors"
	"log/slog"
	"os"
	"path/filepath"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"laurel/adapters/sqlite"
	"laurel/core"
	"laurel/ports"
)

// Blank writes an SQLite file that has every table and index, and not one row.
// It returns the file's path.
func Blank(t testing.TB, dir string) string {
	t.Helper()
	content, err := blank()
	require.NoError(t, err)
	path := filepath.Join(dir, "laurel.db")
	require.NoError(t, os.WriteFile(path, content, 0o600))
	return path
}

var blank = sync.OnceValues(func() ([]byte, error) {
	dir, err := os.MkdirTemp("", "laurel-blank-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)
	ctx, path := context.Background(), filepath.Join(dir, "laurel.db")
	store, err := sqlite.Open(ctx, path)
	if err != nil {
		return nil, err
	}
	services := core.New(core.Ports{Store: tablesOnly{store}, Clock: clock{}, Renderer: NoRenderer{}}, core.Options{Log: slog.New(slog.DiscardHandler), Zone: time.UTC})
	if err := errors.Join(services.Open(ctx), store.Close()); err != nil {
		return nil, err
	}
	return os.ReadFile(path)
})

// tablesOnly drops what is written, so that each copy becomes a site of its own.
type tablesOnly struct{ ports.Store }

func (tablesOnly) Commit(context.Context, []ports.Write) error { return nil }

// NoRenderer is enough for services that print nothing.
type NoRenderer struct{ ports.Renderer }

// Stock implements ports.Renderer.
func (NoRenderer) Stock() []ports.Layout { return nil }

type clock struct{}

func (clock) Now() time.Time { return time.Now() }
