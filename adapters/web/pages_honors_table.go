package web

import (
	"slices"

	"laurel/core/honors"
	"laurel/core/listing"
	"laurel/core/years"
)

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
	rows := collect(all, func(h years.HonorStatus) honorRow { return honorRow{h, honorAddress(c, h.HonorID)} })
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
