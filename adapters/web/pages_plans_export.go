package web

import (
	"slices"

	"laurel/core/allocation"
	"laurel/core/listing"
	"laurel/core/reports"
)

func exportPlan(c *call) error {
	plan, err := openPlan(c)
	if err != nil {
		return err
	}
	students, err := plan.reading.Students(listing.Query{})
	if err != nil {
		return err
	}
	winners := slices.DeleteFunc(slices.Clone(students.Items), func(p allocation.Placement) bool { return p.Amount == 0 })
	return c.send(c.Reports.ExportWorkbook(c.actor, plan.page(c).Title,
		plan.placementTable(c, c.t("Awards", "获奖名单"), winners), plan.fundTable(c), plan.placementTable(c, c.t("All students", "全部学生"), students.Items),
		reports.Table{Name: c.t("Ties", "并列"), Header: []string{plan.RankedBy, c.t("What was decided", "处理结果")},
			Rows: collect(plan.Ties, func(t allocation.Tie) []any { return []any{t.Value, t.Reason} })},
	))
}

func (v planView) placementTable(c *call, name string, rows []allocation.Placement) reports.Table {
	return reports.Table{
		Name: name,
		Header: []string{
			c.t("Rank", "名次"), c.t("Student id", "学号"), c.t("Name", "姓名"), c.t("Cohort", "年级"), c.t("Class", "班级"), v.RankedBy,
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
			return []any{rank, p.StudentID, p.StudentName, c.cohort(p.Cohort), p.Class, value, c.join(p.Honors), p.Name, amount, p.Reason}
		}),
	}
}

func (v planView) fundTable(c *call) reports.Table {
	table := reports.Table{
		Name: c.t("Scholarships", "奖学金"),
		Header: []string{
			c.t("Scholarship", "奖学金"), c.t("For each winner", "每人金额"), c.t("Seats", "名额"), c.t("Filled", "已分配"),
			c.t("Money given", "发放金额"), c.t("Money left", "剩余金额"), c.t("Why money is left", "剩余原因"),
		},
		Rows: collect(v.Funds, func(f allocation.PlannedFund) []any {
			return []any{f.Name, reports.Cents(f.Amount), int64(f.Seats), int64(f.SeatsFilled), reports.Cents(f.MoneyGiven), reports.Cents(f.MoneyLeft), f.Reason}
		}),
	}
	for _, left := range v.Left {
		if left.Unlimited {
			table.Rows = append(table.Rows, []any{left.Name, nil, nil, nil, nil, nil, left.Reason})
		}
	}
	table.Rows = append(table.Rows, []any{c.t("In all", "合计"), nil, nil, int64(v.Count), reports.Cents(v.Total), nil, nil})
	return table
}
