package sqlite

import (
	"context"
	"math/rand/v2"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"laurel/ports"
)

func TestAGroupEndsAsItsCommitsWouldOneByOne(t *testing.T) {
	t.Parallel()
	grouped, single := openPeople(t, filepath.Join(t.TempDir(), "a.db")), openPeople(t, filepath.Join(t.TempDir(), "b.db"))
	random := rand.New(rand.NewPCG(5, 6))
	whole := 0
	for round := range 200 {
		var group []*job
		for range 1 + random.IntN(4) {
			var writes []ports.Write
			for _, n := range random.Perm(5)[:1+random.IntN(2)] {
				write := anyWrite(t, grouped, random, int64(n+1))
				if write.Kind != ports.Insert && random.IntN(3) > 0 {
					write.Kind = ports.Hold
					write.Expect.Revision -= int64(random.IntN(20) / 19)
				}
				writes = append(writes, write)
			}
			group = append(group, new(commitOf(writes)))
		}
		outcomes := grouped.writer.outcomesOf(context.WithoutCancel(t.Context()), group)
		refused := false
		for i, j := range group {
			require.Equal(t, single.Commit(t.Context(), j.writes), outcomes[i], "round %d", round)
			refused = refused || outcomes[i] != nil
		}
		if !refused && len(group) > 1 {
			whole++
		}
		want, err := single.Find(t.Context(), "people", ports.Query{})
		require.NoError(t, err)
		got, err := grouped.Find(t.Context(), "people", ports.Query{})
		require.NoError(t, err)
		require.Equal(t, want, got, "round %d", round)
	}
	require.Greater(t, whole, 20)
}
