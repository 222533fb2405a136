package web

import (
	"cmp"
	"slices"
	"strconv"

	"laurel/core/certificates"
	"laurel/core/donors"
	"laurel/core/forms"
	"laurel/core/honors"
	"laurel/core/letters"
	"laurel/core/listing"
	"laurel/core/scholarships"
)

func scholarshipPages() module {
	return module{
		name: "scholarships",
		routes: []route{
			{path: "/scholarships", serve: listScholarships, action: scholarships.ListRecipients},
			{path: "/scholarships/new", serve: createScholarship, action: scholarships.WriteScholarships},
			{path: "/scholarships/{id}", serve: showAllocation, action: scholarships.ListRecipients},
			{path: "/scholarships/{id}/settings", serve: editScholarship, action: scholarships.WriteScholarships},
			{path: "/scholarships/{id}/letters", serve: listLetters, action: scholarships.ListRecipients},
			{path: "/scholarships/{id}/letters/{user_id}", serve: reviewLetter, action: scholarships.ListRecipients},
			{path: "/scholarships/{id}/letters/print", data: true, serve: func(c *call) error {
				return c.send(c.Letters.ScholarshipLetters(c.ctx, c.actor, c.id("id"), letters.PDF))
			}},
		},
		menu:   []entry{{group: groupAwards, path: "/scholarships", label: say("Scholarships", "奖学金"), shown: allowed(scholarships.ListRecipients)}},
		charts: scholarshipCharts,
	}
}

func scholarshipPage(c *call, s scholarships.Scholarship) page {
	p := page{Title: s.Name, Lead: c.t("%s", "%s 年度", s.Year), Back: c.toScholarships(s.Year), Tabs: []link{
		{Label: c.t("Allocation", "分配"), URL: at("scholarships", s.ID)},
		{Label: c.t("Letters", "感谢信"), URL: at("scholarships", s.ID, "letters")},
	}}
	if s.Donor != "" {
		p.Lead += " · " + s.Donor
	}
	if c.may(certificates.PrintMany) {
		p.Tabs = append(p.Tabs, link{Label: c.t("Certificates", "证书"), URL: at("scholarships", s.ID, "certificates")})
	}
	if c.may(donors.ReadReports) {
		p.Tabs = append(p.Tabs, link{Label: c.t("Donor's report", "捐赠报告"), URL: at("scholarships", s.ID, "donor")})
	}
	if c.may(scholarships.WriteScholarships) {
		p.Tabs = append(p.Tabs, link{Label: c.t("Settings", "设置"), URL: at("scholarships", s.ID, "settings")})
	}
	return p
}

func scholarshipForm(c *call, id int64, in *scholarships.ScholarshipInput) (*form, error) {
	form := c.form("scholarship", c.t("Save the scholarship", "保存奖学金"))
	f := form.fields
	text(f, "name", c.t("Name", "名称"), &in.Name).required()
	text(f, "year", c.t("Year", "年度"), &in.Year).required()
	text(f, "donor", c.t("Donor", "捐赠方"), &in.Donor).wide()
	if err := formChoice(f, c.t("Form of the letter", "感谢信表单"), forms.Thanks, &in.FormID); err != nil {
		return nil, err
	}
	deadline(f, "letter_deadline", c.t("Letters are due", "感谢信截止时间"), &in.LetterDeadline)
	return form, scholarshipLimits(c, f, id, in)
}

func createScholarship(c *call) error {
	in := scholarships.ScholarshipInput{Year: cmp.Or(c.param("year"), strconv.Itoa(c.Now().Year()))}
	if id := parseID(c.param("copy")); id != 0 {
		source, err := c.Scholarships.Scholarship(c.ctx, c.actor, id)
		if err != nil {
			return err
		}
		in = source.ScholarshipInput
	}
	f, err := scholarshipForm(c, 0, &in)
	if err != nil {
		return err
	}
	var created scholarships.Scholarship
	if f.accepted(func() (err error) { created, err = c.Scholarships.CreateScholarship(c.once(), c.actor, in); return err }) {
		return c.done(at("scholarships", created.ID), c.t("The scholarship is created.", "奖学金已创建。"))
	}
	return c.show(page{Title: c.t("New scholarship", "新建奖学金"), Back: c.toScholarships(c.param("year"))}, "form", f)
}

