package web

import (
	"context"
	"fmt"
	"slices"

	"laurel/core/fault"
	"laurel/core/honors"
	"laurel/core/listing"
)

var errRankingMoved = fault.Define(1903, fault.Conflict, "The ranking has changed", "排名已发生变化")

func (v rankingView) requireSeen(c *call) error {
	if c.posted.Get("seen") != v.Seen {
		return errRankingMoved.Because("Nothing was decided. Look at it again, and then decide.", "尚未评定。请重新查看排名后再操作。")
	}
	return nil
}

func (v rankingView) decide(c *call) error {
	if err := v.requireSeen(c); err != nil {
		return err
	}
	return errorOf(c.Honors.DecideAsShown(c.ctx, c.actor, v.Honor.ID, v.Outcome))
}

// Rest is the applications that are left once an office with no committee has picked its winners by hand.
func (v rankingView) Rest() (rest []rankingRow) {
	if v.StillOpen || len(v.Reviewers) > 0 || !slices.ContainsFunc(v.Cohorts, func(cohort cohortRanking) bool { return cohort.Success > 0 }) {
		return nil
	}
	for _, cohort := range v.Cohorts {
		for _, row := range cohort.Rows {
			if row.Prospect == "unscored" {
				rest = append(rest, row)
			}
		}
	}
	return rest
}

func (v rankingView) turnDownRest(c *call) error {
	if err := v.requireSeen(c); err != nil {
		return err
	}
	if len(v.Rest()) == 0 {
		return noLongerPossible()
	}
	return errorOf(c.Honors.TurnDownUnscored(c.ctx, c.actor, v.Honor.ID, v.Outcome))
}

func (v rankingView) publish(c *call) error {
	unchanged := func(ctx context.Context) error {
		ranking, err := c.Honors.Ranking(ctx, c.actor, v.Honor.ID, listing.Query{})
		if err == nil && c.posted.Get("seen_results") != resultsDigest(ranking.Items) {
			return errRankingMoved.Because("A result has changed, so nothing was published. Look at it again.", "评定结果已有变化，尚未公布。请重新查看后再操作。")
		}
		return err
	}
	return c.changeIf(unchanged, func() error { return errorOf(c.Honors.Publish(c.ctx, c.actor, v.Honor.ID)) })
}

func resultsDigest(ranking []honors.Standing) string {
	decided := map[int64]honors.State{}
	for _, row := range ranking {
		if row.State != honors.Applied {
			decided[row.ApplyID] = row.State
		}
	}
	return digest(fmt.Sprint(decided))
}
