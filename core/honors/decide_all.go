package honors

import (
	"context"
	"slices"

	"laurel/core/access"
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
		c, err := s.loadContest(tx, honorID)
		if err != nil {
			return Outcome{}, err
		}
		results := c.results()
		outcome := c.outcome(c.rankBy(results), tx.Now)
		if agreed, err := proceed(&outcome); !agreed {
			return outcome, err
		}
		return outcome, outcome.store(tx, actor, c, results)
	})
}

// outcome is what deciding by the contest's ranking would do.
func (c contest) outcome(ranking []Standing, now scalar.Time) Outcome {
	outcome := fillSeats(c.Honor, ranking, c.awayFinalists(now)...)
	outcome.addLeftOut(c.Honor, c.all)
	return outcome
}

// awayFinalists stands in for those who went on to a further round, and are out of
// the ranking only until they have mended their application or are screened again.
func (c contest) awayFinalists(now scalar.Time) []Standing {
	var away []Standing
	panels := c.panels()
	for _, a := range c.all {
		returns := a.Screened == "" || a.isMendable(now)
		if round := lastReached(panels, a).number; round > 1 && a.State == Applied && !c.admits(a) && returns {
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

func (o Outcome) store(tx *records.Tx, actor access.Actor, c contest, results []result) error {
	if err := lock(tx, c.Honor); err != nil {
		return err
	}
	states := map[int64]State{}
	for state, ids := range map[State][]int64{Success: o.Success, Fail: o.Fail, Applied: o.Tied} {
		for _, id := range ids {
			states[id] = state
		}
	}
	var decided []application
	for i, a := range c.all {
		if state, placed := states[a.ID]; placed {
			if err := a.setState(tx, c.Honor, state); err != nil {
				return err
			}
			c.freeze(&a, results[i])
		}
		if a.State != c.all[i].State {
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
	return requireImpartial(tx, actor, c.Honor, decided...)
}

// equal pays no heed to order, which decides nothing.
func (o Outcome) equal(other Outcome) bool {
	same := func(a, b []int64) bool {
		return slices.Equal(slices.Sorted(slices.Values(a)), slices.Sorted(slices.Values(b)))
	}
	return same(o.Success, other.Success) && same(o.Fail, other.Fail) && same(o.Tied, other.Tied) && same(o.Unscored, other.Unscored)
}
