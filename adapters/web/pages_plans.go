package web

import (
	"cmp"
	"slices"
	"strings"

	"laurel/core/allocation"
	"laurel/core/eligibility"
	"laurel/core/listing"
	"laurel/core/reports"
	"laurel/core/scholarships"
)

var (
	planGoals = terms{
		{value: "merit", label: say("Merit first", "成绩优先")},
		{value: "most_money", label: say("Most money", "总额最大")},
	}
	planStates = terms{
		{"draft", say("Draft", "草案"), waiting},
		{"applied", say("Applied", "已执行"), good},
	}
)

func planPages() module {
	return module{
		name: "plans",
		routes: []route{
			{path: "/plans", serve: listPlans, action: allocation.ReadPlans},
			{path: "/plans/new", serve: createPlan, action: allocation.WritePlans},
			{path: "/plans/{id}", serve: showPlan, action: allocation.ReadPlans},
			{path: "/plans/{id}/students", serve: listPlanStudents, action: allocation.ReadPlans},
			{path: "/plans/{id}/students/{user_id}", serve: explainPlacement, action: allocation.ReadPlans},
			{path: "/plans/{id}/plan.xlsx", data: true, serve: exportPlan, action: allocation.ReadPlans},
		},
		menu:  []entry{{group: groupAwards, path: "/plans", label: say("Allocation plans", "分配方案"), shown: allowed(allocation.ReadPlans)}},
		terms: map[string]terms{"plan_goal": planGoals, "plan_state": planStates},
	}
}

func listPlans(c *call) error {
	view, err := exported(c, "allocation_plans", sorted(fetcher(c, c.Allocation.Plans), "-id"), awardYearFilter(c), c.stateFilter("state", planStates))
	if err != nil {
		return err
	}
	p := page{Title: c.t("Allocation plans", "分配方案"), Lead: c.t(
		"Allocate all of a year's scholarships at once. A plan changes nothing until you apply it.", "一次分配全年度的奖学金。方案在执行之前不会改变任何记录。")}
	c.offer(&p, allocation.WritePlans, c.t("New plan", "新建方案"), "/plans/new")
	return c.show(p, "plans", view)
}

func createPlan(c *call) error {
	years, funds, err := fundsToPlan(c)
	if err != nil {
		return err
	}
	orders, err := c.Allocation.Orders(c.ctx, c.actor)
	if err != nil {
		return err
	}
	p := page{Title: c.t("New plan", "新建方案"), Back: c.toPlans()}
	if len(funds) == 0 {
		return c.show(p, "plan-without-funds", nil)
	}
	in := allocation.PlanInput{Year: cmp.Or(c.param("year"), funds[0].Year), ScholarshipIDs: idsIn(c, "ids"), RankBy: "gpa", Goal: allocation.Merit, MaxAwards: new(int64(1))}
	f := c.form("plan", c.t("Make the plan", "生成方案"))
	planControls(f.fields, &in, years, funds, orders)
	var created allocation.Plan
	if f.accepted(func() (err error) {
		created, err = c.Allocation.CreatePlan(c.once(), c.actor, in, c.language)
		return err
	}) {
		return c.done(at("plans", created.ID), c.t("The plan is made. No student sees it until you apply it.", "方案已生成。执行之前，学生看不到它。"))
	}
	return c.show(p, "form", f)
}

// fundsToPlan returns the years, and the scholarships of the one that is asked for or else
// of the latest that has any. Another year can be planned too, but only whole.
func fundsToPlan(c *call) (years []string, _ []scholarships.Scholarship, err error) {
	years, err = c.Years.Names(c.ctx, c.actor)
	for _, year := range slices.Insert(slices.Clone(years), 0, c.param("year")) {
		found, err := c.Scholarships.Scholarships(c.ctx, c.actor, listing.Query{Sort: []string{"name"}}.Where("year", year))
		if err != nil || len(found.Items) > 0 {
			return years, found.Items, err
		}
	}
	return years, nil, err
}

