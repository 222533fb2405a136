package argon2

import (
	"testing"

	"github.com/stretchr/testify/require"

	"laurel/adapters/internal/queue"
	"laurel/ports"
)

func TestOnlyTheRightPasswordMatches(t *testing.T) {
	passwords := New()
	hash, err := passwords.Hash(t.Context(), "月桂 laurel")
	require.NoError(t, err)
	again, err := passwords.Hash(t.Context(), "月桂 laurel")
	require.NoError(t, err)
	require.NotEqual(t, hash, again, "each hash has its own salt")

	for _, c := range []struct {
		password, hash string
		want           bool
	}{{"月桂 laurel", hash, true}, {"月桂 Laurel", hash, false}, {"", hash, false}, {"", "", false}} {
		got, err := passwords.Verify(t.Context(), c.password, c.hash)
		require.NoError(t, err)
		require.Equal(t, c.want, got, "%+v", c)
	}
}

func TestAHashCarriesItsOwnCost(t *testing.T) {
	// The test vector of the reference implementation.
	const hash = "$argon2id$v=19$m=256,t=2,p=1$c29tZXNhbHQ$nf65EOgLrQMR/uIPnA4rEsF5h7TKyQwu9U1bMCHGi/4"
	ok, err := New().Verify(t.Context(), "password", hash)
	require.NoError(t, err)
	require.True(t, ok)
}

func TestMalformedHashesAreErrors(t *testing.T) {
	for _, hash := range []string{"plain", prefix + "m=1,t=0,p=1$AA$AA", prefix + "m=8,t=1,p=1$!$AA", prefix + "m=8,t=1,p=1$AA"} {
		_, err := New().Verify(t.Context(), "x", hash)
		require.ErrorIs(t, err, errMalformed, hash)
	}
}

func TestAFullQueueIsNoWrongPassword(t *testing.T) {
	full := &Passwords{hashing: queue.New("passwords", 1, 0)}
	for _, hash := range []string{"", prefix + "m=8,t=1,p=1$AA$AA"} {
		_, err := full.Verify(t.Context(), "x", hash)
		require.ErrorIs(t, err, ports.ErrUnavailable)
	}
}
