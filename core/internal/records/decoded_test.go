package records

import (
	"testing"

	"github.com/stretchr/testify/require"
)

func TestChangingADecodedValueChangesNoLaterOne(t *testing.T) {
	type tagged struct{ Tags []string }
	collection := &Collection[tagged]{Name: "tagged"}
	for range 4 { // it is parsed, parsed and kept, and then copied
		value, err := collection.decode(1, []byte(`{"Tags":["a"]}`))
		require.NoError(t, err)
		require.Equal(t, []string{"a"}, value.Tags)
		value.Tags[0] = "changed"
	}
}
