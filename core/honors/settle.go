package honors

import (
	"context"
	"maps"
	"slices"

	"laurel/core/access"
	"laurel/core/internal/records"
)

// TurnDownUnscored fails the applications that a dry run showed to have no score,
// all of them or none.
func (s *Service) TurnDownUnscored(ctx context.Context, actor access.Actor, honorID int64, shown Outcome) (Outcome, error) {
	return s.decideAll(ctx, actor, honorID, func(outcome *Outcome) (bool, error) {
		err := outcome.requireAsShown(shown)
		*outcome = Outcome{Fail: outcome.Unscored}
		return err == nil, err
	})
}

// SettleTies awards applications that are tied for last seats, listed by their honors'
// ids, and decides the rest by the ranking. It settles all of the honors or none.
func (s *Service) SettleTies(ctx context.Context, actor access.Actor, winners map[int64][]int64) error {
	if err := s.env.Guard.Require(actor, Decide); err != nil {
		return err
	}
	_, err := records.Do(ctx, s.env.DB, actor, func(tx *records.Tx) (none struct{}, _ error) {
		for _, honorID := range slices.Sorted(maps.Keys(winners)) {
			if err := s.settleTiesOf(tx, actor, honorID, winners[honorID]); err != nil {
				return none, err
			}
		}
		return none, nil
	})
	return err
}

func (s *Service) settleTiesOf(tx *records.Tx, actor access.Actor, honorID int64, winners []int64) error {
	c, err := s.loadContest(tx, honorID)
	if err != nil {
		return err
	}
	results := c.results()
	ranking := c.rankBy(results)
	tied := c.outcome(ranking, tx.Now).Tied
	if slices.ContainsFunc(winners, func(id int64) bool { return !slices.Contains(tied, id) }) {
		return errOutcomeChanged.Because("Someone whom you chose is no longer tied. Nothing was decided.", "所选的学生中有人已不再并列，本次未做任何评定。")
	}
	free := freeSeatsOf(c.Honor, ranking)
	for i, row := range ranking {
		if !slices.Contains(winners, row.ApplyID) {
			continue
		}
		if free.total <= 0 || free.byCohort[row.Cohort] <= 0 {
			return errNoSeat.Because("%s has not enough seats left for all who are chosen in %s.", "%s的剩余名额不足以授予%s中所选的全部学生。", c.Name, row.Text())
		}
		free.total--
		free.byCohort[row.Cohort]--
		ranking[i].State = Success
	}
	outcome := c.outcome(ranking, tx.Now)
	outcome.Success = append(outcome.Success, winners...)
	return outcome.store(tx, actor, c, results)
}
