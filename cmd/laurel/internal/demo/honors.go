package demo

import (
	"context"
	"math"
	"slices"

	"laurel/core/access"
	"laurel/core/formula"
	"laurel/core/honors"
	"laurel/core/scalar"
)

const (
	academicHonor = "学业优秀奖"
	sportsHonor   = "文体优秀奖"
)

// judging is a way to rank an honor's applications.
type judging int

const (
	// byCommittee has every reviewer score every application, blind.
	byCommittee judging = iota
	// byFormula adds the GPA to reviews that are shared out and calibrated.
	byFormula
	// byScreening ranks by GPA those whom the counselor has passed.
	byScreening
)

// contest is an honor and its days in the schedule.
type contest struct {
	name, description      string
	opens, closes, decided int
	judging                judging
	// cohorts are indexes into the year's, and seats are for each of them.
	cohorts []int
	seats   int64
	// ranks are the places in their cohort of those who apply.
	ranks []int64
}

// On day 0, each of these is at another stage.
var contests = []contest{
	{name: academicHonor, description: "奖励学习勤奋、成绩优异的学生。", opens: -70, closes: -52, decided: -42,
		cohorts: []int{0, 1, 2, 3, 4}, seats: 5, ranks: []int64{1, 2, 3, 4, 5, 7, 9, 12, 15}},
	{name: "科技创新奖", description: "奖励在科研、发明或学科竞赛中取得成果的学生。", opens: -21, closes: 21, decided: 30,
		cohorts: []int{0, 1, 2, 3, 4}, seats: 1, ranks: []int64{3, 8}},
	{name: "综合优秀奖", description: "学分绩占 60%，评审分占 40%。", opens: -35, closes: -10, decided: 2, judging: byFormula,
		cohorts: []int{0}, seats: 5, ranks: []int64{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12}},
	{name: sportsHonor, description: "奖励在文艺、体育活动中表现突出的学生。", opens: -38, closes: -14, decided: -4,
		cohorts: []int{0, 1, 2}, seats: 2, ranks: []int64{6, 11, 16}},
	{name: "科研新人奖", description: "奖励在科研中崭露头角的研究生。", opens: -28, closes: -4, decided: 6,
		cohorts: []int{3, 4}, seats: 2, ranks: []int64{1, 2, 4, 6}},
	{name: "社会工作奖", description: "奖励热心班级和学生会工作的学生，须经辅导员初审。", opens: -7, closes: 21, decided: 25, judging: byScreening,
		cohorts: []int{0, 1, 2}, seats: 2},
	{name: "志愿公益奖", description: "奖励长期参加志愿服务的学生，须经辅导员初审。", opens: -7, closes: 21, decided: 25, judging: byScreening,
		cohorts: []int{0, 1, 2}, seats: 2},
}

func (y *awardYear) createHonors(ctx context.Context) error {
	for _, c := range contests {
		h, err := y.Honors.CreateHonor(ctx, y.staff["office"], y.honorInput(c))
		if err != nil {
			return err
		}
		y.ids[c.name] = h.ID
	}
	return nil
}

func (y *awardYear) honorInput(c contest) honors.HonorInput {
	in := honors.HonorInput{
		Name: c.name, Description: c.description + "（演示数据，纯属虚构）", Year: y.name(), FormID: y.forms.application.ID,
		StartTime: scalar.At(y.at(c.opens, 0)), EndTime: y.deadline(c.closes), Eligibility: honors.Eligibility{MinGPA: new(60.0)},
	}
	in.HoldResults, in.TieBreakers = true, []string{"year_rank"}
	for _, i := range c.cohorts {
		in.GroupQuota = append(in.GroupQuota, honors.CohortQuota{Cohort: y.cohorts()[i], Quota: c.seats})
	}
	for _, name := range reviewers {
		in.ReviewerIDs = append(in.ReviewerIDs, y.staff[name].ID)
	}
	switch c.judging {
	case byCommittee:
		in.Aggregate, in.Blind = honors.Normalized, true
		in.Criteria = []honors.Criterion{{Key: "study", Name: "学业 Study", Max: 100, Weight: 3}, {Key: "activity", Name: "课外 Activities", Max: 10, Weight: 1}}
	case byFormula:
		in.ShowScores = true
		in.ScoreParts = []formula.ScorePart{{Source: "gpa", Weight: 60, Max: 100}, {Source: formula.Reviews, Weight: 40, Max: 100}}
	case byScreening:
		in.Screening, in.ReviewerIDs, in.FormID = true, nil, y.forms.short.ID
		in.ScoreParts = []formula.ScorePart{{Source: "gpa", Weight: 100, Max: 100}}
	}
	return in
}

