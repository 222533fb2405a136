package web

import (
	"laurel/core/honors"
	"laurel/core/scholarships"
	"laurel/core/years"
)

var seesDashboard = allowed(honors.ExamineApplications, scholarships.ListRecipients)

func dashboard(c *call) error {
	if !seesDashboard(c) {
		return c.Guard.Require(c.actor, honors.ExamineApplications)
	}
	if c.may(years.ReadYears) {
		offerExport(c, "years", fetcher(c, c.Years.Years)).Label = c.t("Export the list of years", "导出年度列表")
	}
	chosen, err := chosenYear(c)
	if err != nil {
		return err
	}
	var all []chart
	for _, m := range c.site.modules {
		if m.charts == nil {
			continue
		}
		charts, err := m.charts(c, chosen.Year)
		if err != nil {
			return err
		}
		all = append(all, charts...)
	}
	return c.show(page{Title: c.t("The year %s", "%s 年度概览", chosen.Year), Tabs: chosen.Tabs}, "charts", all)
}
