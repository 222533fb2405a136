package web

import (
	"fmt"

	"laurel/core/allocation"
	"laurel/core/reports"
	"laurel/core/scholarships"
	"laurel/core/years"
)

type scholarshipRow struct {
	years.ScholarshipStatus
	Donor string `json:"donor"`
}

type scholarshipsView struct {
	tableView[scholarshipRow]
	MayWrite bool
}

func listScholarships(c *call) error {
	chosen, err := chosenYear(c)
	if err != nil {
		return err
	}
	all, err := c.Years.Scholarships(c.ctx, c.actor, chosen.Year, c.language)
	if err != nil {
		return err
	}
	view := scholarshipsView{MayWrite: c.may(scholarships.WriteScholarships)}
	rows := collect(all, func(s years.ScholarshipStatus) scholarshipRow { return scholarshipRow{s, s.Scholarship.Donor} })
	if view.tableView, err = yearTable(c, chosen.Year, rows, func(row scholarshipRow) years.Status { return row.Status }, c.t("Name or donor", "名称或捐赠方")); err != nil {
		return err
	}
	if view.Ticks, err = ticked(c, view.list, func(row scholarshipRow) int64 { return row.ScholarshipID }, scholarshipButtons(c)...); err != nil {
		return err
	}
	switch action, ids := view.Ticks.Action, joinIDs(view.Ticks.IDs); action {
	case "":
	case "plan":
		return c.redirect(inYear("/plans/new", chosen.Year, "ids", ids))
	case "copy":
		return c.redirect(inYear("/years/copy", chosen.Year, "scholar_ids", ids))
	default:
		return c.redirect(inYear("/scholarships/actions", chosen.Year, "action", action, "ids", ids))
	}
	p := page{
		Title: c.t("Scholarships", "奖学金"), Tabs: chosen.Tabs,
		Lead: c.t("Money that the department allocates in %s, and the letters that thank for it.", "%s 年度由院系分配的奖金，以及获奖人的感谢信。", chosen.Year),
	}
	c.offer(&p, scholarships.WriteScholarships, c.t("New scholarship", "新建奖学金"), inYear("/scholarships/new", chosen.Year))
	c.offer(&p, scholarships.WriteScholarships, c.t("Import", "导入表格"), inYear("/scholarships/import", chosen.Year))
	if len(all) > 0 {
		c.offer(&p, allocation.WritePlans, c.t("Allocate all at once", "一次全部分配"), inYear("/plans/new", chosen.Year))
		sheet := inYear("/scholarships/sheet", chosen.Year)
		if view.Filtered {
			sheet = inYear("/scholarships/sheet", chosen.Year, "ids", view.Ticks.OnPage)
		}
		c.offer(&p, reports.ExportLists, c.t("Export to Excel", "导出 Excel"), sheet)
	}
	return c.show(p, "scholarships", view)
}

func scholarshipButtons(c *call) (buttons []option) {
	if c.may(allocation.WritePlans) {
		buttons = append(buttons, option{"plan", c.t("Allocate these", "分配所选")})
	}
	if c.may(years.CopyYears) {
		buttons = append(buttons, option{"copy", c.t("Copy to another year", "复制到其他年度")})
	}
	if c.may(scholarships.WriteScholarships) {
		buttons = append(buttons, c.options(scholarshipActions)...)
	}
	return buttons
}

var scholarshipActions = terms{
	{value: string(years.SetLetterDeadline), label: say("Set the letters' deadline", "设置感谢信截止时间")},
	{value: string(years.DeleteScholarships), label: say("Delete", "删除")},
}

type scholarshipActionView struct {
	Form *form
	years.ScholarshipsChange
	Funds []scholarships.Scholarship
}

func actOnScholarships(c *call) error {
	year := c.param("year")
	v := scholarshipActionView{Form: c.form("action", "")}
	v.Action, v.ScholarshipIDs = years.ScholarshipAction(c.param("action")), idsIn(c, "ids")
	confirm, notice := c.t("Delete them (%d)", "确认删除（%d 项）", len(v.ScholarshipIDs)), c.t("Scholarships deleted: %d.", "已删除 %d 项奖学金。", len(v.ScholarshipIDs))
	switch v.Action {
	case years.SetLetterDeadline:
		deadline(v.Form.fields, "letter_deadline", c.t("Letters are due", "感谢信截止时间"), &v.LetterDeadline).required()
		confirm, notice = c.t("Change them (%d)", "确认修改（%d 项）", len(v.ScholarshipIDs)), c.t("Scholarships changed: %d.", "已修改 %d 项奖学金。", len(v.ScholarshipIDs))
	case years.DeleteScholarships:
	default:
		return noSuchPage()
	}
	back := c.toScholarships(year)
	if v.Form.previewed(func() (token, label string, err error) {
		if v.Action == years.SetLetterDeadline && !v.Form.sent {
			return "", "", nil
		}
		dry := v.ScholarshipsChange
		dry.DryRun = true
		v.Funds, err = c.Years.ChangeScholarships(c.ctx, c.actor, year, dry)
		return fmt.Sprint(len(v.Funds)), confirm, err // the address names them, and the change is all or none
	}, func(string) error {
		return errorOf(c.Years.ChangeScholarships(c.once(), c.actor, year, v.ScholarshipsChange))
	}) {
		return c.done(back.URL, notice)
	}
	return c.show(page{Title: c.label(scholarshipActions, string(v.Action)), Back: back}, "scholarship-actions", v)
}
