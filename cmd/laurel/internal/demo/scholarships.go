package demo

import (
	"context"
	"slices"

	"laurel/core/accounts"
	"laurel/core/allocation"
	"laurel/core/donors"
	"laurel/core/eligibility"
	"laurel/core/fault"
	"laurel/core/honors"
	"laurel/core/notifications"
	"laurel/core/payments"
	"laurel/core/scalar"
	"laurel/core/scholarships"
)

// These two go by hand to the winners of the academic honor. A plan gives out the others.
const (
	homeFund   = "月桂奖学金"
	abroadFund = "Bay Leaf Scholarship"
)

func (y *awardYear) createScholarships(ctx context.Context) error {
	home := scholarships.ScholarshipInput{
		Name: homeFund, Donor: "月桂教育基金会", Amount: 500_000, FormID: y.forms.chineseLetter.ID,
		Limits: scholarships.Limits{Budget: new(int64(12_000_000)), RequiresHonorIDs: []int64{y.ids[academicHonor]}},
	}
	for _, cohort := range y.cohorts() {
		home.GroupQuota = append(home.GroupQuota, scholarships.CohortLimit{Cohort: cohort, Quota: new(int64(5)), Budget: new(int64(2_500_000))})
	}
	abroad := scholarships.ScholarshipInput{
		Name: abroadFund, Donor: "Friends of the Bay Leaf Trust", Amount: 600_000, FormID: y.forms.englishLetter.ID,
		Limits: scholarships.Limits{Budget: new(int64(3_000_000))},
	}
	for _, fund := range append([]scholarships.ScholarshipInput{home, abroad}, y.plannedFunds()...) {
		fund.Year, fund.LetterDeadline = y.name(), y.deadline(28)
		if fund.Name == abroadFund {
			fund.ExclusiveWith = []int64{y.ids[homeFund]}
		}
		created, err := y.Scholarships.CreateScholarship(ctx, y.staff["office"], fund)
		if err != nil {
			return err
		}
		y.ids[fund.Name] = created.ID
	}
	return nil
}

// plannedFunds make the two goals of a plan differ: under merit the general fund
// takes the only students who qualify for a smaller one.
func (y *awardYear) plannedFunds() []scholarships.ScholarshipInput {
	seats := func(amount, count int64) scholarships.Limits { return scholarships.Limits{Budget: new(amount * count)} }
	oneClass := []eligibility.Condition{{Attribute: "class", Values: []scalar.Value{scalar.TextValue(y.students[0].Class)}}}
	cohorts := y.cohorts()
	funds := []scholarships.ScholarshipInput{
		{Name: "校友奖学金", Donor: "月桂校友会", Amount: 800_000, Limits: seats(800_000, 8)},
		{Name: "致远奖学金", Donor: "致远电子", Amount: 400_000, Limits: seats(400_000, 10), Eligibility: honors.Eligibility{MinGPA: new(85.0)}},
		{Name: "班级之星奖学金", Donor: "一位老校友", Amount: 400_000, Limits: seats(400_000, 6), Eligibility: honors.Eligibility{MaxYearRank: new(int64(6))}},
		{Name: "同窗奖学金", Donor: "同窗基金", Amount: 300_000, Limits: seats(350_000, 3), Eligibility: honors.Eligibility{Conditions: &oneClass}},
		{Name: "研究生科研奖学金", Donor: "月桂研究院", Amount: 400_000, Limits: scholarships.Limits{GroupQuota: []scholarships.CohortLimit{
			{Cohort: cohorts[3], Quota: new(int64(2))}, {Cohort: cohorts[4], Quota: new(int64(2))},
		}}},
	}
	for i := range funds {
		funds[i].FormID = y.forms.chineseLetter.ID
	}
	return funds
}

