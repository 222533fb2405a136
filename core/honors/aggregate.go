package honors

import (
	"math"
	"slices"
)

// mark is one review's total.
type mark struct {
	reviewerID int64
	total      float64
}

// result is what an application's reviews and its score set by hand come to.
type result struct {
	// score is nil if nothing counts.
	score  *float64
	byHand bool
	// reviews is how many count, and stale how many would but for changed answers.
	reviews, stale int
}

// weigh sorts out what counts of an application's scoring.
func (c Committee) weigh(a application, competing rivals) (counted result, marks []mark) {
	for _, r := range a.Reviews {
		switch {
		case !c.heeds(r) || competing.recuses(r.ReviewerID, a):
		case a.isStale(r):
			counted.stale++
		default:
			marks = append(marks, mark{reviewerID: r.ReviewerID, total: c.total(r)})
		}
	}
	switch {
	case a.Score == nil || competing.recuses(a.ScoreBy, a):
	case a.hasStaleScore():
		counted.stale++
	default:
		counted.score, counted.byHand = a.Score, true
	}
	counted.reviews = len(marks)
	return counted, marks
}

// aggregate returns each application's result. A score that was set by hand
// overrides the reviews, and nothing counts of an application that is not ranked.
func (c Committee) aggregate(all []application) []result {
	results, marks, competing := make([]result, len(all)), make([][]mark, len(all)), c.rivalsAmong(all)
	for i, a := range all {
		if c.ranks(a) {
			results[i], marks[i] = c.weigh(a, competing)
		}
	}
	adjust, combine := func(m mark) float64 { return m.total }, mean
	switch c.Aggregate {
	case Median:
		combine = median
	case Normalized:
		adjust = normalizer(slices.Concat(marks...))
	case Mean:
	}

	for i := range results {
		if results[i].byHand || len(marks[i]) == 0 {
			continue
		}
		totals := make([]float64, len(marks[i]))
		for j, m := range marks[i] {
			totals[j] = adjust(m)
		}
		// Rounded, so that the order of a sum cannot break a tie.
		results[i].score = new(math.Round(1e4*combine(totals)) / 1e4)
	}
	return results
}

// normalizer moves each reviewer's marks to the mean of all marks, and to the
// spread that reviewers have on average.
func normalizer(marks []mark) func(mark) float64 {
	type habit struct{ mean, spread float64 }
	given, every := map[int64][]float64{}, make([]float64, len(marks))
	for i, m := range marks {
		given[m.reviewerID], every[i] = append(given[m.reviewerID], m.total), m.total
	}
	habits, squares, count := map[int64]habit{}, 0.0, 0
	for id, totals := range given {
		if len(totals) < 2 {
			continue
		}
		own, sum := mean(totals), 0.0
		for _, total := range totals {
			sum += (total - own) * (total - own)
		}
		habits[id] = habit{mean: own, spread: math.Sqrt(sum / float64(len(totals)))}
		squares, count = squares+sum, count+len(totals)
	}
	common := habit{mean: mean(every), spread: math.Sqrt(squares / float64(count))}
	return func(m mark) float64 {
		own, known := habits[m.reviewerID]
		switch {
		case !known: // one mark shows no habit
			return m.total
		case own.spread < 1e-9:
			return common.mean
		}
		return common.mean + common.spread*(m.total-own.mean)/own.spread
	}
}

func mean(values []float64) float64 {
	sum := 0.0
	for _, value := range values {
		sum += value
	}
	return sum / float64(len(values))
}

func median(values []float64) float64 {
	slices.Sort(values)
	return (values[(len(values)-1)/2] + values[len(values)/2]) / 2
}
