package keyed

import (
	"context"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestATurnIsHadByOneAtATime(t *testing.T) {
	var turn Turn
	end, err := turn.Take(t.Context())
	require.NoError(t, err)
	impatient, giveUp := context.WithCancel(t.Context())
	giveUp()
	_, err = turn.Take(impatient)
	require.ErrorIs(t, err, context.Canceled)

	end()
	_, err = turn.Take(t.Context())
	require.NoError(t, err)
}
