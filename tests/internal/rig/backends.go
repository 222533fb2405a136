package rig

import (
	"os"
	"testing"

	"laurel/internal/testservers"
)

// Embedded returns the settings of SQLite and a folder in the data dir, whatever
// the back ends under test are.
func Embedded() []string { return []string{"LAUREL_STORE=", "LAUREL_FILES="} }

// Servers returns the settings of a new MongoDB database and a new bucket,
// whatever the back ends under test are.
func Servers(t testing.TB) []string {
	t.Helper()
	return append(testservers.NewBucket(t).Env(), "LAUREL_STORE="+testservers.NewDatabase(t).URL)
}

// OnServers reports whether the back ends under test are MongoDB and S3.
func OnServers() bool { return os.Getenv("LAUREL_TEST_ON") == "servers" }

// FirstRunOnly keeps a slow test that chooses its own back ends from being repeated to no purpose.
func FirstRunOnly(t testing.TB) {
	t.Helper()
	if OnServers() {
		t.Skip("it has run with the embedded back ends")
	}
}

// backends returns the settings of an empty store and place for files.
func backends(t testing.TB) []string {
	t.Helper()
	switch on := os.Getenv("LAUREL_TEST_ON"); on {
	case "servers":
		return Servers(t)
	case "", "embedded":
	default:
		t.Fatalf("LAUREL_TEST_ON is %q, not embedded or servers", on)
	}
	return Embedded()
}
