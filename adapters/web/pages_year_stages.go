package web

import (
	"slices"
	"strconv"
	"strings"

	"laurel/core/accounts"
	"laurel/core/allocation"
	"laurel/core/honors"
	"laurel/core/listing"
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
}

type hold struct {
	link
	Reason string
}

// yearFacts is what the stages are worked out from.
type yearFacts struct {
	c *call
	yearSwitch
	status years.Year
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
	case len(here) == 0:
		s.State = stageLater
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

// usualYears is how long each kind of student stays.
var usualYears = map[accounts.UserType]int{accounts.Undergraduate: 4, accounts.Graduate: 3}

// rosterStage is due while the year is young, and the roster does not fit its seats.
func rosterStage(y yearFacts) (stage, error) {
	c := y.c
	if !c.may(accounts.ImportUsers) {
		return stage{}, nil
	}
	cohorts, err := c.Accounts.Cohorts(c.ctx, c.actor, listing.Query{})
	s := stage{Name: c.t("Roster", "学生名单"), State: stageDone}
	seated := y.seatedCohorts()
	var students int64
	var leavers []hold
	for _, size := range cohorts.Items {
		students += size.Students
		// The school year turns in summer.
		if entered, _ := strconv.Atoi(size.Group); !seated[size.Cohort] && entered > 1900 && entered+usualYears[size.Type] <= c.Now().AddDate(0, -6, 0).Year() {
			leavers = append(leavers, hold{link{Label: c.cohort(size.Cohort)}, c.t("Still on the roster, with no seats this year: %d.", "仍有 %d 人在册，而本年度没有其名额。", size.Students)})
		}
		delete(seated, size.Cohort)
	}
	s.Summary = c.t("Students: %d. Cohorts: %d.", "在册学生 %d 人，共 %d 个年级。", students, len(cohorts.Items))
	importing, graduating := link{Label: c.t("Import the roster", "导入名单"), URL: "/users/import"}, c.toGraduation()
	if y.Year != y.All[0] || students > 0 && !y.isYoung() {
		return s, err
	}
	for _, cohort := range sortedCohorts(seated) {
		s.Holds = append(s.Holds, hold{link{Label: c.cohort(cohort)}, c.t("It has seats, and no students yet.", "设有名额，但名单中还没有学生。")})
	}
	switch {
	case len(s.Holds) > 0 || students == 0:
		s.State, s.Next = stageDue, importing
	case len(leavers) > 0 && y.Previous() != "":
		s.State, s.Holds, s.Next, s.Others = stageDue, leavers, graduating, []link{importing}
	default:
		s.Others = []link{importing}
	}
	s.Others = append(s.Others, link{Label: c.t("One-time codes", "发放激活码"), URL: "/users/invitations"})
	return s, err
}

// isYoung reports whether nothing of the year has closed or been given out.
func (y yearFacts) isYoung() bool {
	return len(withStatus(y.status.Honors, years.ForOpening, years.ForDeadline)) == len(y.status.Honors) && !slices.ContainsFunc(y.status.Scholarships, hasWinners)
}

// seatedCohorts are the students' cohorts that the year's honors and scholarships name.
func (y yearFacts) seatedCohorts() map[accounts.Cohort]bool {
	seated := map[accounts.Cohort]bool{}
	for _, h := range y.status.Honors {
		for _, quota := range h.Honor.GroupQuota {
			seated[quota.Cohort] = usualYears[quota.Type] > 0
		}
	}
	for _, fund := range y.status.Scholarships {
		for _, limit := range fund.Scholarship.GroupQuota {
			seated[limit.Cohort] = usualYears[limit.Type] > 0
		}
	}
	return seated
}

func sortedCohorts(set map[accounts.Cohort]bool) (cohorts []accounts.Cohort) {
	for cohort, in := range set {
		if in {
			cohorts = append(cohorts, cohort)
		}
	}
	slices.SortFunc(cohorts, accounts.Cohort.Compare)
	return cohorts
}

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
		s.Next, s.Others = reminderLink(c, "screening", y.Year), []link{{Label: c.t("Screen them yourself", "前往初审"), URL: "/screening"}}
	}
	return s, nil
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

// freeSeats counts those of the scholarships that have a winner and a limit.
func (y yearFacts) freeSeats() (seats int64) {
	for _, fund := range y.status.Scholarships {
		if u := fund.Usage; hasWinners(fund) && fund.Scholarship.Amount > 0 && (u.Budget != nil || u.Quota != nil) {
			seats += u.Room(fund.Scholarship.Amount)
		}
	}
	return seats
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
	if len(open) == 0 {
		return s, nil
	}
	if !y.allocated() && !y.honorsFinished() {
		s.State, s.Summary = stageLater, c.count(int64(len(open)), "%d scholarship.", "%d scholarships.", "共 %d 项奖学金。")
		return s, nil
	}
	s.State, s.Next = stageDue, link{Label: c.t("Allocate", "前往分配"), URL: open[0].URL}
	if len(blocked) == len(open) {
		s.State, s.Next = stageRunning, link{}
	}
	if s.addHolds(y, open, "/scholarships"); len(y.status.Scholarships) == 1 || len(blocked) > 0 || !c.may(allocation.WritePlans) {
		return s, nil
	}
	plans, err := c.Allocation.Plans(c.ctx, c.actor, listing.Query{Sort: []string{"-id"}}.Where("year", y.Year))
	switch {
	case slices.ContainsFunc(plans.Items, func(p allocation.PlanSummary) bool { return p.State != allocation.Draft }):
		s.State, s.Next = stageDone, link{} // nobody qualified for the rest
	case len(plans.Items) > 0:
		s.Next = link{Label: c.t("Check and apply the plan", "核对并执行方案"), URL: at("plans", plans.Items[0].ID)}
	default:
		s.Next = link{Label: c.t("Allocate all at once", "一次全部分配"), URL: inYear("/plans/new", y.Year)}
	}
	return s, err
}

func letterStage(y yearFacts) (stage, error) {
	c := y.c
	if len(y.status.Scholarships) == 0 || !c.may(scholarships.ListRecipients) {
		return stage{}, nil
	}
	s := stage{Name: c.t("Thank-you letters", "感谢信"), State: stageDone}
	winners, _ := y.awarded()
	if winners == 0 {
		s.State = stageLater
		return s, nil
	}
	_, missing := y.fundHolds("", years.ForLetters)
	unread, toRead := y.fundHolds("/letters", years.ForReading)
	s.Summary = c.t("Handed in: %d of %d. To read: %d.", "已交 %d 封，应交 %d 封；待审核 %d 封。", winners-missing, winners, toRead)
	holds, _ := y.fundHolds("/letters", years.ForLetters, years.ForReading)
	s.addHolds(y, holds, "/scholarships")
	if missing > 0 {
		s.State, s.Next = stageRunning, reminderLink(c, "letters", y.Year)
	}
	if toRead > 0 && c.may(scholarships.ReviewLetter) {
		if missing > 0 {
			s.Others = []link{s.Next}
		}
		s.State, s.Next = stageDue, link{Label: c.t("Read the letters", "审核感谢信"), URL: unread[0].URL}
	}
	return s, nil
}
