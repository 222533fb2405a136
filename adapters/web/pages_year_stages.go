package web

import (
	"slices"
	"strings"

	"laurel/core/allocation"
	"laurel/core/honors"
	"laurel/core/listing"
	"laurel/core/scalar"
	"laurel/core/scholarships"
	"laurel/core/years"
)

// yearStages describes the stages of a year, in order. Each gives the zero stage if
// the year has no use for it, or the reader may not see it.
var yearStages = []func(yearFacts) (stage, error){
	rosterStage,
	applicationStage,
	screeningStage,
	sharingStage,
	reviewStage,
	decisionStage,
	publicationStage,
	honorNoticeStage,
	allocationStage,
	scholarshipNoticeStage,
	letterStage,
	certificateStage,
	paymentStage,
	donorStage,
}

const (
	stageDone = "done"
	// stageDue is the office's turn, and stageRunning that of others.
	stageDue     = "due"
	stageRunning = "running"
	stageLater   = "later"
	// stageUnused is one that the department has done without. Only its Next is shown, aside.
	stageUnused = "unused"

	// mostHolds is how many of the things that hold a stage up are named.
	mostHolds = 4
	// mostDoneShown is how many stages can be done before they are folded into one line.
	mostDoneShown = 4
)

var stageStates = terms{
	{stageDone, say("Done", "已完成"), good},
	{stageDue, say("Your turn", "待办"), waiting},
	{stageRunning, say("Under way", "进行中"), plain},
	{stageLater, say("Later", "未开始"), plain},
}

// stage is one part of a year's work.
type stage struct {
	Name, State, Summary string
	// Holds are what holds it up, and Rest leads to those that are not named.
	Holds []hold
	Rest  link
	// Next is its button, and Others are lesser ways on.
	Next   link
	Others []link
	// IsNext marks the one stage whose button stands out.
	IsNext bool
	// leadsTo is what later stages wait for until this one is done.
	leadsTo milestone
}

// milestone is a set of things that later stages wait for.
type milestone int

const (
	honorsNoticed milestone = 1 << iota
	scholarshipsNoticed
	lettersRead
)

type hold struct {
	link
	Reason string
}

// yearFacts is what the stages are worked out from.
type yearFacts struct {
	c *call
	yearSwitch
	status years.Year
	// awaited is what the stages so far have yet to reach.
	awaited milestone
}

// after keeps a stage from being the office's turn too early. Its button stays within reach, as a link.
func (y yearFacts) after(s stage, needed milestone) stage {
	switch awaited := y.awaited & needed; {
	case s.State != stageDue || awaited == 0:
		return s
	case awaited == lettersRead:
		s.Summary += " " + y.c.t("It waits for the thank-you letters.", "待感谢信收齐并审核后办理。")
	default:
		s.Summary += " " + y.c.t("It waits for the end of the notice.", "待公示结束后办理。")
	}
	s.State, s.Next, s.Others = stageLater, link{}, append(s.Others, s.Next)
	return s
}

func (y yearFacts) honorsFinished() bool {
	return !slices.ContainsFunc(y.status.Honors, func(h years.HonorStatus) bool { return h.Status != years.Finished })
}

// allocated reports whether any scholarship has a winner, or there is none to allocate.
func (y yearFacts) allocated() bool {
	return len(y.status.Scholarships) == 0 || slices.ContainsFunc(y.status.Scholarships, hasWinners)
}

func hasWinners(fund years.ScholarshipStatus) bool {
	return fund.Status != years.Status(years.ForHonors) && fund.Status != years.Status(years.ForAllocation)
}

func (s *stage) addHolds(y yearFacts, holds []hold, list string) {
	if s.Holds = holds; len(holds) > mostHolds {
		s.Holds, s.Rest = holds[:mostHolds-1], link{Label: y.c.t("and %d more", "另有 %d 项", len(holds)-mostHolds+1), URL: inYear(list, y.Year)}
	}
}

// reasons words those of the waits that are of the kinds, and adds up their counts.
func reasons(waits []years.Wait, kinds ...years.WaitKind) (words string, count int64) {
	var messages []string
	for _, w := range waits {
		if slices.Contains(kinds, w.Kind) {
			messages, count = append(messages, w.Message), count+w.Count
		}
	}
	return strings.Join(messages, " "), count
}

