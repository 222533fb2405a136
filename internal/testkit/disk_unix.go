//go:build unix

package testkit

import (
	"syscall"
	"testing"

	"github.com/stretchr/testify/require"
)

// WithFullDisk runs a function while no file can grow. That holds for the whole
// process, so the test must not be a parallel one.
func WithFullDisk(t testing.TB, run func() error) error {
	var limit syscall.Rlimit
	require.NoError(t, syscall.Getrlimit(syscall.RLIMIT_FSIZE, &limit))
	require.NoError(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Max: limit.Max}))
	defer func() { require.NoError(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &limit)) }()
	return run()
}
