package argon2

import (
	"runtime"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestARushGetsSpareThreadsUntilItEnds(t *testing.T) {
	var spare threads
	usual := runtime.GOMAXPROCS(0)
	cores := 2 * usual
	spare.hashing = cores/2 - 1
	spare.during(cores, func() {
		require.Equal(t, usual, runtime.GOMAXPROCS(0), "half of the cores are still free")
		spare.during(cores, func() {
			spare.restore()
			require.Equal(t, 2*cores, runtime.GOMAXPROCS(0))
		})
	})
	spare.hashing = 0
	spare.restore()
	require.Equal(t, usual, runtime.GOMAXPROCS(0))
}
