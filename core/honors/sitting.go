package honors

import (
	"cmp"
	"context"
	"math"
	"slices"

	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/internal/records"
	"laurel/core/scalar"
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

	Unscreened []int64 `json:"unscreened,omitempty" example:"-" doc:"Waiting for the screening that the honor asks for. They stay applied."`
	Returned   []int64 `json:"returned,omitempty" example:"-" doc:"Sent back and not mended. They stay applied."`
	Rejected   []int64 `json:"rejected,omitempty" example:"-" doc:"Rejected at screening. They stay applied."`
}

// DecideAll fills each cohort's free seats from the top of its ranking, at once.
func (s *Service) DecideAll(ctx context.Context, actor access.Actor, honorID int64, sitting Sitting) (Outcome, error) {
	return s.decideAll(ctx, actor, honorID, func(*Outcome) (bool, error) { return !sitting.DryRun, nil })
}

// DecideAsShown is DecideAll for someone who has looked at a dry run. It decides
// just as that said, or not at all.
func (s *Service) DecideAsShown(ctx context.Context, actor access.Actor, honorID int64, shown Outcome) (Outcome, error) {
	return s.decideAll(ctx, actor, honorID, func(outcome *Outcome) (bool, error) {
		err := outcome.requireAsShown(shown)
		return err == nil, err
	})
}

func (o Outcome) requireAsShown(shown Outcome) error {
	if !o.equal(shown) {
		return errOutcomeChanged.Because("Applications or scores have changed since the ranking was shown. Nothing was decided; look at it again.",
			"排名显示之后，申请或评分发生了变化。本次未做任何决定，请重新查看。")
	}
	return nil
}

// decideAll stores the outcome of the ranking if proceed, which may narrow it, agrees.
func (s *Service) decideAll(ctx context.Context, actor access.Actor, honorID int64, proceed func(*Outcome) (bool, error)) (Outcome, error) {
	if err := s.env.Guard.Require(actor, Decide); err != nil {
		return Outcome{}, err
	}
	return records.Do(ctx, s.env.DB, actor, func(tx *records.Tx) (Outcome, error) {
		f, err := s.loadField(tx, honorID)
		if err != nil {
			return Outcome{}, err
		}
		results := f.results()
		outcome := f.outcome(f.rankBy(results), tx.Now)
		if agreed, err := proceed(&outcome); !agreed {
			return outcome, err
		}
		return outcome, outcome.store(tx, actor, f, results)
	})
}

// outcome is what deciding by the field's ranking would do.
func (f field) outcome(ranking []Standing, now scalar.Time) Outcome {
	outcome := fillSeats(f.Honor, ranking, f.awayFinalists(now)...)
	outcome.addLeftOut(f.Honor, f.all)
	return outcome
}

// awayFinalists stands in for those who went on to a further round, and are out of
// the ranking only until they have mended their application or are screened again.
func (f field) awayFinalists(now scalar.Time) []Standing {
	var away []Standing
	panels := f.panels()
	for _, a := range f.all {
		returns := a.Screened == "" || a.isMendable(now)
		if round := lastReached(panels, a).number; round > 1 && a.State == Applied && !f.admits(a) && returns {
			away = append(away, Standing{ApplyID: a.ID, Cohort: a.Cohort, Breakdown: Breakdown{Round: round}})
		}
	}
	return away
}

// addLeftOut names the undecided applications that screening keeps out of the ranking.
func (o *Outcome) addLeftOut(h Honor, all []application) {
	lists := map[ScreeningState]*[]int64{Waiting: &o.Unscreened, Returned: &o.Returned, Rejected: &o.Rejected}
	for _, a := range all {
		if list := lists[a.screeningState()]; a.State == Applied && !h.admits(a) {
			*list = append(*list, a.ID)
		}
	}
}

func (o Outcome) store(tx *records.Tx, actor access.Actor, f field, results []result) error {
	if err := lock(tx, f.Honor); err != nil {
		return err
	}
	states := map[int64]State{}
	for state, ids := range map[State][]int64{Success: o.Success, Fail: o.Fail, Applied: o.Tied} {
		for _, id := range ids {
			states[id] = state
		}
	}
	var decided []application
	for i, a := range f.all {
		if state, placed := states[a.ID]; placed {
			if err := a.setState(tx, f.Honor, state); err != nil {
				return err
			}
			f.freeze(&a, results[i])
		}
		if a.State != f.all[i].State {
			if a.UserID == actor.ID {
				return ownApplicationAmong()
			}
			decided = append(decided, a)
		}
		// Those without a verdict are held by this, since the outcome rests on them too.
		if err := applications.Update(tx, &a); err != nil {
			return err
		}
	}
	return requireImpartial(tx, actor, f.Honor, decided...)
}

// equal pays no heed to order, which decides nothing.
func (o Outcome) equal(other Outcome) bool {
	same := func(a, b []int64) bool {
		return slices.Equal(slices.Sorted(slices.Values(a)), slices.Sorted(slices.Values(b)))
	}
	return same(o.Success, other.Success) && same(o.Fail, other.Fail) && same(o.Tied, other.Tied) && same(o.Unscored, other.Unscored)
}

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
		return h, cmp.Or(tellResults(tx, h), honors.Update(tx, &h))
	})
}
