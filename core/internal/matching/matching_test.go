package matching

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

var goals = map[string]func(context.Context, Problem) ([]Place, error){"merit": Merit, "most_money": MostMoney}

func smallProblem(random *rand.Rand) (p Problem) {
	cohorts := 1 + random.IntN(3)
	for range 1 + random.IntN(5) {
		fund := Fund{Amount: []int64{2, 3, 3, 5, 5, 9}[random.IntN(6)], Seats: random.IntN(3)}
		if random.IntN(2) == 0 {
			for range cohorts {
				fund.CohortSeats = append(fund.CohortSeats, random.IntN(3))
			}
		}
		p.Funds = append(p.Funds, fund)
	}
	for s := range random.IntN(8) {
		student := Student{Cohort: random.IntN(cohorts), Funds: NewSet(len(p.Funds)), Tied: s > 0 && random.IntN(3) == 0}
		for f := range p.Funds {
			if random.IntN(2) == 0 {
				student.Funds.Add(f)
			}
		}
		p.Students = append(p.Students, student)
	}
	return p
}

// seating counts the seats that are taken.
type seating struct {
	Problem
	inFund map[int]int
	inSlot map[[2]int]int
}

func newSeating(p Problem) seating { return seating{p, map[int]int{}, map[[2]int]int{}} }

func (s seating) fits(student Student, f int) bool {
	fund := s.Funds[f]
	return student.Funds.Has(f) && s.inFund[f] < fund.Seats &&
		(fund.CohortSeats == nil || s.inSlot[[2]int{f, student.Cohort}] < fund.CohortSeats[student.Cohort])
}

func (s seating) count(student Student, f, by int) {
	s.inFund[f] += by
	s.inSlot[[2]int{f, student.Cohort}] += by
}

// amountsOf also requires that the places keep every limit.
func amountsOf(t testing.TB, p Problem, places []Place) []int64 {
	t.Helper()
	amounts, seats := make([]int64, len(places)), newSeating(p)
	for s, place := range places {
		if place.Fund == None {
			continue
		}
		if !seats.fits(p.Students[s], place.Fund) {
			t.Fatalf("student %d does not fit in fund %d", s, place.Fund)
		}
		seats.count(p.Students[s], place.Fund, 1)
		amounts[s] = p.Funds[place.Fund].Amount
	}
	return amounts
}

func sum(amounts []int64) (total int64) {
	for _, amount := range amounts {
		total += amount
	}
	return total
}

// bruteForce tries every seating, and returns the best one's amounts.
func bruteForce(p Problem, goal string) []int64 {
	best, amounts, seats := make([]int64, len(p.Students)), make([]int64, len(p.Students)), newSeating(p)
	var try func(s int)
	try = func(s int) {
		if s == len(p.Students) {
			gain := sum(amounts) - sum(best)
			if goal == "merit" {
				gain = 0
			}
			if gain > 0 || gain == 0 && slices.Compare(amounts, best) > 0 {
				copy(best, amounts)
			}
			return
		}
		for f, fund := range p.Funds {
			if seats.fits(p.Students[s], f) {
				seats.count(p.Students[s], f, 1)
				amounts[s] = fund.Amount
				try(s + 1)
				seats.count(p.Students[s], f, -1)
			}
		}
		amounts[s] = 0
		try(s + 1)
	}
	try(0)
	return best
}

// asFirstOfTie moves a student ahead of those with whom they are tied.
func asFirstOfTie(p Problem, s int) (_ Problem, first int) {
	for first = s; p.Students[first].Tied; {
		first--
	}
	p.Students = slices.Concat(p.Students[:first], p.Students[s:s+1], p.Students[first:s], p.Students[s+1:])
	return p, first
}

func TestBothGoalsAgreeWithBruteForce(t *testing.T) {
	for seed := range uint64(2000) {
		p := smallProblem(rand.New(rand.NewPCG(seed, 1)))
		for goal, solve := range goals {
			places, err := solve(t.Context(), p)
			require.NoError(t, err)
			amounts := amountsOf(t, p, places)
			require.Equal(t, bruteForce(p, goal), amounts, "%s, seed %d", goal, seed)
			for s, place := range places {
				reordered, first := asFirstOfTie(p, s)
				lost := first < s && bruteForce(reordered, goal)[first] > amounts[s]
				require.Equal(t, lost, place.LostTie, "%s, seed %d, student %d", goal, seed, s)
			}
		}
	}
}

// More than 64 funds take sets over the edge of a word.
func TestUnderMeritNobodyIsPassedOver(t *testing.T) {
	for _, shape := range shapes {
		p := shape.problem(600, 150, 1)
		places, err := Merit(t.Context(), p)
		require.NoError(t, err)
		amounts, above := amountsOf(t, p, places), newSeating(p)
		for s, student := range p.Students {
			if places[s].Fund != None {
				above.count(student, places[s].Fund, 1)
			}
			for f, fund := range p.Funds {
				if fund.Amount > amounts[s] && above.fits(student, f) {
					t.Fatalf("%s: student %d could have fund %d", shape.name, s, f)
				}
			}
		}
	}
}

func TestSolvingStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, solve := range goals {
		_, err := solve(ctx, shapes[0].problem(50, 5, 1))
		require.ErrorIs(t, err, context.Canceled)
	}
}
