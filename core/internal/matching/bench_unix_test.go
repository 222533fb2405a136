//go:build unix

package matching

import (
	"cmp"
	"fmt"
	"slices"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

func processorTime(b *testing.B) time.Duration {
	var usage syscall.Rusage
	require.NoError(b, syscall.Getrusage(syscall.RUSAGE_SELF, &usage))
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

// timeGoal also reports processor time, which a busy machine distorts less.
func timeGoal(b *testing.B, goal string, p Problem) (total int64, each time.Duration) {
	var places []Place
	var err error
	b.ReportAllocs()
	began := processorTime(b)
	for b.Loop() {
		places, err = goals[goal](b.Context(), p)
	}
	each = (processorTime(b) - began) / time.Duration(b.N)
	require.NoError(b, err)
	b.ReportMetric(each.Seconds()*1000, "cpu-ms/op")
	return sum(amountsOf(b, p, places)), each
}

func BenchmarkSolve(b *testing.B) {
	for _, size := range [][2]int{{5000, 200}, {50_000, 500}} {
		for _, shape := range shapes {
			for _, goal := range []string{"merit", "most_money"} {
				b.Run(fmt.Sprintf("%dx%d/%s/%s", size[0], size[1], shape.name, goal), func(b *testing.B) {
					timeGoal(b, goal, shape.problem(size[0], size[1], 1))
				})
			}
		}
	}
}

// CBC finds only the total, while MostMoney also orders the students within it.
func BenchmarkAgainstCBC(b *testing.B) {
	for _, shape := range shapes {
		b.Run(shape.name, func(b *testing.B) {
			p := shape.problem(5000, 200, 1)
			optimum, took := solveWithCBC(b, p, 10*time.Minute)
			total, each := timeGoal(b, "most_money", p)
			require.Equal(b, optimum, total)
			b.ReportMetric(took.Seconds()*1000, "cbc-cpu-ms")
			b.ReportMetric(float64(took)/float64(each), "times-as-fast")
		})
	}
}

// fundAfterFund is allocation by hand: the largest fund first, each to the best
// students who qualify and have nothing yet.
func fundAfterFund(p Problem) (total int64) {
	order := make([]int, len(p.Funds))
	for f := range order {
		order[f] = f
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(p.Funds[b].Amount, p.Funds[a].Amount) })
	seats, seated := newSeating(p), make([]bool, len(p.Students))
	for _, f := range order {
		for s, student := range p.Students {
			if !seated[s] && seats.fits(student, f) {
				seats.count(student, f, 1)
				seated[s], total = true, total+p.Funds[f].Amount
			}
		}
	}
	return total
}

// BenchmarkGain reports how much more each goal gives out than fundAfterFund, over
// twenty departments with 60 funds and about 600 seats.
func BenchmarkGain(b *testing.B) {
	for _, students := range []int{2000, 800, 600} {
		b.Run(fmt.Sprint(students), func(b *testing.B) {
			department := shapes[0]
			department.seats = 600 / float64(students)
			for b.Loop() {
				reportGains(b, department, students)
			}
		})
	}
}

func reportGains(b *testing.B, department shape, students int) {
	totals, byHand := map[string]int64{}, int64(0)
	for seed := range uint64(20) {
		p := department.problem(students, 60, seed)
		byHand += fundAfterFund(p)
		for goal, solve := range goals {
			places, err := solve(b.Context(), p)
			require.NoError(b, err)
			totals[goal] += sum(amountsOf(b, p, places))
		}
	}
	for goal, total := range totals {
		b.ReportMetric(100*float64(total-byHand)/float64(byHand), goal+"-gain-%")
	}
}
