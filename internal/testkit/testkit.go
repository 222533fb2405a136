// Package testkit holds what tests in several packages share.
package testkit

import (
	"os"
	"os/exec"
	"testing"
)

// Slow leaves a test out of "make quick".
func Slow(t testing.TB) {
	t.Helper()
	if testing.Short() {
		t.Skip(`"make test" runs this`)
	}
}

// Lacks skips a test for want of something, but fails it in CI, where a full
// run may skip nothing.
func Lacks(t testing.TB, reason string) {
	t.Helper()
	Slow(t)
	if os.Getenv("CI") != "" {
		t.Fatal(reason)
	}
	t.Skip(reason)
}

// Need is Lacks for any of the programs that is not installed. A test that
// needs one is Slow.
func Need(t testing.TB, programs ...string) {
	t.Helper()
	Slow(t)
	for _, program := range programs {
		if _, err := exec.LookPath(program); err != nil {
			Lacks(t, program+" is not installed")
		}
	}
}