// honorStage is a stage that some honors go through. It returns those that stand at it.
func (y yearFacts) honorStage(name, active string, uses func(honors.Honor) bool, kinds ...years.WaitKind) (s stage, here []years.HonorStatus) {
	if !y.c.may(honors.WriteHonors) {
		return s, nil
	}
	order := years.Finished.Values()
	var holds []hold
	var past, before int
	for _, h := range y.status.Honors {
		switch at := slices.Index(order, h.Status); {
		case slices.Contains(kinds, years.WaitKind(h.Status)):
			reason, _ := reasons(h.WaitsFor, kinds...)
			here, holds = append(here, h), append(holds, hold{link{Label: h.Name, URL: y.c.honorAddress(h.HonorID)}, reason})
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
	s.addHolds(y, holds, "/honors")
	return s, here
}

// offer makes an action on the honors the stage's button.
func (s *stage) offer(y yearFacts, action years.HonorAction, here []years.HonorStatus) {
	if len(here) > 0 && y.c.may(action.Needs()) {
		s.Next = link{Label: y.c.in(honorActions[action].button), URL: honorsAction(y.c, y.Year, action, collect(here, honorIDOf)...)}
	}
}

func honorIDOf(h years.HonorStatus) int64 { return h.HonorID }

func withStatus(all []years.HonorStatus, kinds ...years.WaitKind) []years.HonorStatus {
	return slices.DeleteFunc(slices.Clone(all), func(h years.HonorStatus) bool { return !slices.Contains(kinds, years.WaitKind(h.Status)) })
}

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

func (y yearFacts) sumOfHonors(figure func(years.HonorStatus) *int64) (sum int64) {
	for _, h := range y.status.Honors {
		if n := figure(h); n != nil {
			sum += *n
		}
	}
	return sum
}

func screeningStage(y yearFacts) (stage, error) {
	c := y.c
	s, _ := y.honorStage(c.t("Screening", "初审"), stageRunning, func(h honors.Honor) bool { return h.Screening }, years.ForScreening, years.ForMending)
	// Counselors screen while applications are still open.
	unscreened := y.sumOfHonors(func(h years.HonorStatus) *int64 {
		_, count := reasons(h.WaitsFor, years.ForScreening)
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
	_, unscreened := reasons(h.WaitsFor, years.ForScreening)
	return h.Honor.Screening && h.Applications != nil && *h.Applications > 0 && unscreened == 0
}

// askForCounselors names the classes that have none, in a department that has any.
func (y yearFacts) askForCounselors(s *stage) error {
	c := y.c
	without, err := c.Honors.Uncounseled(c.ctx, c.actor)
	if len(without) == 0 {
		return err
	}
	way := link{Label: c.t("Give the classes a counselor", "安排辅导员"), URL: inYear("/screening/classes", y.Year)}
	s.Holds = slices.Insert(s.Holds, 0, hold{link{Label: c.count(int64(len(without)), "%d class", "%d classes", "%d 个班级"), URL: way.URL}, c.t("No counselor yet.", "还没有辅导员。")})
	if s.State == stageLater {
		s.State, s.Next = stageDue, way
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

// fundHolds returns the scholarships that wait for something, with the sum of their counts.
func (y yearFacts) fundHolds(page string, kinds ...years.WaitKind) (holds []hold, total int64) {
	for _, fund := range y.status.Scholarships {
		if reason, count := reasons(fund.WaitsFor, kinds...); reason != "" {
			holds, total = append(holds, hold{link{Label: fund.Name, URL: at("scholarships", fund.ScholarshipID) + page}, reason}), total+count
		}
	}
	return holds, total
}

// awarded adds up the winners and the money of all scholarships.
func (y yearFacts) awarded() (winners, cents int64) {
	for _, fund := range y.status.Scholarships {
		if fund.Usage != nil {
			winners, cents = winners+fund.Usage.SeatsUsed, cents+fund.Usage.MoneyUsed
		}
	}
	return winners, cents
}

// freeSeats counts those of the scholarships that have a winner.
func (y yearFacts) freeSeats() (seats int64) {
	for _, fund := range y.status.Scholarships {
		if hasWinners(fund) {
			seats += freeSeatsOf(fund)
		}
	}
	return seats
}

// freeSeatsOf is 0 for a scholarship with no limit.
func freeSeatsOf(fund years.ScholarshipStatus) int64 {
	if u := fund.Usage; u != nil && fund.Scholarship.Amount > 0 && (u.Budget != nil || u.Quota != nil) {
		return u.Room(fund.Scholarship.Amount)
	}
	return 0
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
	open, _ := y.fundHolds("", years.ForHonors, years.ForAllocation)
	blocked, _ := y.fundHolds("", years.ForHonors)
	if len(open) > 0 && !y.allocated() && !y.honorsFinished() {
		s.State, s.Summary = stageLater, c.count(int64(len(open)), "%d scholarship.", "%d scholarships.", "共 %d 项奖学金。")
		return s, nil
	}
	if len(open) > 0 {
		s.State, s.Next = stageDue, link{Label: c.t("Allocate", "前往分配"), URL: open[0].URL}
		s.addHolds(y, open, "/scholarships")
	}
	if len(blocked) > 0 && len(blocked) == len(open) {
		s.State, s.Next = stageRunning, link{}
	}
	if len(blocked) > 0 || !c.may(allocation.WritePlans) {
		return s, nil
	}
	applied, draft, err := c.latestPlans(y.Year)
	switch {
	case draft.Count > 0 && (applied.ID != 0 || len(open) > 0):
		s.State, s.Next = stageDue, link{Label: c.t("Check and apply the plan", "核对并执行方案"), URL: at("plans", draft.ID)}
	case applied.ID != 0:
		s.State, s.Next, s.Holds, s.Rest = stageDone, link{}, nil, link{} // nobody qualified for the rest
		if y.freeSeats() > 0 || len(open) > 0 {
			s.Others = []link{c.refillLink(applied)}
		}
	case len(open) > 0 && len(y.status.Scholarships) > 1:
		s.Next = link{Label: c.t("Allocate all at once", "一次全部分配"), URL: inYear("/plans/new", y.Year)}
	}
	if !y.allocated() && len(open) > mostHolds { // all alike, so naming some says nothing
		s.Summary, s.Holds, s.Rest = c.count(int64(len(open)), "%d scholarship.", "%d scholarships.", "共 %d 项奖学金。"), nil, link{}
	}
	return s, err
}

// latestPlans returns a year's last applied plan, and its last draft if that is newer.
func (c *call) latestPlans(year string) (applied, draft allocation.PlanSummary, _ error) {
	plans, err := c.Allocation.Plans(c.ctx, c.actor, listing.Query{Sort: []string{"id"}}.Where("year", year))
	for _, p := range plans.Items {
		if draft = p; p.State != allocation.Draft {
			applied, draft = p, allocation.PlanSummary{}
		}
	}
	return applied, draft, err
}

func (c *call) refillLink(applied allocation.PlanSummary) link {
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
	_, missing := y.fundHolds("", years.ForLetters)
	_, toRead := y.fundHolds("", years.ForReading)
	s.Summary = c.t("Handed in: %d of %d. To read: %d.", "已交 %d 封，应交 %d 封；待审核 %d 封。", winners-missing, winners, toRead)
	holds, _ := y.fundHolds("/letters", years.ForLetters, years.ForReading)
	s.addHolds(y, holds, "/scholarships")
	if missing > 0 {
		s.State, s.Next = stageRunning, reminderLink(c, "letters", y.Year)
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
	first, err := c.nextLetterAmong(y.status.Scholarships)
	s.State, s.Next = stageDue, link{Label: c.t("Read the letters", "审核感谢信"), URL: first}
	return s, err
}

// expectsLetters reports whether letters are missing that can still be handed in.
func (y yearFacts) expectsLetters(fund years.ScholarshipStatus) bool {
	_, missing := reasons(fund.WaitsFor, years.ForLetters)
	deadline := fund.Scholarship.LetterDeadline
	return missing > 0 && (deadline == 0 || scalar.At(y.c.Now()) <= deadline)
}
