//go:build unix

package sqlite

import (
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"laurel/internal/testkit"
	"laurel/ports"
)

func TestAFullDiskFailsThePingUntilThereIsRoom(t *testing.T) {
	folder := t.TempDir()
	store := open(t, filepath.Join(folder, "laurel.db"))
	require.NoError(t, store.Ping(t.Context()))
	require.ErrorIs(t, testkit.WithFullDisk(t, func() error { return store.Ping(t.Context()) }), ports.ErrUnavailable)
	require.NoError(t, store.Ping(t.Context()))
	left, err := filepath.Glob(filepath.Join(folder, ".*"))
	require.NoError(t, err)
	require.Empty(t, left)
}
