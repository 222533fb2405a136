package clone

import (
	"testing"

	"github.com/stretchr/testify/require"
)

type embedded struct{ IDs []int64 }

type sample struct {
	embedded
	Score  *float64
	Rows   []embedded
	ByName map[string][]byte
	Any    any
	Pair   [1][]int
	Empty  []int
	hidden []int
}

func newSample() sample {
	return sample{
		embedded: embedded{IDs: []int64{1}}, Score: new(2.0), Rows: []embedded{{IDs: []int64{3}}},
		ByName: map[string][]byte{"a": {4}}, Any: []any{5}, Pair: [1][]int{{6}}, Empty: []int{},
	}
}

func TestADetachedCopySharesNothing(t *testing.T) {
	original := newSample()
	copied := original
	require.True(t, Detach(&copied))
	require.Equal(t, original, copied)
	copied.IDs[0], *copied.Score, copied.Rows[0].IDs[0], copied.ByName["a"][0], copied.Any.([]any)[0], copied.Pair[0][0] = 0, 0, 0, 0, 0, 0
	copied.ByName["b"] = nil
	require.Equal(t, newSample(), original)
}

func TestWhatCannotBeCopiedIsReported(t *testing.T) {
	for _, value := range []sample{{hidden: []int{1}}, {Any: func() {}}, {Any: &sample{hidden: []int{}}}, {Any: map[*int]int{new(1): 1}}} {
		require.False(t, Detach(&value))
	}
}
