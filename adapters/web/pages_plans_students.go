package web

import (
	"slices"
	"strings"

	"laurel/core/allocation"
	"laurel/core/listing"
	"laurel/core/reports"
)

func listPlanStudents(c *call) error {
	if address, made := c.replanned(); made {
		return c.redirect(address)
	}
	plan, err := c.openPlan()
	if err != nil {
		return err
	}
	funds := collect(plan.Funds, func(f allocation.PlannedFund) option { return option{Value: digits(f.ScholarshipID), Label: f.Name} })
	filters := []*control{c.search(c.t("Name or student id", "姓名或学号")), yearFilter(c)}
	if len(funds) > 0 {
		filters = append(filters, c.filter("scholar_id", c.t("Scholarship", "奖学金"), funds...))
	}
	students, err := exported(c, "students", plan.reading.Students, filters...)
	if err != nil {
		return err
	}
	offerExport(c, "awards", plan.reading.Awards, filters...).Label = c.t("Export only the winners", "仅导出获奖学生")
	return c.show(c.planPage(plan), "plan-students", struct {
		list[allocation.Placement]
		Plan planView
	}{students, plan})
}

func explainPlacement(c *call) error {
	if address, made := c.replanned(); made {
		return c.redirect(address)
	}
	plan, err := c.openPlan()
	if err != nil {
		return err
	}
	why, err := plan.reading.Explain(c.id("user_id"))
	if err != nil {
		return err
	}
	bans, err := plan.reading.Name(slices.DeleteFunc(slices.Clone(plan.Bans), func(p allocation.Pair) bool { return p.UserID != why.UserID }))
	if err != nil {
		return err
	}
	p := page{Title: why.StudentName, Lead: strings.TrimSuffix(why.StudentID+" · "+why.Class, " · "), Back: link{Label: c.planPage(plan).Title, URL: at("plans", plan.ID, "students")}}
	return c.show(p, "plan-student", struct {
		allocation.Explanation
		Plan planView
		Bans []allocation.NamedPair
	}{why, plan, bans})
}

func exportPlan(c *call) error {
	plan, err := c.openPlan()
	if err != nil {
		return err
	}
	students, err := plan.reading.Students(listing.Query{})
	if err != nil {
		return err
	}
	winners := slices.DeleteFunc(slices.Clone(students.Items), func(p allocation.Placement) bool { return p.Amount == 0 })
	return c.send(c.Reports.ExportWorkbook(c.actor, c.planPage(plan).Title,
		c.placementTable(c.t("Awards", "获奖名单"), plan, winners), c.fundTable(plan), c.placementTable(c.t("All students", "全部学生"), plan, students.Items),
		reports.Table{Name: c.t("Ties", "并列"), Header: []string{plan.RankedBy, c.t("What was decided", "处理结果")},
			Rows: collect(plan.Ties, func(t allocation.Tie) []any { return []any{t.Value, t.Reason} })},
	))
}

func (c *call) placementTable(name string, plan planView, rows []allocation.Placement) reports.Table {
	return reports.Table{
		Name: name,
		Header: []string{
			c.t("Rank", "名次"), c.t("Student id", "学号"), c.t("Name", "姓名"), c.t("Cohort", "年级"), c.t("Class", "班级"), plan.RankedBy,
			c.t("Honors", "荣誉"), c.t("Scholarship", "奖学金"), c.t("Amount", "金额"), c.t("Reason", "原因"),
		},
		Rows: collect(rows, func(p allocation.Placement) []any {
			var rank, value, amount any
			if p.Rank > 0 {
				rank = int64(p.Rank)
			}
			if p.Value != nil {
				value = *p.Value
			}
			if p.Amount > 0 {
				amount = reports.Cents(p.Amount)
			}
			return []any{rank, p.StudentID, p.StudentName, c.cohort(p.Cohort), p.Class, value, strings.Join(p.Honors, c.t(", ", "、")), p.Name, amount, p.Reason}
		}),
	}
}

func (c *call) fundTable(plan planView) reports.Table {
	table := reports.Table{
		Name: c.t("Scholarships", "奖学金"),
		Header: []string{
			c.t("Scholarship", "奖学金"), c.t("For each winner", "每人金额"), c.t("Seats", "名额"), c.t("Filled", "已分配"),
			c.t("Money given", "发放金额"), c.t("Money left", "剩余金额"), c.t("Why money is left", "剩余原因"),
		},
		Rows: collect(plan.Funds, func(f allocation.PlannedFund) []any {
			return []any{f.Name, reports.Cents(f.Amount), int64(f.Seats), int64(f.SeatsFilled), reports.Cents(f.MoneyGiven), reports.Cents(f.MoneyLeft), f.Reason}
		}),
	}
	for _, left := range plan.Left {
		if left.Unlimited {
			table.Rows = append(table.Rows, []any{left.Name, nil, nil, nil, nil, nil, left.Reason})
		}
	}
	table.Rows = append(table.Rows, []any{c.t("In all", "合计"), nil, nil, int64(plan.Count), reports.Cents(plan.Total), nil, nil})
	return table
}
