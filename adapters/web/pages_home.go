package web

import (
	"cmp"
	"html/template"
	"strconv"
	"strings"

	"laurel/core/honors"
	"laurel/core/scholarships"
	"laurel/core/years"
)

func homePages() module {
	return module{
		name:   "home",
		routes: []route{{path: "/", serve: home}, {path: "/dashboard", serve: dashboard}},
		menu: []entry{
			{path: "/", label: say("Home", "首页")},
			{group: groupAwards, path: "/dashboard", label: say("Dashboard", "年度概览"), shown: seesDashboard},
		},
		charts: yearCharts,
	}
}

var seesDashboard = allowed(honors.ExamineApplications, scholarships.ListRecipients)

func home(c *call) error {
	me, err := c.me()
	if err != nil {
		return err
	}
	var sections []template.HTML
	for _, m := range c.site.modules {
		if m.home == nil {
			continue
		}
		section, err := m.home(c)
		if err != nil {
			return err
		}
		if strings.TrimSpace(string(section)) != "" {
			sections = append(sections, section)
		}
	}
	return c.show(page{Title: c.t("Hello, %s", "%s，您好", me.Name)}, "home", sections)
}

type dashboardView struct {
	Charts []chart
}

func dashboard(c *call) error {
	if !seesDashboard(c) {
		return c.Guard.Require(c.actor, honors.ExamineApplications)
	}
	if c.may(years.ReadYears) {
		offerExport(c, "years", fetcher(c, c.Years.Years)).Label = c.t("Export the list of years", "导出年度列表")
	}
	names, err := c.awardYears()
	if err != nil {
		return err
	}
	year := cmp.Or(c.param("year"), names[0])
	var view dashboardView
	for _, m := range c.site.modules {
		if m.charts == nil {
			continue
		}
		charts, err := m.charts(c, year)
		if err != nil {
			return err
		}
		view.Charts = append(view.Charts, charts...)
	}
	tabs := collect(names, func(y string) link { return link{Label: y, URL: c.hereWith("year", y), Current: y == year} })
	return c.show(page{Title: c.t("The year %s", "%s 年度概览", year), Tabs: tabs}, "dashboard", view)
}

// awardYears returns the years that have honors or scholarships, the latest
// first, or else the present one.
func (c *call) awardYears() ([]string, error) {
	names, err := c.Years.Names(c.ctx, c.actor)
	if len(names) == 0 {
		names = []string{strconv.Itoa(c.Now().Year())}
	}
	return names, err
}
