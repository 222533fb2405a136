package aggregate

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"laurel/core/internal/assign"
)

// The deviations, in points, of made-up applications' quality and of a review's noise.
const spread, noise = 8.0, 3.0

// scenario is a made-up honor with three reviews an application, of which the best fifth wins.
type scenario struct {
	applications int
	// load is the reviews a reviewer, and harshness the deviation of their offsets.
	load, harshness float64
	// skewed shares differ in strength, as when each reviewer reads certain classes.
	skewed bool
}

func (s scenario) draw(random *rand.Rand) (byApplication [][]Mark, quality []float64) {
	reviewers := int(math.Round(float64(3*s.applications) / s.load))
	offsets, quality, standing := make([]float64, reviewers), make([]float64, s.applications), make([]float64, s.applications)
	for r := range offsets {
		offsets[r] = s.harshness * random.NormFloat64()
	}
	for a := range quality {
		quality[a] = 70 + spread*random.NormFloat64()
		standing[a] = quality[a] + spread/2*random.NormFloat64()
	}
	// A skewed reviewer reads only within a window, half as wide as the field, of a rough order of merit.
	position := make([]float64, s.applications)
	for place, a := range bestFirst(standing) {
		position[a] = (float64(place) + 0.5) / float64(s.applications)
	}
	shared := assign.Solve(assign.Problem{
		Applications: slices.Repeat([]assign.Application{{Need: 3}}, s.applications),
		Max:          slices.Repeat([]int{assign.Unlimited}, reviewers),
		Allowed: func(a, r int) bool {
			return !s.skewed || math.Abs(position[a]-(float64(r)+0.5)/float64(reviewers)) <= 0.25
		},
	})
	byApplication = make([][]Mark, s.applications)
	for a, readers := range shared.Reviewers {
		for _, r := range readers {
			byApplication[a] = append(byApplication[a], Mark{int64(r), quality[a] + offsets[r] + noise*random.NormFloat64()})
		}
	}
	return byApplication, quality
}

func bestFirst(scores []float64) []int {
	order := make([]int, len(scores))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(scores[b], scores[a]) })
	return order
}

// wrongWinners gives, for each aggregate, the percentage of its winners who are not among the truly best.
func (s scenario) wrongWinners(fields int) map[string]float64 {
	wrong, seats := map[string]float64{}, s.applications/5
	for seed := range uint64(fields) {
		byApplication, quality := s.draw(rand.New(rand.NewPCG(seed, 19)))
		deserving := bestFirst(quality)[:seats]
		for name, way := range map[string]struct {
			adjust  Adjustment
			combine func([]float64) float64
		}{
			"mean": {Unadjusted, Mean}, "median": {Unadjusted, Median},
			"normalized": {Normalize(byApplication), Mean}, "calibrated": {Calibrate(byApplication).Adjust, Mean},
		} {
			scores := make([]float64, len(byApplication))
			for a, marks := range byApplication {
				scores[a] = way.combine(way.adjust.Totals(marks))
			}
			for _, a := range bestFirst(scores)[:seats] {
				if !slices.Contains(deserving, a) {
					wrong[name] += 100 / float64(seats*fields)
				}
			}
		}
	}
	return wrong
}

func (s scenario) requireCalibrationHelps(t testing.TB, wrong map[string]float64) {
	require.LessOrEqual(t, wrong["calibrated"], wrong["mean"]+2, "%+v", s)
	if s.harshness > 0 && s.load >= 20 {
		require.LessOrEqual(t, wrong["calibrated"], 0.6*wrong["mean"], "%+v", s)
	}
}

func TestCalibrationPicksFewerWrongWinners(t *testing.T) {
	for _, s := range []scenario{{200, 20, 7, false}, {200, 20, 7, true}, {200, 20, 0, true}} {
		s.requireCalibrationHelps(t, s.wrongWinners(10))
	}
}

// BenchmarkWrongWinners reports shares, not times: run it with -benchtime 1x.
func BenchmarkWrongWinners(b *testing.B) {
	for _, skewed := range []bool{false, true} {
		for _, harshness := range []float64{7, 0} {
			for _, load := range []float64{3, 5, 10, 20, 40, 75} {
				// An honor has at most 200 reviewers.
				s := scenario{applications: min(300, int(load*200/3)), load: load, harshness: harshness, skewed: skewed}
				b.Run(fmt.Sprintf("skewed=%t/offsets=%v/load=%v", skewed, harshness, load), func(b *testing.B) {
					var wrong map[string]float64
					for b.Loop() {
						wrong = s.wrongWinners(50)
					}
					for name, share := range wrong {
						b.ReportMetric(share, "%"+name)
					}
					s.requireCalibrationHelps(b, wrong)
				})
			}
		}
	}
}