func (y *awardYear) scheduleHonors() {
	var screened, later []int64
	for _, c := range contests {
		if c.decided >= 0 {
			later = append(later, y.ids[c.name])
		}
		if c.judging == byScreening {
			screened = append(screened, y.ids[c.name])
		} else {
			y.scheduleContest(c)
		}
		y.on(c.decided, func(ctx context.Context) error { return y.decide(ctx, c) })
	}
	y.scheduleScreening(screened)
	y.scheduleNotice(posting{day: -41, title: academicHonor + "获奖名单公示", honorIDs: []int64{y.ids[academicHonor]}})
	y.scheduleNotice(posting{day: 31, title: "其他荣誉获奖名单公示", honorIDs: later})
	y.scheduleNotice(posting{day: -3, title: sportsHonor + "获奖名单公示", honorIDs: []int64{y.ids[sportsHonor]},
		objector: y.students[24], objection: "名单中有同学本学期未参加校队训练，请核实其参评材料。", reply: "已向体育部核实，该同学因伤请假，材料属实。"})
}

// scheduleContest has the students apply, most of them late, and the reviewers score them.
func (y *awardYear) scheduleContest(c contest) {
	var applyIDs []int64
	for _, student := range y.students {
		if !slices.Contains(c.cohorts, slices.Index(y.cohorts(), student.Cohort())) || !slices.Contains(c.ranks, *student.YearRank) {
			continue
		}
		// The copy of a date can be a day off around 29 February, so the first and the last day are left out.
		days := c.closes - c.opens - 1
		y.on(c.opens+1+max(y.random.IntN(days), y.random.IntN(days)), func(ctx context.Context) error {
			answers, err := y.applicationAnswers(ctx, student)
			if err != nil {
				return err
			}
			application, err := y.Honors.Apply(ctx, actorOf(student), student.ID, honors.NewApplication{HonorID: y.ids[c.name], Answers: answers})
			y.applicants[application.ID], applyIDs = student, append(applyIDs, application.ID)
			return err
		})
	}
	y.on(c.closes+2, func(ctx context.Context) error { return y.scheduleReviews(ctx, c, applyIDs) })
}

func (y *awardYear) scheduleReviews(ctx context.Context, c contest, applyIDs []int64) error {
	shares := map[int64][]int64{}
	if c.judging == byFormula {
		shared, err := y.Honors.ShareOut(ctx, y.staff["office"], y.ids[c.name], honors.ShareOut{PerApplication: 2, Calibrate: true})
		if err != nil {
			return err
		}
		for _, one := range shared.Assignments {
			shares[one.ReviewerID] = append(shares[one.ReviewerID], one.ApplyID)
		}
	}
	for harshness, name := range reviewers {
		reviewer, share := y.staff[name], applyIDs
		if c.judging == byFormula {
			share = shares[reviewer.ID]
		}
		for i, applyID := range share {
			day := c.closes + 3
			if harshness == 0 && i%3 != 0 { // the first reviewer is the slowest, and so still owes some
				day += 2
			}
			y.on(day, func(ctx context.Context) error { return y.review(ctx, c, reviewer, applyID, harshness) })
		}
	}
	return nil
}

func (y *awardYear) review(ctx context.Context, c contest, reviewer access.Actor, applyID int64, harshness int) error {
	scores := map[string]float64{"overall": min(100, math.Round(88-float64(6*harshness)+4*y.random.NormFloat64()))}
	if c.judging == byCommittee {
		study := 97 - 1.5*float64(*y.applicants[applyID].YearRank) - float64(6*harshness+y.random.IntN(3))
		scores = map[string]float64{"study": study, "activity": float64(7 + y.random.IntN(2))}
	}
	comment := pick(y.department, []string{"", "", "基础扎实，陈述具体。", "课外投入较多，成果尚可再充实。"})
	_, err := y.Honors.Review(ctx, reviewer, applyID, honors.ReviewInput{Scores: scores, Comment: comment})
	return err
}

// decide fills an honor's seats by its ranking, and publishes the results.
func (y *awardYear) decide(ctx context.Context, c contest) error {
	outcome, err := y.Honors.DecideAll(ctx, y.staff["office"], y.ids[c.name], honors.Sitting{})
	if err != nil {
		return err
	}
	for _, applyID := range outcome.Success {
		y.winners[c.name] = append(y.winners[c.name], y.applicants[applyID])
	}
	_, err = y.Honors.Publish(ctx, y.staff["office"], y.ids[c.name])
	return err
}
