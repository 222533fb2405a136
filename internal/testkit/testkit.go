// Package testkit holds what tests in several packages share.
package testkit

import (
	"os"
	"os/exec"
	"testing"
)

// Lacks skips a test for want of something, but fails it in CI, where nothing
// may be skipped.
func Lacks(t testing.TB, reason string) {
	t.Helper()
	if os.Getenv("CI") != "" {
		t.Fatal(reason)
	}
	t.Skip(reason)
}

// Need is Lacks for any of the programs that is not installed.
func Need(t testing.TB, programs ...string) {
	t.Helper()
	for _, program := range programs {
		if _, err := exec.LookPath(program); err != nil {
			Lacks(t, program+" is not installed")
		}
	}
}
