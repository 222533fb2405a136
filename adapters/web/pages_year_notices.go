package web

import (
	"slices"

	"laurel/core/listing"
	"laurel/core/notices"
	"laurel/core/years"
)

func honorNoticeStage(y yearFacts) (stage, error) {
	if len(y.status.Honors) == 0 || !y.c.may(notices.PostHonors) {
		return stage{}, nil
	}
	var won []int64
	for _, h := range y.status.Honors {
		if h.Status == years.Finished && h.Success != nil && *h.Success > 0 {
			won = append(won, h.HonorID)
		}
	}
	s := stage{Name: y.c.t("Notice of the honors", "荣誉公示"), Next: link{Label: y.c.t("Post the honors", "公示荣誉"), URL: inYear("/notices/new", y.Year, "of", "honors")}, leadsTo: honorsNoticed}
	return y.noticeStage(s, won, func(n notices.NoticeSummary) []int64 { return n.HonorIDs })
}

func scholarshipNoticeStage(y yearFacts) (stage, error) {
	if len(y.status.Scholarships) == 0 || !y.c.may(notices.PostScholarships) {
		return stage{}, nil
	}
	var won []int64
	for _, fund := range y.status.Scholarships {
		if hasWinners(fund) {
			won = append(won, fund.ScholarshipID)
		}
	}
	s := stage{Name: y.c.t("Notice of the scholarships", "奖学金公示"), Next: link{Label: y.c.t("Post the scholarships", "公示奖学金"), URL: inYear("/notices/new", y.Year)}, leadsTo: scholarshipsNoticed}
	return y.noticeStage(s, won, func(n notices.NoticeSummary) []int64 { return n.ScholarshipIDs })
}

// noticeStage takes the honors or the scholarships that have winners, and which of them a notice lists.
func (y yearFacts) noticeStage(s stage, won []int64, listed func(notices.NoticeSummary) []int64) (stage, error) {
	c := y.c
	postedIn := func(year string) ([]notices.NoticeSummary, error) {
		found, err := c.Notices.Notices(c.ctx, c.actor, listing.Query{}.Where("year", year))
		return slices.DeleteFunc(found.Items, func(n notices.NoticeSummary) bool { return len(listed(n)) == 0 }), err
	}
	posted, err := postedIn(y.Year)
	if err != nil {
		return stage{}, err
	}
	if len(posted) == 0 {
		return y.optional(s, len(won) > 0, func(year string) (bool, error) {
			earlier, err := postedIn(year)
			return len(earlier) > 0, err
		})
	}
	var up, needed []blocker
	var fixes []link
	for _, n := range posted {
		won = slices.DeleteFunc(won, func(id int64) bool { return slices.Contains(listed(n), id) })
		switch to := (link{Label: n.Title, URL: at("notices", n.ID)}); {
		case n.OpenObjections > 0:
			to.URL += "/objections"
			needed = append(needed, blocker{to, c.t("Objections to answer: %d.", "%d 条异议待答复。", n.OpenObjections)})
			fixes = append(fixes, link{Label: c.t("Answer the objections", "处理异议"), URL: to.URL})
		case n.Outdated:
			needed = append(needed, blocker{to, c.t("The awards have changed since it was posted.", "公示后获奖名单有变。")})
			fixes = append(fixes, link{Label: c.t("Post a correction", "发布更正"), URL: to.URL + "/correction"})
		case n.Up && n.CorrectedByID == 0:
			up = append(up, blocker{to, c.t("It is up until %s.", "公示至 %s。", c.when(n.EndTime))})
		}
	}
	upheld, err := upheldBlockers(c, posted)
	switch s.addBlockers(y, slices.Concat(needed, upheld, up), "/notices"); {
	case len(needed) > 0:
		s.State, s.Next = stageDue, fixes[0]
	case len(won) > 0:
		s.State, s.Summary = stageDue, c.t("With winners, and on no notice: %d.", "还有 %d 项已有获奖人，尚未公示。", len(won))
	case len(up) > 0:
		s.State, s.Next = stageRunning, link{}
	default:
		s.State, s.Next = stageDone, link{}
	}
	return s, err
}

// upheldBlockers leave the stage's state alone, since the office may well let such an award stand.
func upheldBlockers(c *call, posted []notices.NoticeSummary) (blockers []blocker, _ error) {
	for _, n := range posted {
		if !c.Notices.Manages(c.actor, n.NoticeInput) {
			continue
		}
		standing, err := c.Notices.UpheldAndStanding(c.ctx, c.actor, n.ID)
		if err != nil {
			return nil, err
		}
		if standing > 0 {
			to := link{Label: n.Title, URL: at("notices", n.ID, "objections")}
			blockers = append(blockers, blocker{to, c.t("Awards that still stand although an objection was upheld: %d.", "%d 个奖项的异议已成立，但尚未收回。", standing)})
		}
	}
	return blockers, nil
}
