package web

import (
	"slices"
	"strings"

	"laurel/core/allocation"
)

func listPlanStudents(c *call) error {
	if address, made := replan(c); made {
		return c.redirect(address)
	}
	plan, err := openPlan(c)
	if err != nil {
		return err
	}
	funds := collect(plan.Funds, func(f allocation.PlannedFund) option { return option{Value: digits(f.ScholarshipID), Label: f.Name} })
	filters := []*control{c.personSearch(), entryYearFilter(c)}
	if len(funds) > 0 {
		filters = append(filters, c.filter("scholar_id", c.t("Scholarship", "奖学金"), funds...))
	}
	students, err := exported(c, "students", plan.reading.Students, filters...)
	if err != nil {
		return err
	}
	offerExport(c, "awards", plan.reading.Awards, filters...).Label = c.t("Export only the winners", "仅导出获奖学生")
	return c.show(plan.page(c), "plan-students", struct {
		list[allocation.Placement]
		Plan planView
	}{students, plan})
}

func explainPlacement(c *call) error {
	if address, made := replan(c); made {
		return c.redirect(address)
	}
	plan, err := openPlan(c)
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
	p := page{Title: why.StudentName, Lead: strings.TrimSuffix(why.StudentID+" · "+why.Class, " · "), Back: link{Label: plan.page(c).Title, URL: at("plans", plan.ID, "students")}}
	return c.show(p, "plan-student", struct {
		allocation.Explanation
		Plan planView
		Bans []allocation.NamedPair
	}{why, plan, bans})
}
