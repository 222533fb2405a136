package web

import (
	"slices"

	"laurel/core/honors"
	"laurel/core/years"
)

// honorStage is a stage that some honors go through. It returns those that stand at it.
func (y yearFacts) honorStage(name, active string, uses func(honors.Honor) bool, kinds ...years.WaitKind) (s stage, here []years.HonorStatus) {
	if !y.c.may(honors.WriteHonors) {
		return s, nil
	}
	order := years.Finished.Values()
	var blockers []blocker
	var past, before int
	for _, h := range y.status.Honors {
		switch at := slices.Index(order, h.Status); {
		case slices.Contains(kinds, years.WaitKind(h.Status)):
			reason, _ := waitsOf(h.WaitsFor, kinds...)
			here, blockers = append(here, h), append(blockers, blocker{link{Label: h.Name, URL: honorAddress(y.c, h.HonorID)}, reason})
		case !uses(h.Honor):
		case at < slices.Index(order, years.Status(kinds[0])):
			before++
		default:
			past++
		}
	}
	s = stage{Name: name, State: active}
	switch all := past + before + len(here); {
	case all == 0:
		return stage{}, nil
	case past == all:
		s.State = stageDone
	case before == all:
		s.State = stageLater
	case len(here) == 0:
		s.State = stageRunning
	}
	if past > 0 && s.State != stageDone {
		s.Summary = y.c.t("Honors that are through: %d of %d.", "已完成 %d 项，共 %d 项。", past, past+before+len(here))
	}
	s.addBlockers(y, blockers, "/honors")
	return s, here
}

// offer makes an action on the honors the stage's button.
func (s *stage) offer(y yearFacts, action years.HonorAction, here []years.HonorStatus) {
	if len(here) > 0 && y.c.may(action.Needs()) {
		s.Next = link{Label: y.c.in(honorActions[action].button), URL: honorsAction(y.c, y.Year, action, collect(here, honorIDOf)...)}
	}
}

func honorIDOf(h years.HonorStatus) int64 { return h.HonorID }

func anyHonor(honors.Honor) bool { return true }

func applicationStage(y yearFacts) (stage, error) {
	c := y.c
	s, here := y.honorStage(c.t("Applications", "申请"), stageRunning, anyHonor, years.ForOpening, years.ForDeadline, years.ForExtensions)
	open := withStatus(here, years.ForDeadline, years.ForExtensions)
	if s.offer(y, years.Close, open); len(here) > 0 && len(open) == 0 {
		s.State = stageLater
	}
	if upcoming := withStatus(here, years.ForOpening); len(upcoming) > 0 {
		s.Others = []link{{Label: c.in(honorActions[years.Reschedule].button), URL: honorsAction(c, y.Year, years.Reschedule, collect(upcoming, honorIDOf)...)}}
	}
	if total := y.sumOfHonors(func(h years.HonorStatus) *int64 { return h.Applications }); total > 0 {
		s.Summary = c.count(total, "%d application. ", "%d applications. ", "已收到 %d 份申请。") + s.Summary
	}
	return s, nil
}

func screeningStage(y yearFacts) (stage, error) {
	c := y.c
	s, _ := y.honorStage(c.t("Screening", "初审"), stageRunning, func(h honors.Honor) bool { return h.Screening }, years.ForScreening, years.ForMending)
	// Counselors screen while applications are still open.
	unscreened := y.sumOfHonors(func(h years.HonorStatus) *int64 {
		_, count := waitsOf(h.WaitsFor, years.ForScreening)
		return &count
	})
	if unscreened > 0 && c.may(honors.ExamineApplications) {
		s.State, s.Summary = stageRunning, c.t("Applications to screen: %d. ", "%d 份申请待初审。", unscreened)+s.Summary
		s.Next, s.Others = reminderLink(c, "screening", y.Year), []link{{Label: c.t("Screen them yourself", "前往初审"), URL: inYear("/screening", y.Year)}}
	}
	if s.State == stageLater && slices.ContainsFunc(y.status.Honors, hasScreened) {
		s.State, s.Summary = stageRunning, c.t("Every application so far is screened.", "已收到的申请均已初审。")
	}
	if s.State == "" || s.State == stageDone || !c.may(honors.ExamineApplications) {
		return s, nil
	}
	return s, y.askForCounselors(&s)
}

// hasScreened holds for an honor with applications, once none waits for screening.
func hasScreened(h years.HonorStatus) bool {
	_, unscreened := waitsOf(h.WaitsFor, years.ForScreening)
	return h.Honor.Screening && h.Applications != nil && *h.Applications > 0 && unscreened == 0
}

// askForCounselors names the classes that have none, in a department that has any.
func (y yearFacts) askForCounselors(s *stage) error {
	c := y.c
	without, err := c.Honors.Uncounseled(c.ctx, c.actor)
	if len(without) == 0 {
		return err
	}
	to := link{Label: c.t("Give the classes a counselor", "安排辅导员"), URL: inYear("/screening/classes", y.Year)}
	s.Blockers = slices.Insert(s.Blockers, 0, blocker{link{Label: c.count(int64(len(without)), "%d class", "%d classes", "%d 个班级"), URL: to.URL}, c.t("No counselor yet.", "还没有辅导员。")})
	if s.State == stageLater {
		s.State, s.Next = stageDue, to
	}
	return err
}

func sharingStage(y yearFacts) (stage, error) {
	s, here := y.honorStage(y.c.t("Sharing out the reviews", "分配评审任务"), stageDue, func(h honors.Honor) bool { return h.PerApplication > 0 }, years.ForAssignment)
	s.offer(y, years.Assign, here)
	return s, nil
}

func reviewStage(y yearFacts) (stage, error) {
	s, here := y.honorStage(y.c.t("Reviews", "评审"), stageRunning, func(h honors.Honor) bool { return len(h.ReviewerIDs)+len(h.Rounds) > 0 }, years.ForReviews)
	if len(here) > 0 && y.c.may(honors.ExamineApplications) {
		s.Next = reminderLink(y.c, "reviews", y.Year)
	}
	return s, nil
}

func decisionStage(y yearFacts) (stage, error) {
	c := y.c
	s, here := y.honorStage(c.t("Decisions", "评定"), stageDue, anyHonor, years.ForScores, years.ForRound, years.ForDecision, years.ForTies)
	if ready := withStatus(here, years.ForDecision); len(ready) > 0 {
		s.offer(y, years.Decide, ready)
	} else if len(withStatus(here, years.ForTies)) > 0 && c.may(honors.Decide) {
		s.Next = link{Label: c.t("Settle the ties", "处理并列"), URL: inYear("/honors/ties", y.Year, "back", c.here())}
	} else if len(here) > 0 && c.may(honors.Decide) {
		s.Next = link{Label: c.t("Open the ranking", "查看排名"), URL: at("honors", here[0].HonorID)}
	}
	if won := y.sumOfHonors(func(h years.HonorStatus) *int64 { return h.Success }); won > 0 {
		s.Summary = c.t("Awarded: %d. ", "已授予 %d 人次。", won) + s.Summary
	}
	return s, nil
}

func publicationStage(y yearFacts) (stage, error) {
	s, here := y.honorStage(y.c.t("Publication", "公布结果"), stageDue, func(h honors.Honor) bool { return h.HoldResults }, years.ForPublication)
	s.offer(y, years.Publish, here)
	return s, nil
}
