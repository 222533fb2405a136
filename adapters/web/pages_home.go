package web

import (
	"cmp"
	"html/template"
	"slices"
	"strconv"
	"strings"

	"laurel/core/honors"
	"laurel/core/listing"
	"laurel/core/scholarships"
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
	years, err := c.awardYears()
	if err != nil {
		return err
	}
	year := cmp.Or(c.param("year"), years[0])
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
	tabs := collect(years, func(y string) link { return link{Label: y, URL: c.hereWith("year", y), Current: y == year} })
	return c.show(page{Title: c.t("The year %s", "%s 年度概览", year), Tabs: tabs}, "dashboard", view)
}

// awardYears returns the years that have honors or scholarships, the latest
// first, or else the present one.
func (c *call) awardYears() ([]string, error) {
	offered, err := c.Honors.Honors(c.ctx, c.actor, listing.Query{})
	if err != nil {
		return nil, err
	}
	funds, err := c.Scholarships.Scholarships(c.ctx, c.actor, listing.Query{})
	years := slices.Concat(
		collect(offered.Items, func(h honors.Honor) string { return h.Year }),
		collect(funds.Items, func(s scholarships.Scholarship) string { return s.Year }),
	)
	if len(years) == 0 {
		years = []string{strconv.Itoa(c.Now().Year())}
	}
	slices.Sort(years)
	slices.Reverse(years)
	return slices.Compact(years), err
}
