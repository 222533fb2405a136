package honors

import (
	"maps"
	"slices"

	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/internal/records"
	"laurel/ports"
)

// requireFairChange guards the edits of an honor that would move or reveal the
// results of those who have applied.
func (s *Service) requireFairChange(tx *records.Tx, actor access.Actor, h, before Honor) error {
	same := slices.Equal(h.ReviewerIDs, before.ReviewerIDs) && sameScale(h.Criteria, before.Criteria) &&
		h.Blind == before.Blind && h.HoldResults == before.HoldResults && h.PeerReview == before.PeerReview && h.Screening == before.Screening &&
		h.Aggregate == before.Aggregate && h.ShowScores == before.ShowScores && h.SameFormula(before.Formula) && h.sameRulesAs(before.Committee)
	if same {
		return nil
	}
	all, err := applications.All(tx, ports.Equal("honor_id", h.ID))
	if err != nil || len(all) == 0 {
		return err
	}
	scored := reviewersWhoScored(all)
	if len(scored) > 0 && !sameScale(h.Criteria, before.Criteria) {
		return criteriaInUse()
	}
	scorersChange := slices.ContainsFunc(scored, func(id int64) bool {
		return slices.Contains(h.ReviewerIDs, id) != slices.Contains(before.ReviewerIDs, id)
	})
	_, competes := before.rivalsAmong(all)[actor.ID]
	for _, change := range []struct {
		made, movesScores bool
		attribute         string
		what              fault.Text
	}{
		{before.Blind && !h.Blind, false, "blind", fault.Say("end blind review", "取消匿名评审")},
		{before.HoldResults && !h.HoldResults, false, "hold_results", fault.Say("stop holding the results", "取消暂不公布结果")},
		{before.PeerReview != h.PeerReview, true, "peer_review", fault.Say("change whether applicants judge each other", "更改是否允许申请人互评")},
		{before.Screening != h.Screening, true, "screening", fault.Say("change whether applications must pass screening", "更改是否须经初审")},
		{scorersChange, true, "reviewer_ids", fault.Say("take off or bring back a reviewer who has scored", "移除或恢复已评分的评审人")},
		{!slices.Equal(before.ScoreParts, h.ScoreParts), true, "score_parts", fault.Say("change the formula", "修改计分公式")},
		{!slices.Equal(before.TieBreakers, h.TieBreakers), true, "tie_breakers", fault.Say("change the tie-breakers", "修改同分排序规则")},
		{!h.sameRulesAs(before.Committee), true, "reviewer_rules", fault.Say("change whom reviewers may get", "修改评审任务的分配规则")},
		{(before.Aggregate == Calibrated) != (h.Aggregate == Calibrated), true, "aggregate", fault.Say("switch calibration on or off", "启用或停用评分校准")},
		{!before.ShowScores && h.ShowScores, false, "show_scores", fault.Say("show applicants their scores", "向申请人公开得分")},
	} {
		switch {
		case !change.made:
		case !s.env.Guard.Allows(actor, Decide):
			return errDecidersOnly.Because("The honor has applications, so only someone who may decide them (%s) can %s.",
				"此荣誉已有申请，只有有权决定结果的人（%s）才能%s。", s.env.Guard.Needs(Decide), change.what).On(change.attribute, fault.Custom)
		case change.movesScores && competes:
			return errRival.Because("You have applied for this honor yourself, so you cannot %s.",
				"您本人也申请了此荣誉，因此不能%s。", change.what).On(change.attribute, fault.Custom)
		}
	}
	return nil
}

func criteriaInUse() error {
	return errHasReviews.Because("Scores have been given, so only the criteria's names and weights can change.",
		"已有评分，只能修改评分标准的名称和权重。").On("criteria", fault.Custom)
}

// reviewersWhoScored is about the first round.
func reviewersWhoScored(all []application) []int64 {
	var ids []int64
	for _, a := range all {
		for _, r := range a.Reviews {
			if !r.Conflict && r.RoundID == 0 && !slices.Contains(ids, r.ReviewerID) {
				ids = append(ids, r.ReviewerID)
			}
		}
	}
	return ids
}

// sameScale lets names and weights differ, but not what a score means.
func sameScale(a, b []Criterion) bool {
	maxima := func(criteria []Criterion) map[string]float64 {
		byKey := map[string]float64{}
		for _, criterion := range criteria {
			byKey[criterion.Key] = criterion.Max
		}
		return byKey
	}
	return maps.Equal(maxima(a), maxima(b))
}
