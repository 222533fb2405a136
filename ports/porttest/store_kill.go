package porttest

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"laurel/internal/testkit"
	"laurel/ports"
)

const (
	victimVariable = "PORTTEST_VICTIM_STORE"
	killedNotes    = 1500
	killAttempts   = 8
)

// Crash says how to kill a process in the middle of a commit to a kind of store.
type Crash struct {
	// Locate returns where a new, empty store is.
	Locate func(*testing.T) string
	// Open opens the store at a location.
	Open func(t *testing.T, location string) ports.Store
	// UnderWay looks past the adapter, and reports whether a commit of some
	// megabytes to "notes" and "people" has begun to reach the store.
	UnderWay func(t *testing.T, location string) bool
}

// Kill sends SIGKILL to a process that is writing a commit of many documents, and
// requires that the store then holds all of it or none. It must be the whole
// body of a top-level test, which it runs again as that process.
func Kill(t *testing.T, crash Crash) {
	testkit.Slow(t)
	prepared := func(location string) ports.Store {
		store := crash.Open(t, location)
		require.NoError(t, store.Prepare(t.Context(), collections))
		return store
	}
	if location := os.Getenv(victimVariable); location != "" {
		beVictim(t, prepared(location))
		return
	}
	for range killAttempts {
		location := crash.Locate(t)
		acknowledged := killVictim(t, location, func() bool { return crash.UnderWay(t, location) })

		store := prepared(location)
		notes, err := store.Count(t.Context(), "notes", nil)
		require.NoError(t, err)
		people := findIDs(t, store, "people", ports.Query{})
		if first := get(t, store, "people", 1); notes == 0 && !acknowledged {
			require.Equal(t, ports.Stamp{Revision: 1}, first.Stamp)
			require.Equal(t, []int64{1, 2, 3}, people)
		} else {
			require.EqualValues(t, killedNotes, notes)
			require.JSONEq(t, `{"email":"after"}`, string(first.Body))
			require.Equal(t, ports.Stamp{Revision: 1, Holds: 1}, get(t, store, "people", 2).Stamp)
			require.Equal(t, []int64{1, 2}, people)
		}
		mustCommit(t, store, insert("notes", killedNotes+1, `{}`))
		if !acknowledged {
			return
		}
	}
	t.Fatalf("the commit outran the kill %d times", killAttempts)
}

func beVictim(t *testing.T, store ports.Store) {
	mustCommit(t, store, insert("people", 1, `{"email":"before"}`), insert("people", 2, `{}`), insert("people", 3, `{}`))
	writes := []ports.Write{update("people", get(t, store, "people", 1), `{"email":"after"}`)}
	for id := range int64(killedNotes) {
		writes = append(writes, insert("notes", id+1, `{"text":"`+strings.Repeat("x", 3000)+`"}`))
	}
	writes = append(writes, hold("people", get(t, store, "people", 2)), remove("people", get(t, store, "people", 3)))
	fmt.Println("committing")
	mustCommit(t, store, writes...)
	fmt.Println("acknowledged")
	time.Sleep(time.Minute)
}

func killVictim(t *testing.T, location string, underWay func() bool) (acknowledged bool) {
	victim := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^"+t.Name()+"$")
	victim.Env = append(os.Environ(), victimVariable+"="+location)
	pipe, err := victim.StdoutPipe()
	require.NoError(t, err)
	require.NoError(t, victim.Start())
	output := bufio.NewReader(pipe)
	said, err := output.ReadString('\n')
	require.NoError(t, err)
	require.Equal(t, "committing\n", said)

	for deadline := time.Now().Add(time.Minute); !underWay(); time.Sleep(time.Millisecond) {
		require.True(t, time.Now().Before(deadline), "the commit never reached the store")
	}
	require.NoError(t, victim.Process.Kill())
	rest, err := io.ReadAll(output)
	require.NoError(t, err)
	require.ErrorContains(t, victim.Wait(), "killed", "%s", rest)
	return strings.Contains(string(rest), "acknowledged")
}
