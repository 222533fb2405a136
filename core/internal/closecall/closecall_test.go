package closecall

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"laurel/core/internal/aggregate"
)

func marked(cohort int, marks ...float64) Entry {
	e := Entry{Cohort: cohort, Score: aggregate.Mean(marks), Alone: marks}
	for i := 0; i < len(marks) && len(marks) > 1; i++ {
		e.Without = append(e.Without, aggregate.Mean(slices.Delete(slices.Clone(marks), i, i+1)))
	}
	return e
}

// decided fills the seats from the top. No two scores are equal.
func decided(entries []Entry, total int, seats []int64) []Entry {
	entries, seats = slices.Clone(entries), slices.Clone(seats)
	order := make([]*Entry, len(entries))
	for i := range entries {
		order[i] = &entries[i]
	}
	slices.SortFunc(order, func(a, b *Entry) int { return cmp.Compare(b.Score, a.Score) })
	for _, e := range order {
		if e.Wins = total > 0 && seats[e.Cohort] > 0; e.Wins {
			total--
			seats[e.Cohort]--
		}
	}
	return entries
}

func TestACaseWorkedByHand(t *testing.T) {
	seats := []int64{3}
	entries := decided([]Entry{
		marked(0, 99, 85, 95), // 93: its reviewers differ, but all put it above 80
		marked(0, 94, 92, 78), // 88: one puts it below 80, yet it stays in without any one
		marked(0, 82, 82, 82), // 82: near the line, and they agree
		marked(0, 88, 86, 66), // 80: without the 66 it passes 82
		marked(0, 79),         // one review, and reviews usually differ by more than 3
		marked(0, 50),
	}, 3, seats)
	in, out := new(80.0), new(82.0)
	require.Equal(t, []Call{{Bar: in}, {Bar: in, Disputed: true}, {Bar: in}, {out, true, true}, {Bar: out, TurnsOnOne: true}, {Bar: out}}, Find(entries, seats))

	for i := range entries[:3] {
		entries[i].Round = 1
	}
	require.Equal(t, make([]Call, 6), Find(entries, seats), "no score crosses from one round to another")
}

func TestWithSingleReviewsTheTwoAtTheLineAreClose(t *testing.T) {
	var turns []bool
	for _, call := range Find(decided([]Entry{marked(0, 90), marked(0, 80), marked(0, 79), marked(0, 60)}, 2, []int64{2}), []int64{2}) {
		turns = append(turns, call.TurnsOnOne)
	}
	require.Equal(t, []bool{false, true, true, false}, turns)
}

func TestTurningOnOneReviewMatchesDecidingAgainWithoutIt(t *testing.T) {
	turning := 0
	for seed := range uint64(400) {
		random := rand.New(rand.NewPCG(seed, 1))
		total, seats := random.IntN(7), []int64{random.Int64N(4), random.Int64N(4), random.Int64N(4)}
		entries := make([]Entry, 1+random.IntN(12))
		for i := range entries {
			entries[i] = marked(random.IntN(3), 100*random.Float64(), 100*random.Float64(), 100*random.Float64())
		}
		entries = decided(entries, total, seats)
		for i, call := range Find(entries, seats) {
			turns := slices.ContainsFunc(entries[i].Without, func(score float64) bool {
				changed := slices.Clone(entries)
				changed[i].Score = score
				return decided(changed, total, seats)[i].Wins != entries[i].Wins
			})
			require.Equal(t, turns, call.TurnsOnOne, "seed %d, entry %d", seed, i)
			if turns {
				turning++
			}
		}
	}
	require.Greater(t, turning, 200)
}
