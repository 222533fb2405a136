package aggregate

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestOffsetsAreFoundThroughAChainOfSharedApplications(t *testing.T) {
	// Reviewer 1 marks 10 above reviewer 2, and 3 marks 10 below, though 3 has the best share.
	byApplication := [][]Mark{
		{{1, 70}, {2, 60}}, {{1, 75}, {2, 65}}, {{1, 72}, {2, 62}},
		{{2, 80}, {3, 70}}, {{2, 90}, {3, 80}}, {{2, 84}, {3, 74}},
		{{1, 88}}, {{3, 85}}, nil,
	}
	c := Calibrate(byApplication)
	require.InDeltaMapValues(t, map[int64]float64{1: 10, 2: 0, 3: -10}, c.Offsets, 0.001)
	require.InDelta(t, 78, c.Adjust(byApplication[6][0]), 0.001)
	require.InDelta(t, 95, c.Adjust(byApplication[7][0]), 0.001)
	require.Equal(t, [][]int64{{1, 2, 3}}, Groups(byApplication))
}

func TestReviewersWhoShareNothingKeepTheirMarks(t *testing.T) {
	byApplication := [][]Mark{{{1, 90}}, {{1, 80}}, {{2, 50}}, {{3, 60}, {4, 70}}}
	c := Calibrate(byApplication)
	require.Zero(t, c.Offsets[1])
	require.Zero(t, c.Offsets[2])
	// One difference cannot be split into harshness and noise, so the prior halves it.
	require.InDelta(t, 2.5, c.Offsets[4], 0.01)
	require.Equal(t, [][]int64{{1}, {2}, {3, 4}}, Groups(byApplication))
	require.InDelta(t, 90, Calibrate(byApplication[:3]).Adjust(byApplication[0][0]), 0)
	require.Empty(t, Calibrate(nil).Offsets)
}

// At the least squares, what is left of each reviewer's marks adds up to shrinkage × offset.
func TestTheFitIsTheLeastSquaresOneAndTheShrinkageFollowsTheData(t *testing.T) {
	for _, harshness := range []float64{0, 1.5, 7} {
		byApplication, _ := scenario{applications: 400, load: 20, harshness: harshness, skewed: true}.draw(rand.New(rand.NewPCG(1, 2)))
		c, left := Calibrate(byApplication), map[int64]float64{}
		for _, marks := range byApplication {
			quality := Mean(Adjustment(c.Adjust).Totals(marks))
			for _, m := range marks {
				left[m.Reviewer] += c.Adjust(m) - quality
			}
		}
		for id, sum := range left {
			require.InDelta(t, c.Shrinkage*c.Offsets[id], sum, 1e-6)
		}
		if harshness == 0 {
			require.Greater(t, c.Shrinkage, 20.0)
		} else {
			require.InEpsilon(t, noise*noise/(harshness*harshness), c.Shrinkage, 0.5)
		}
		slices.Reverse(byApplication)
		require.InDeltaMapValues(t, c.Offsets, Calibrate(byApplication).Offsets, 1e-6, "order does not matter")
	}
}

func TestWhereEveryoneReviewsEverythingCalibratedIsTheMean(t *testing.T) {
	byApplication := [][]Mark{{{1, 90}, {2, 60}, {3, 66}}, {{1, 70}, {2, 55}, {3, 73}}}
	adjust := Adjustment(Calibrate(byApplication).Adjust)
	require.InDelta(t, 72, Mean(adjust.Totals(byApplication[0])), 1e-9)
	require.InDelta(t, 66, Mean(adjust.Totals(byApplication[1])), 1e-9)
}

func BenchmarkCalibrate(b *testing.B) {
	for _, applications := range []int{500, 5000} {
		byApplication, _ := scenario{applications: applications, load: float64(applications) * 3 / 200, harshness: 7}.draw(rand.New(rand.NewPCG(1, 2)))
		b.Run(fmt.Sprint(applications), func(b *testing.B) {
			for b.Loop() {
				require.Len(b, Calibrate(byApplication).Offsets, 200)
			}
		})
	}
}
