package web

import (
	"cmp"
	"slices"
	"strconv"

	"laurel/core/scalar"
)

// yearChoice is the year that a page shows, and the others.
type yearChoice struct {
	Year string
	// All has the years that have honors or scholarships, the latest first.
	All  []string
	Tabs []link
}

// chosenYear takes the year from the address, and otherwise the latest.
func chosenYear(c *call) (yearChoice, error) {
	all, err := c.Years.Names(c.ctx, c.actor)
	s := yearChoice{Year: scalar.Plain(c.param("year")), All: all}
	if len(all) > 0 {
		s.Year = cmp.Or(s.Year, all[0])
	}
	s.Year = cmp.Or(s.Year, strconv.Itoa(c.Now().Year()))
	if !slices.Contains(all, s.Year) {
		all = append([]string{s.Year}, all...)
	}
	s.Tabs = collect(all, func(year string) link {
		return link{Label: year, URL: inYear(c.r.URL.Path, year), Current: year == s.Year}
	})
	return s, err
}

// Previous is the year before the chosen one, or "".
func (s yearChoice) Previous() string {
	if at := slices.Index(s.All, s.Year); at >= 0 && at+1 < len(s.All) {
		return s.All[at+1]
	}
	return ""
}

// awardYears returns the years that have honors or scholarships, the latest
// first, or else the present one.
func awardYears(c *call) ([]string, error) {
	names, err := c.Years.Names(c.ctx, c.actor)
	if len(names) == 0 {
		names = []string{strconv.Itoa(c.Now().Year())}
	}
	return names, err
}

// awardYearFilter narrows a list to one year's awards. Whoever cannot list the years types one.
func awardYearFilter(c *call) *control {
	names, _ := c.Years.Names(c.ctx, c.actor)
	if asked := c.param("year"); asked != "" && len(names) > 0 && !slices.Contains(names, asked) {
		names = append(names, asked)
	}
	return c.filter("year", c.t("Year", "年度"), plainOptions(names)...)
}
