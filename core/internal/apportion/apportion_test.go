package apportion

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestCasesWorkedByHand(t *testing.T) {
	// 13.17, 12.2, 9.76 and 4.88: the two seats that are left go to the last two.
	require.Equal(t, []int64{13, 12, 10, 5}, Seats(40, []int64{135, 125, 100, 50}))
	// 13.5, 12.5, 10.4 and 0.6 make 37. Rounding each would give 38.
	require.Equal(t, []int64{14, 12, 10, 1}, Percent(10, []int64{135, 125, 104, 6}))
	require.Equal(t, []int64{1, 1, 0}, Seats(2, []int64{7, 7, 7}))
	require.Equal(t, []int64{29, 0}, Percent(29, []int64{100, 0}), "0.29 × 100 is not 28.999…")
	require.Equal(t, []int64{0, 0}, Seats(5, []int64{0, 0}))
	require.Empty(t, Percent(10, nil))
}

func TestNoDivisionIsNearerToTheExactShares(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		seats, sizes := random.Int64N(12), []int64{1 + random.Int64N(40), random.Int64N(40), random.Int64N(40)}
		distance := func(given ...int64) (squares int64) {
			for i, size := range sizes {
				off := given[i]*sum(sizes) - seats*size
				squares += off * off
			}
			return squares
		}
		got := Seats(seats, sizes)
		least := distance(seats, 0, 0)
		for a := range seats + 1 {
			for b := range seats - a + 1 {
				least = min(least, distance(a, b, seats-a-b))
			}
		}
		require.Equal(t, seats, sum(got))
		require.Equal(t, least, distance(got...), "%d seats for %v", seats, sizes)
	}
}
