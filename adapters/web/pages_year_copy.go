package web

import (
	"slices"

	"laurel/core/years"
)

type yearCopyView struct {
	Form *form
	years.CopiedYear
	// Cohorts has each move once, and Noted the copies that have notes.
	Cohorts []years.MovedCohort
	Noted   []years.Copy
	Owed    *owedYear
}

// copyYear starts the next year, or copies the ticked honors or scholarships.
func copyYear(c *call) error {
	chosen, err := chosenYear(c)
	if err != nil {
		return err
	}
	in := years.YearCopy{To: years.Next(chosen.Year), ShiftCohorts: new(true), HonorIDs: idsIn(c, "honor_ids"), ScholarshipIDs: idsIn(c, "scholar_ids")}
	p, list := page{Title: c.t("Start the next year", "开始下一年度"), Back: link{Label: c.t("Home", "首页"), URL: inYear("/", chosen.Year)}}, "/"
	p.Lead = c.t("Makes the honors and scholarships of %s again. Applications, reviews and results are not copied.", "复制 %s 年度的荣誉和奖学金。申请、评审和结果不会复制。", chosen.Year)
	if in.HonorIDs != nil || in.ScholarshipIDs != nil {
		if list = "/honors"; in.HonorIDs == nil {
			list = "/scholarships"
		}
		p.Title, p.Back = c.t("Copy to another year", "复制到其他年度"), link{Label: c.t("Back", "返回"), URL: inYear(list, chosen.Year)}
	}
	v := yearCopyView{Form: c.form("copy", "")}
	f, unnumbered := v.Form.fields, in.To == ""
	text(f, "to", c.t("The new year", "新年度"), &in.To).required()
	if unnumbered {
		between := int64(1)
		number(f, "years_between", c.t("Move the dates on by so many years", "日期顺延的年数"), &between, wholeNumber)
		in.YearsBetween = new(int(between))
	}
	checkbox(f, "shift_cohorts", c.t("Move the cohorts on too", "年级同时顺延"), in.ShiftCohorts).wide().
		hint(c.t("What was for first-year students is then for the new first-year students.", "原来面向一年级的名额，将面向新的一年级。"))
	if v.Form.previewed(func() (token, label string, err error) {
		in.DryRun, in.Token = true, ""
		v.CopiedYear, err = c.Years.Copy(c.ctx, c.actor, chosen.Year, in, c.language)
		return v.Token, c.t("Make the copies", "确认复制"), err
	}, func(token string) (err error) {
		in.Token = token
		v.CopiedYear, err = c.Years.Copy(c.once(), c.actor, chosen.Year, in, c.language)
		return err
	}) {
		return c.done(inYear(list, in.To), c.t("Copied to %s. Honors: %d. Scholarships: %d.", "已复制到 %s 年度：%d 项荣誉，%d 项奖学金。", in.To, len(v.Honors), len(v.Scholarships)))
	}
	if v.Owed, err = owedIn(c, chosen); err != nil {
		return err
	}
	for _, one := range slices.Concat(v.Honors, v.Scholarships) {
		if v.Cohorts = append(v.Cohorts, one.Cohorts...); len(one.Notes) > 0 {
			v.Noted = append(v.Noted, one)
		}
	}
	slices.SortFunc(v.Cohorts, func(a, b years.MovedCohort) int { return a.From.Compare(b.From) })
	v.Cohorts = slices.Compact(v.Cohorts)
	return c.show(p, "year-copy", v)
}
