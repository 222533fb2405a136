package web

import (
	"slices"

	"laurel/core/honors"
	"laurel/core/listing"
	"laurel/core/years"
)

// statusList lets the tables of honors and scholarships be searched and filtered.
var statusList = listing.Schema{Attributes: listing.Attributes(listing.Text, "name", "donor", "status"), Search: []string{"name", "donor"}}

// fewRows are taken in at a glance, and need no filter.
const fewRows = 8

// tableView is a year's honors or scholarships.
type tableView[T any] struct {
	list[T]
	Ticks      *ticks
	Year       string
	Searchable bool
}

// yearTable shows all of a year's rows on one page, with a filter for the statuses that occur.
func yearTable[T any](c *call, year string, rows []T, status func(T) years.Status, search string) (v tableView[T], err error) {
	occurring := slices.DeleteFunc(slices.Clone(awardStatuses), func(t term) bool {
		return t.value != c.param("status") && !slices.ContainsFunc(rows, func(row T) bool { return string(status(row)) == t.value })
	})
	v.Filters = []*control{c.search(search), c.filter("status", c.t("Status", "状态"), c.options(occurring)...)}
	q := queryOf(v.Filters)
	v.Page, err = listing.Of(statusList, q, rows)
	v.Filtered = len(rows) > 0 && (q.Search != "" || len(q.Filters) > 0)
	v.Year, v.Searchable = year, v.Filtered || len(rows) > fewRows
	v.Filters = append(v.Filters, &control{Kind: "hidden", Name: "year", Value: year})
	return v, err
}

type honorRow struct {
	years.HonorStatus
	URL string
}

func listHonors(c *call) error {
	chosen, err := chosenYear(c)
	if err != nil {
		return err
	}
	all, err := c.Years.Honors(c.ctx, c.actor, chosen.Year, c.language)
	if err != nil {
		return err
	}
	rows := collect(all, func(h years.HonorStatus) honorRow { return honorRow{h, c.honorAddress(h.HonorID)} })
	view, err := yearTable(c, chosen.Year, rows, func(row honorRow) years.Status { return row.Status }, c.t("Name", "名称"))
	if err != nil {
		return err
	}
	if view.Ticks, err = ticked(c, view.list, func(row honorRow) int64 { return row.HonorID }, honorButtons(c, all)...); err != nil {
		return err
	}
	switch t := view.Ticks; t.Action {
	case "":
	case "copy":
		return c.redirect(inYear("/years/copy", chosen.Year, "honor_ids", joinIDs(t.IDs)))
	default:
		return c.redirect(honorsAction(c, chosen.Year, years.HonorAction(t.Action), t.IDs...))
	}
	p := page{
		Title: c.t("Honors", "荣誉"), Lead: c.t("What students apply for in %s.", "%s 年度由学生申请、经评审授予的荣誉。", chosen.Year), Tabs: chosen.Tabs,
		Actions: []link{{Label: c.t("New honor", "新建荣誉"), URL: inYear("/honors/new", chosen.Year)}},
	}
	if len(all) > 0 {
		offerExport(c, "honors", func(q listing.Query) (listing.Page[honors.Honor], error) {
			return c.Honors.Honors(c.ctx, c.actor, q.Where("id", collect(view.Items, func(row honorRow) string { return digits(row.HonorID) })...).Where("year", chosen.Year))
		})
	}
	return c.show(p, "honors", view)
}

// honorButtons leaves out the actions that the reader may not take, or that none of the honors has a use for.
func honorButtons(c *call, all []years.HonorStatus) (buttons []option) {
	useless := map[years.HonorAction]bool{
		years.Assign:  !slices.ContainsFunc(all, func(h years.HonorStatus) bool { return len(h.Honor.ReviewerIDs) > 1 }),
		years.Publish: !slices.ContainsFunc(all, func(h years.HonorStatus) bool { return h.Honor.HoldResults }),
	}
	for _, action := range years.Close.Values() {
		if action == years.Delete && c.may(years.CopyYears) {
			buttons = append(buttons, option{"copy", c.t("Copy to another year", "复制到其他年度")})
		}
		if c.may(years.ActOnHonors) && c.may(action.Needs()) && !useless[action] {
			buttons = append(buttons, option{string(action), c.in(honorActions[action].button)})
		}
	}
	return buttons
}
