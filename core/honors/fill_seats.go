package honors

import (
	"math"
	"slices"

	"laurel/core/accounts"
)

// fillSeats goes down the scores of all cohorts together, since they share the total quota.
// Those who are away keep a seat as the unscored of their round do.
func fillSeats(h Honor, rows []Standing, away ...Standing) Outcome {
	outcome := Outcome{Success: []int64{}, Fail: []int64{}, Tied: []int64{}, Unscored: []int64{}}
	free := freeSeatsOf(h, rows)
	open := slices.Clone(away)
	for _, row := range rows {
		if row.State == Applied && row.Score == nil {
			outcome.Unscored = append(outcome.Unscored, row.ApplyID)
		}
		if row.State == Applied && (row.Score != nil || row.Round > 0) {
			open = append(open, row)
		}
	}
	slices.SortStableFunc(open, better)
	for len(open) > 0 {
		equal := 1
		for equal < len(open) && better(open[0], open[equal]) == 0 {
			equal++
		}
		if open[0].Score != nil {
			free.offer(open[:equal], &outcome)
		} else {
			// Those whom a further round has yet to score keep their seats from all who stopped before it.
			free.offer(open[:equal], new(Outcome))
		}
		open = open[equal:]
	}
	return outcome
}

type freeSeats struct {
	total    int64
	byCohort map[accounts.Cohort]int64
}

func freeSeatsOf(h Honor, rows []Standing) freeSeats {
	free := freeSeats{total: math.MaxInt64, byCohort: map[accounts.Cohort]int64{}}
	if h.Quota != nil {
		free.total = *h.Quota
	}
	for _, quota := range h.GroupQuota {
		free.byCohort[quota.Cohort] = quota.Quota
	}
	for _, row := range rows {
		if row.State == Success {
			free.total--
			free.byCohort[row.Cohort]--
		}
	}
	return free
}

// offer seats applicants of equal score if there is room for them all. Otherwise
// they are tied, and the seats that they compete for are kept from those below.
func (f *freeSeats) offer(equals []Standing, outcome *Outcome) {
	wanted, claimed := map[accounts.Cohort]int64{}, int64(0)
	for _, row := range equals {
		if wanted[row.Cohort]++; wanted[row.Cohort] <= f.byCohort[row.Cohort] {
			claimed++
		}
	}
	for _, row := range equals {
		switch {
		case f.total <= 0 || f.byCohort[row.Cohort] <= 0:
			outcome.Fail = append(outcome.Fail, row.ApplyID)
		case claimed > f.total || wanted[row.Cohort] > f.byCohort[row.Cohort]:
			outcome.Tied = append(outcome.Tied, row.ApplyID)
		default:
			outcome.Success = append(outcome.Success, row.ApplyID)
		}
	}
	f.total -= claimed
	for cohort, count := range wanted {
		f.byCohort[cohort] -= count
	}
}
