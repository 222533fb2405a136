// Package aggregate turns reviewers' marks into scores.
package aggregate

import (
	"math"
	"slices"
)

// Mark is one review's total.
type Mark struct {
	Reviewer int64
	Total    float64
}

// Adjustment returns a mark's total with its reviewer's habits taken out.
type Adjustment func(Mark) float64

// Unadjusted takes each mark as it was given.
func Unadjusted(m Mark) float64 { return m.Total }

// Totals adjusts the marks of one application.
func (adjust Adjustment) Totals(marks []Mark) []float64 {
	totals := make([]float64, len(marks))
	for i, m := range marks {
		totals[i] = adjust(m)
	}
	return totals
}

// Normalize moves each reviewer's marks to the mean of all marks, and to the
// spread that reviewers have on average. It takes each application's marks.
func Normalize(byApplication [][]Mark) Adjustment {
	type habit struct{ mean, spread float64 }
	marks := slices.Concat(byApplication...)
	given := map[int64][]float64{}
	for _, m := range marks {
		given[m.Reviewer] = append(given[m.Reviewer], m.Total)
	}
	habits, squares, count := map[int64]habit{}, 0.0, 0
	for id, totals := range given {
		if len(totals) < 2 {
			continue
		}
		sum := Squares(totals)
		habits[id] = habit{mean: Mean(totals), spread: math.Sqrt(sum / float64(len(totals)))}
		squares, count = squares+sum, count+len(totals)
	}
	common := habit{mean: Mean(Adjustment(Unadjusted).Totals(marks)), spread: math.Sqrt(squares / float64(count))}
	return func(m Mark) float64 {
		own, known := habits[m.Reviewer]
		switch {
		case !known: // one mark shows no habit
			return m.Total
		case own.spread < 1e-9:
			return common.mean
		}
		return common.mean + common.spread*(m.Total-own.mean)/own.spread
	}
}

// Mean needs at least one value.
func Mean(values []float64) float64 {
	sum := 0.0
	for _, value := range values {
		sum += value
	}
	return sum / float64(len(values))
}

// Median needs at least one value.
func Median(values []float64) float64 {
	sorted := slices.Sorted(slices.Values(values))
	return (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2
}

// Squares adds up the values' squared distances from their mean.
func Squares(values []float64) float64 {
	mean, sum := Mean(values), 0.0
	for _, value := range values {
		sum += (value - mean) * (value - mean)
	}
	return sum
}
