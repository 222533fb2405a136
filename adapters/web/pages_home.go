package web

import (
	"html/template"
	"strings"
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