func planControls(f *fields, in *allocation.PlanInput, years []string, funds []scholarships.Scholarship, orders eligibility.Attributes) {
	c := f.c
	year := choice(f, "year", c.t("Year", "年度"), &in.Year, plainOptions(years))
	choice(f, "rank_by", c.t("Rank students by", "排序依据"), &in.RankBy,
		collect(orders, func(a eligibility.Attribute) option { return option{Value: a.Name, Label: c.in(a.Label)} }),
	).hint(c.t("The highest comes first. The student id breaks ties.", "从高到低排序，并列时按学号。"))
	choice(f, "goal", c.t("Goal", "目标"), &in.Goal, c.options(planGoals)).
		hint(c.t("The plan shows both side by side, and you can switch.", "方案会并排显示两种目标，可随时切换。"))
	optional(f, "max_awards", c.t("Most scholarships for one student", "每人最多获得几项"), &in.MaxAwards, wholeNumber).
		hint(c.t("Counts those of the year that they have. A plan adds one at most.", "含本年度已获得的；一个方案最多再给每人一项。"))
	ticked, offered := in.ScholarshipIDs, funds[0].Year
	choicesOfIDs(f, "scholar_ids", c.t("Only these scholarships of %s (tick none for all)", "仅分配 %s 年度的以下奖学金（不勾选即为全部）", offered), &ticked,
		collect(funds, func(s scholarships.Scholarship) option { return option{Value: digits(s.ID), Label: s.Name} }),
	).when(year, offered)
	if in.ScholarshipIDs = nil; in.Year == offered {
		in.ScholarshipIDs = ticked
	}
}

// planView is what every page of a plan shows.
type planView struct {
	allocation.Plan
	reading allocation.Reading
	// Editable says that pins and bans can be changed.
	Editable bool
}

func openPlan(c *call) (planView, error) {
	reading, err := c.Allocation.Read(c.ctx, c.actor, c.id("id"), c.language)
	if err != nil {
		return planView{}, err
	}
	plan := reading.Plan()
	return planView{Plan: plan, reading: reading, Editable: plan.State == allocation.Draft && c.may(allocation.WritePlans)}, nil
}

func (v planView) page(c *call) page {
	p := page{
		Title: c.t("Plan %d for %s", "%[2]s 年度方案 %[1]d", v.ID, v.Year), Back: c.toPlans(),
		Lead: c.t("%s · ranked by %s", "%s · 按%s排序", c.label(planGoals, string(v.Goal)), v.RankedBy),
		Tabs: []link{{Label: c.t("Overview", "概览"), URL: at("plans", v.ID)}, {Label: c.t("Students", "学生"), URL: at("plans", v.ID, "students")}},
	}
	c.offer(&p, reports.ExportLists, c.t("Export for the meeting", "导出会议材料"), at("plans", v.ID, "plan.xlsx"))
	return p
}

// replan makes the plan that a pressed button asks for, and returns the address
// of the present page within that plan.
func replan(c *call) (address string, made bool) {
	pair := allocation.Pair{UserID: parseID(c.posted.Get("user_id")), ScholarshipID: parseID(c.posted.Get("scholar_id"))}
	var edit func(*allocation.PlanInput)
	switch {
	case c.pressed("pin"):
		edit = func(in *allocation.PlanInput) { in.Pin(pair) }
	case c.pressed("ban"):
		edit = func(in *allocation.PlanInput) { in.Ban(pair) }
	case c.pressed("release"):
		edit = func(in *allocation.PlanInput) { in.Release(pair) }
	case c.pressed("switch"):
		edit = func(in *allocation.PlanInput) { in.Goal = in.Goal.Other() }
	case c.pressed("again"):
		edit = func(*allocation.PlanInput) {}
	default:
		return "", false
	}
	in, err := c.Allocation.NextInput(c.ctx, c.actor, c.id("id"))
	if !c.succeeded(err) {
		return "", false
	}
	edit(&in)
	next, err := c.Allocation.CreatePlan(c.once(), c.actor, in, c.language)
	return localPath(strings.Replace(c.here(), at("plans", c.id("id")), at("plans", next.ID), 1)), c.succeeded(err)
}
