package records

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestAnyChangeOfAnArrayCanBeUndone(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(1, 2))
	some := func() json.RawMessage {
		values := make([]string, 3+random.IntN(8))
		for i := range values {
			values[i] = fmt.Sprintf("%060d", random.IntN(6))
		}
		encoded, err := json.Marshal(values)
		require.NoError(t, err)
		return encoded
	}
	for range 300 {
		before, after := some(), some()
		change, _ := changeOf(before, after)
		require.Equal(t, before, change.undo(arrayOf(after)).encode())
		require.Nil(t, change.undo(arrayOf(after)[1:]), "on another array")
	}
}

func TestAnArrayIsKnownAgainHoweverAStoreSpellsIt(t *testing.T) {
	t.Parallel()
	require.Equal(t, arrayOf([]byte(`[{"a":1.0,"b":"<"}]`)).digest(), arrayOf([]byte(`[ {"b": "\u003c", "a": 1} ]`)).digest())
}
