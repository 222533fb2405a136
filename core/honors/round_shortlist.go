package honors

import (
	"context"
	"math"
	"slices"

	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/internal/check"
)

// Shortlist is who would go on to a further round.
type Shortlist struct {
	ApplyIDs []int64 `json:"apply_ids"`
}

// Shortlist returns the applications that a further round would take for so many per seat.
func (s *Service) Shortlist(ctx context.Context, actor access.Actor, honorID int64, perSeat float64) (Shortlist, error) {
	if err := s.env.Guard.Require(actor, ExamineApplications); err != nil {
		return Shortlist{}, err
	}
	var problems fault.Problems
	if check.Between(&problems, "per_seat", &perSeat, 1, maxPerSeat); len(problems) > 0 {
		return Shortlist{}, problems.Err()
	}
	c, err := s.loadContest(s.env.DB.View(ctx), honorID)
	if err != nil {
		return Shortlist{}, err
	}
	rows := c.rank()
	return Shortlist{ApplyIDs: shortlist(c.Honor, rows, undecidedIn(len(c.Rounds)+1, rows), perSeat)}, nil
}

// undecidedIn returns the undecided applications whose last round has a number.
func undecidedIn(round int, rows []Standing) map[int64]bool {
	open := map[int64]bool{}
	for _, row := range rows {
		open[row.ApplyID] = row.State == Applied && row.lastRound() == round
	}
	return open
}

// shortlist takes the best of the open applications of each cohort, for each free seat so many.
func shortlist(h Honor, rows []Standing, open map[int64]bool, perSeat float64) []int64 {
	free, taken, last := freeSeatsOf(h, rows), map[accounts.Cohort]float64{}, map[accounts.Cohort]Standing{}
	chosen := []int64{}
	for _, row := range rows {
		// Less a hair, since 1.1 × 10 is a little over 11 in floating point.
		places := math.Ceil(perSeat*float64(min(free.byCohort[row.Cohort], free.total)) - 1e-9)
		if open[row.ApplyID] && row.Score != nil && places > 0 && (taken[row.Cohort] < places || better(row, last[row.Cohort]) == 0) {
			chosen, last[row.Cohort] = append(chosen, row.ApplyID), row
			taken[row.Cohort]++
		}
	}
	slices.Sort(chosen)
	return chosen
}