func (y *awardYear) scheduleScholarships() {
	office, byHand := y.staff["office"], []int64{y.ids[homeFund], y.ids[abroadFund]}
	y.on(-40, y.allocateByHand)
	y.scheduleNotice(posting{day: -39, title: "奖学金获奖名单公示（第一批）", scholarshipIDs: byHand,
		objector: y.students[6], objection: "我的学分绩与名单中的同学相近，请问名次是如何确定的？", reply: "名次按三位评审的平均分确定。经复核，计分无误。"})
	for _, kind := range []string{"acceptance", "accounts"} {
		y.on(-31, func(ctx context.Context) error {
			_, err := y.Notifications.Remind(ctx, office, notifications.Reminder{Kind: kind, Year: y.name()})
			return err
		})
	}
	y.scheduleRun(-3, y.ids[abroadFund])

	in := allocation.PlanInput{Year: y.name(), RankBy: "gpa"}
	for _, fund := range y.plannedFunds() {
		in.ScholarshipIDs = append(in.ScholarshipIDs, y.ids[fund.Name])
	}
	y.on(-1, func(ctx context.Context) error { return y.plan(ctx, in) })
	y.scheduleNotice(posting{day: 1, title: "奖学金获奖名单公示（第二批）", scholarshipIDs: in.ScholarshipIDs})

	y.scheduleRun(45)
	y.on(46, func(ctx context.Context) error { return y.Certificates.IssueYear(ctx, office, y.name()) })
	y.on(55, func(ctx context.Context) error {
		// These links last for a year, so that they still open today.
		links := donors.NewDonorLinks{Year: y.name(), NewDonorLink: donors.NewDonorLink{ExpiresAt: y.deadline(55 + 364)}}
		_, err := y.Donors.CreateLinks(ctx, office, links)
		return err
	})
}

func (y *awardYear) allocateByHand(ctx context.Context) error {
	for _, student := range y.winners[academicHonor] {
		fund := y.ids[homeFund]
		if writesEnglish(student) {
			fund = y.ids[abroadFund]
		}
		if _, err := y.Scholarships.Allocate(ctx, y.staff["office"], student.ID, scholarships.Allocation{ScholarshipID: fund}); err != nil {
			return err
		}
		// Some are late, the second student among them, and so have it all to do on day 0.
		day := -30 + y.random.IntN(20)
		if *student.YearRank == 2 && !writesEnglish(student) {
			day = 3
		}
		y.scheduleWinner(day, student, fund)
	}
	return nil
}

// plan makes a draft, and applies it on day 0.
func (y *awardYear) plan(ctx context.Context, in allocation.PlanInput) error {
	plan, err := y.Allocation.CreatePlan(ctx, y.staff["office"], in, fault.English)
	y.tally.planned = len(plan.Awards)
	y.on(0, func(ctx context.Context) error {
		for _, award := range plan.Awards {
			winner := slices.IndexFunc(y.students, func(student accounts.User) bool { return student.ID == award.UserID })
			y.scheduleWinner(9+y.random.IntN(12), y.students[winner], award.ScholarshipID)
		}
		_, err := y.Allocation.Apply(ctx, y.staff["office"], plan.ID)
		return err
	})
	return err
}

// scheduleRun has finance pay some scholarships, or all that is left, and hear from the bank five days later.
func (y *awardYear) scheduleRun(day int, scholarshipIDs ...int64) {
	var run payments.PaymentRun
	y.on(day, func(ctx context.Context) (err error) {
		scope := payments.RunScope{Year: y.name(), ScholarshipIDs: scholarshipIDs, Require: []payments.Requirement{payments.NeedsAcceptance}}
		run, err = y.Payments.CreateRun(ctx, y.staff["finance"], payments.NewRun{RunScope: scope})
		return err
	})
	y.on(day+5, func(ctx context.Context) error {
		_, err := y.Payments.SettleRun(ctx, y.staff["finance"], run.ID, func(s *payments.Settlement) { s.State = payments.RunPaid })
		return err
	})
}
