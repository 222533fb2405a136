package honors

import (
	"fmt"

	"laurel/core/formula"
	"laurel/core/internal/aggregate"
)

// roundTotals is what one round's reviews of an application come to.
type roundTotals struct {
	// totals are those that count, each adjusted for its reviewer.
	totals []float64
	// stale is how many more would count but for changed answers.
	stale int
}

// marks sorts out which reviews of each application count in the round.
func (p panel) marks(all []application, competing rivals) (marks [][]aggregate.Mark, stale []int) {
	marks, stale = make([][]aggregate.Mark, len(all)), make([]int, len(all))
	for i, a := range all {
		for _, r := range a.Reviews {
			switch {
			case !p.heeds(r) || !p.counts(a) || competing.recuses(r.ReviewerID, a):
			case a.isStale(r):
				stale[i]++
			default:
				marks[i] = append(marks[i], aggregate.Mark{Reviewer: r.ReviewerID, Total: p.total(r)})
			}
		}
	}
	return marks, stale
}

// totalsOf returns the round's totals of each application.
func (p panel) totalsOf(all []application, competing rivals) []roundTotals {
	marks, stale := p.marks(all, competing)
	adjust := aggregate.Adjustment(aggregate.Unadjusted)
	switch p.Aggregate {
	case Normalized:
		adjust = aggregate.Normalize(marks)
	case Calibrated:
		adjust = aggregate.Calibrate(marks).Adjust
	case Mean, Median:
	}
	weighed := make([]roundTotals, len(all))
	for i := range weighed {
		weighed[i] = roundTotals{totals: adjust.Totals(marks[i]), stale: stale[i]}
	}
	return weighed
}

// comparesReviewers reports whether one application's aggregate rests on the reviews of all.
func (c Committee) comparesReviewers() bool {
	return c.Aggregate == Normalized || c.Aggregate == Calibrated
}

func (c Committee) combine(totals []float64) float64 {
	if c.Aggregate == Median {
		return formula.Round(aggregate.Median(totals))
	}
	return formula.Round(aggregate.Mean(totals))
}

// source names the round's aggregate among an application's values.
func (p panel) source() string {
	if p.number == 1 {
		return formula.Reviews
	}
	return fmt.Sprint("round.", p.number)
}
