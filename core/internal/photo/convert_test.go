package photo

import (
	"context"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestAPictureIsNotReadWhileItWaits(t *testing.T) {
	for range cap(inMemory) {
		release, err := makeRoom(t.Context())
		require.NoError(t, err)
		t.Cleanup(release)
	}
	impatient, giveUp := context.WithCancel(t.Context())
	giveUp()
	picture := strings.NewReader("a picture")
	_, err := Convert(impatient, nil, picture, maxBytes)
	require.ErrorIs(t, err, context.Canceled)
	require.EqualValues(t, picture.Size(), picture.Len())
}
