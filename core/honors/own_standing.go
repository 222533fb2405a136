package honors

import (
	"context"

	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/fault"
)

// ReadStanding is the action of reading one applicant's own score and rank.
const ReadStanding access.Action = "applications.read_standing"

var errNoStanding = fault.Define(1446, fault.Conflict, "There is no result to show yet", "暂无可查看的结果")

// OwnStanding is what an applicant may learn of their place in the ranking.
type OwnStanding struct {
	ApplyID int64 `json:"apply_id"`
	HonorID int64 `json:"honor_id"`
	accounts.Cohort
	State  State    `json:"state"`
	Score  *float64 `json:"score,omitempty" example:"86.5"`
	Rank   int      `json:"rank,omitempty" example:"4" doc:"Within the cohort."`
	Ranked int      `json:"ranked" example:"31" doc:"How many of the cohort are in the ranking."`
	ByHand bool     `json:"by_hand,omitempty" example:"-" doc:"The office set the first round's score."`
	Breakdown
}

// OwnStanding returns an applicant's score, its parts and their rank, once their
// result is out, if the honor has show_scores.
func (s *Service) OwnStanding(ctx context.Context, actor access.Actor, userID, honorID int64) (OwnStanding, error) {
	if err := s.env.Guard.Require(actor, ReadStanding, actor.Self(userID)); err != nil {
		return OwnStanding{}, err
	}
	tx := s.env.DB.View(ctx)
	a, h, err := loadApplication(tx, userID, honorID)
	switch {
	case err != nil:
		return OwnStanding{}, err
	case !h.ShowScores:
		return OwnStanding{}, fault.ErrForbidden.Because("%s does not show applicants their scores.", "%s不向申请人公开得分。", h.Name)
	case a.seenState(h) == Applied:
		return OwnStanding{}, errNoStanding.Because("The score for %s is shown once the result is published.", "%s的得分将在结果公布后显示。", h.Name)
	}
	c, err := s.loadContest(tx, honorID)
	if err != nil {
		return OwnStanding{}, err
	}
	own := OwnStanding{ApplyID: a.ID, HonorID: h.ID, Cohort: a.Cohort, State: a.State}
	for _, row := range c.rank() {
		if row.Cohort == a.Cohort {
			own.Ranked++
		}
		if row.ApplyID == a.ID {
			own.Score, own.Rank, own.ByHand, own.Breakdown = row.Score, row.Rank, row.ByHand, row.Breakdown
		}
	}
	return own, nil
}