func editScholarship(c *call) error {
	fund, err := c.Scholarships.Scholarship(c.ctx, c.actor, c.id("id"))
	if err != nil {
		return err
	}
	if c.pressed("delete") && c.succeeded(c.Scholarships.DeleteScholarship(c.ctx, c.actor, fund.ID)) {
		return c.done(inYear("/scholarships", fund.Year), c.t("The scholarship is deleted.", "奖学金已删除。"))
	}
	in := fund.ScholarshipInput
	f, err := scholarshipForm(c, fund.ID, &in)
	if err != nil {
		return err
	}
	if f.updated(func() error {
		return errorOf(c.Scholarships.UpdateScholarship(c.ctx, c.actor, fund.ID, func(stored *scholarships.ScholarshipInput) { *stored = in }))
	}) {
		return c.saved(c.here())
	}
	return c.show(scholarshipPage(c, fund), "edit", editView{Form: f, Delete: c.t("Delete the scholarship %s?", "确定删除奖学金 %s 吗？", fund.Name)})
}

func scholarshipLimits(c *call, f *fields, id int64, in *scholarships.ScholarshipInput) error {
	f.heading(c.t("Money and seats", "金额与名额"))
	number(f, "amount", c.t("Amount for each winner", "每人金额"), &in.Amount, cents)
	optional(f, "budget", c.t("Budget in all", "总预算"), &in.Budget, cents).hint(c.t("Empty is no limit.", "留空表示不限。"))
	rows(f, "group_quota", c.t("Cohorts", "年级"), c.t("Add a cohort", "添加年级"), &in.GroupQuota, func(f *fields, limit *scholarships.CohortLimit) {
		requiredCohort(f, &limit.Cohort)
		optional(f, "quota", c.t("Seats", "名额"), &limit.Quota, wholeNumber)
		optional(f, "budget", c.t("Budget", "预算"), &limit.Budget, cents)
	}).hint(c.t("If you list any, only those can win.", "如有列出，则只有这些年级可以获得。"))

	f.heading(c.t("Who can win it", "获奖条件"))
	if err := eligibilityControls(f, &in.Eligibility, c.Scholarships.ConditionAttributes); err != nil {
		return err
	}
	names, err := awardYears(c)
	if err != nil {
		return err
	}
	// What is older than the year before is offered only where it is ticked.
	recent := names[:min(len(names), max(0, slices.Index(names, in.Year))+2)]
	offered, err := ofYearsOrTicked(fetcher(c, c.Honors.Honors), recent, in.RequiresHonorIDs, func(h honors.Honor) string { return h.Year })
	if err != nil {
		return err
	}
	others, err := ofYearsOrTicked(fetcher(c, c.Scholarships.Scholarships), recent, in.ExclusiveWith, func(s scholarships.Scholarship) string { return s.Year })
	others = slices.DeleteFunc(others, func(s scholarships.Scholarship) bool { return s.ID == id })
	if len(offered) > 0 {
		choicesOfIDs(f, "requires_honor_ids", c.t("Only for winners of one of these honors", "须获得以下任一荣誉"), &in.RequiresHonorIDs,
			collect(offered, func(h honors.Honor) option { return option{Value: digits(h.ID), Label: h.Name + " · " + h.Year} }),
		).hint(c.t("Their winners are then suggested for it.", "选中后，分配时会列出这些荣誉的获得者。"))
	}
	if len(others) > 0 {
		choicesOfIDs(f, "exclusive_with", c.t("Not together with", "不可与以下奖学金兼得"), &in.ExclusiveWith,
			collect(others, func(s scholarships.Scholarship) option {
				return option{Value: digits(s.ID), Label: s.Name + " · " + s.Year}
			}))
	}
	return err
}

// ofYearsOrTicked returns the honors or scholarships of some years, the latest first, and then the other ticked ones.
func ofYearsOrTicked[T any](fetch fetchFunc[T], years []string, ticked []int64, yearOf func(T) string) ([]T, error) {
	newest := listing.Query{Sort: []string{"-year", "name"}}
	found, err := fetch(newest.Where("year", years...))
	if err != nil || len(ticked) == 0 {
		return found.Items, err
	}
	others, err := fetch(newest.Where("id", collect(ticked, digits)...))
	return append(found.Items, slices.DeleteFunc(others.Items, func(one T) bool { return slices.Contains(years, yearOf(one)) })...), err
}
