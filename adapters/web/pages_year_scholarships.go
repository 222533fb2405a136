package web

import (
	"slices"

	"laurel/core/allocation"
	"laurel/core/listing"
	"laurel/core/scalar"
	"laurel/core/scholarships"
	"laurel/core/years"
)

// scholarshipBlockers returns the scholarships that wait for something, with the sum of their counts.
func (y yearFacts) scholarshipBlockers(page string, kinds ...years.WaitKind) (blockers []blocker, total int64) {
	for _, fund := range y.status.Scholarships {
		if reason, count := waitsOf(fund.WaitsFor, kinds...); reason != "" {
			blockers, total = append(blockers, blocker{link{Label: fund.Name, URL: at("scholarships", fund.ScholarshipID) + page}, reason}), total+count
		}
	}
	return blockers, total
}

func allocationStage(y yearFacts) (stage, error) {
	c := y.c
	if len(y.status.Scholarships) == 0 || !c.may(scholarships.ListRecipients) {
		return stage{}, nil
	}
	s := stage{Name: c.t("Scholarships", "分配奖学金"), State: stageDone}
	if winners, cents := y.awarded(); winners > 0 {
		s.Summary = c.t("Winners: %d, with %s in all.", "已分配 %d 人次，共 %s。", winners, c.sum(cents))
	}
	if seats := y.freeSeats(); seats > 0 {
		s.Summary += c.t(" Seats that are still free: %d.", "尚有 %d 个名额未用。", seats)
	}
	open, _ := y.scholarshipBlockers("", years.ForHonors, years.ForAllocation)
	blocked, _ := y.scholarshipBlockers("", years.ForHonors)
	if len(open) > 0 && !y.allocated() && !y.honorsFinished() {
		s.State, s.Summary = stageLater, c.count(int64(len(open)), "%d scholarship.", "%d scholarships.", "共 %d 项奖学金。")
		return s, nil
	}
	if len(open) > 0 {
		s.State, s.Next = stageDue, link{Label: c.t("Allocate", "前往分配"), URL: open[0].URL}
		s.addBlockers(y, open, "/scholarships")
	}
	if len(blocked) > 0 && len(blocked) == len(open) {
		s.State, s.Next = stageRunning, link{}
	}
	if len(blocked) > 0 || !c.may(allocation.WritePlans) {
		return s, nil
	}
	applied, draft, err := latestPlans(c, y.Year)
	switch {
	case draft.Count > 0 && (applied.ID != 0 || len(open) > 0):
		s.State, s.Next = stageDue, link{Label: c.t("Check and apply the plan", "核对并执行方案"), URL: at("plans", draft.ID)}
	case applied.ID != 0:
		s.State, s.Next, s.Blockers, s.Rest = stageDone, link{}, nil, link{} // nobody qualified for the rest
		if y.freeSeats() > 0 || len(open) > 0 {
			s.Others = []link{refillLink(c, applied)}
		}
	case len(open) > 0 && len(y.status.Scholarships) > 1:
		s.Next = link{Label: c.t("Allocate all at once", "一次全部分配"), URL: inYear("/plans/new", y.Year)}
	}
	if !y.allocated() && len(open) > maxBlockersShown { // all alike, so naming some says nothing
		s.Summary, s.Blockers, s.Rest = c.count(int64(len(open)), "%d scholarship.", "%d scholarships.", "共 %d 项奖学金。"), nil, link{}
	}
	return s, err
}

// latestPlans returns a year's last applied plan, and its last draft if that is newer.
func latestPlans(c *call, year string) (applied, draft allocation.PlanSummary, _ error) {
	plans, err := c.Allocation.Plans(c.ctx, c.actor, listing.Query{Sort: []string{"id"}}.Where("year", year))
	for _, p := range plans.Items {
		if draft = p; p.State != allocation.Draft {
			applied, draft = p, allocation.PlanSummary{}
		}
	}
	return applied, draft, err
}

func refillLink(c *call, applied allocation.PlanSummary) link {
	return link{Label: c.t("Fill the free seats", "递补空出的名额"), URL: at("plans", applied.ID)}
}

func letterStage(y yearFacts) (stage, error) {
	c := y.c
	if len(y.status.Scholarships) == 0 || !c.may(scholarships.ListRecipients) {
		return stage{}, nil
	}
	s := stage{Name: c.t("Thank-you letters", "感谢信"), State: stageDone, leadsTo: lettersRead}
	winners, _ := y.awarded()
	if winners == 0 {
		s.State = stageLater
		return s, nil
	}
	_, missing := y.scholarshipBlockers("", years.ForLetters)
	_, toRead := y.scholarshipBlockers("", years.ForReading)
	s.Summary = c.t("Handed in: %d of %d. To read: %d.", "已交 %d 封，应交 %d 封；待审核 %d 封。", winners-missing, winners, toRead)
	blockers, _ := y.scholarshipBlockers("/letters", years.ForLetters, years.ForReading)
	s.addBlockers(y, blockers, "/scholarships")
	if missing > 0 {
		s.State, s.Next = stageRunning, reminderLink(c, scholarships.LetterReminder, y.Year)
	}
	if toRead == 0 && !slices.ContainsFunc(y.status.Scholarships, y.expectsLetters) {
		s.leadsTo = 0
	}
	if toRead == 0 || !c.may(scholarships.ReviewLetter) {
		return s, nil
	}
	if missing > 0 {
		s.Others = []link{s.Next}
	}
	first, err := nextLetterAmong(c, y.status.Scholarships)
	s.State, s.Next = stageDue, link{Label: c.t("Read the letters", "审核感谢信"), URL: first}
	return s, err
}

// expectsLetters reports whether letters are missing that can still be handed in.
func (y yearFacts) expectsLetters(fund years.ScholarshipStatus) bool {
	_, missing := waitsOf(fund.WaitsFor, years.ForLetters)
	deadline := fund.Scholarship.LetterDeadline
	return missing > 0 && (deadline == 0 || scalar.At(y.c.Now()) <= deadline)
}
