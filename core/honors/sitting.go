package honors

import (
	"context"
	"math"
	"slices"

	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/internal/records"
)

// Sitting asks for a whole honor to be decided.
type Sitting struct {
	DryRun bool `json:"dry_run,omitempty" doc:"Shows the outcome and changes nothing."`
}

// Outcome sorts the undecided applications, by apply_id.
type Outcome struct {
	Success  []int64 `json:"success"`
	Fail     []int64 `json:"fail"`
	Tied     []int64 `json:"tied" doc:"Tied across the last seat. They stay applied."`
	Unscored []int64 `json:"unscored" doc:"They stay applied."`
}

// DecideAll fills each cohort's free seats from the top of its ranking, at once.
func (s *Service) DecideAll(ctx context.Context, actor access.Actor, honorID int64, sitting Sitting) (Outcome, error) {
	if err := s.env.Guard.Require(actor, Decide); err != nil {
		return Outcome{}, err
	}
	return records.Do(ctx, s.env.DB, actor, func(tx *records.Tx) (Outcome, error) {
		h, all, err := loadField(tx, honorID)
		if err != nil {
			return Outcome{}, err
		}
		outcome := fillSeats(h, rank(h, all))
		if sitting.DryRun {
			return outcome, nil
		}
		if _, err := honors.Lock(tx, honorID); err != nil {
			return Outcome{}, err
		}
		verdicts := map[int64]State{}
		for state, ids := range map[State][]int64{Success: outcome.Success, Fail: outcome.Fail} {
			for _, id := range ids {
				verdicts[id] = state
			}
		}
		for _, a := range all {
			if verdicts[a.ID] == "" {
				continue
			}
			if a.UserID == actor.ID {
				return Outcome{}, errOwnApplication.Because("Your own application is among these. Ask another member of the committee.", "其中包含您自己的申请，请由其他评审成员处理。")
			}
			a.State = verdicts[a.ID]
			if err := applications.Update(tx, &a); err != nil {
				return Outcome{}, err
			}
		}
		return outcome, nil
	})
}

// fillSeats goes down the scores of all cohorts together, since they share the total quota.
func fillSeats(h Honor, rows []Standing) Outcome {
	outcome := Outcome{Success: []int64{}, Fail: []int64{}, Tied: []int64{}, Unscored: []int64{}}
	free := freeSeats{total: math.MaxInt64, byCohort: map[accounts.Cohort]int64{}}
	if h.Quota != nil {
		free.total = *h.Quota
	}
	for _, quota := range h.GroupQuota {
		free.byCohort[quota.Cohort] = quota.Quota
	}
	var open []Standing
	for _, row := range rows {
		switch {
		case row.State == Success:
			free.total--
			free.byCohort[row.Cohort]--
		case row.State == Fail:
		case row.Score == nil:
			outcome.Unscored = append(outcome.Unscored, row.ApplyID)
		default:
			open = append(open, row)
		}
	}
	slices.SortStableFunc(open, better)
	for len(open) > 0 {
		equal := 1
		for equal < len(open) && better(open[0], open[equal]) == 0 {
			equal++
		}
		free.offer(open[:equal], &outcome)
		open = open[equal:]
	}
	return outcome
}

type freeSeats struct {
	total    int64
	byCohort map[accounts.Cohort]int64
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

// Publish shows held results to the students.
func (s *Service) Publish(ctx context.Context, actor access.Actor, honorID int64) (Honor, error) {
	if err := s.env.Guard.Require(actor, Decide); err != nil {
		return Honor{}, err
	}
	return records.Do(ctx, s.env.DB, actor, func(tx *records.Tx) (Honor, error) {
		h, err := honors.Get(tx, honorID)
		if err != nil || !h.Held() {
			return h, err
		}
		h.PublishedAt = tx.Now
		return h, honors.Update(tx, &h)
	})
}
