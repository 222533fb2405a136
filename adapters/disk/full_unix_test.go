//go:build unix

package disk_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"laurel/adapters/disk"
	"laurel/internal/testkit"
	"laurel/ports"
)

func TestAFullDiskFailsThePingUntilThereIsRoom(t *testing.T) {
	blobs, err := disk.Open(t.TempDir())
	require.NoError(t, err)
	require.ErrorIs(t, testkit.WithFullDisk(t, func() error { return blobs.Ping(t.Context()) }), ports.ErrUnavailable)
	require.NoError(t, blobs.Ping(t.Context()))
}
