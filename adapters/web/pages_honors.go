package web

import (
	"cmp"
	"errors"
	"strconv"

	"laurel/core/certificates"
	"laurel/core/forms"
	"laurel/core/honors"
	"laurel/core/scalar"
)

func honorPages() module {
	return module{
		name: "honors",
		routes: []route{
			{path: "/honors", serve: listHonors, action: honors.WriteHonors},
			{path: "/honors/new", serve: createHonor, action: honors.WriteHonors},
			{path: "/honors/{id}", serve: showRanking, action: honors.ExamineApplications},
			{path: "/honors/{id}/ranking.xlsx", serve: sendRanking, data: true},
			{path: "/honors/{id}/applications/{apply_id}", serve: showApplication, action: honors.ExamineApplications},
			{path: "/honors/{id}/extensions", serve: listExtensions, action: honors.WriteHonors},
			{path: "/honors/{id}/settings", serve: editHonor, action: honors.WriteHonors},
		},
		menu:   []entry{{group: groupAwards, path: "/honors", label: say("Honors", "荣誉"), shown: allowed(honors.WriteHonors)}},
		terms:  map[string]terms{"prospect": prospects},
		charts: honorCharts,
	}
}

// honorAddress is the first of an honor's pages that the actor may open.
func honorAddress(c *call, id int64) string {
	if c.may(honors.ExamineApplications) {
		return at("honors", id)
	}
	return at("honors", id, "settings")
}

func honorPage(c *call, h honors.Honor) page {
	p := page{Title: h.Name, Back: c.toHonors(h.Year), Lead: c.t("%s · from %s to %s", "%s 年度 · %s 至 %s", h.Year, c.when(h.StartTime), c.when(h.EndTime))}
	if c.may(honors.ExamineApplications) {
		p.Tabs = append(p.Tabs, link{Label: c.t("Ranking", "排名"), URL: at("honors", h.ID)})
	}
	p.Tabs = append(p.Tabs, rankingTabs(c, h)...)
	if c.may(certificates.PrintMany) && !h.Held() {
		p.Tabs = append(p.Tabs, link{Label: c.t("Certificates", "证书"), URL: at("honors", h.ID, "certificates")})
	}
	if c.may(honors.WriteHonors) {
		p.Tabs = append(p.Tabs,
			link{Label: c.t("Extensions", "个别延期"), URL: at("honors", h.ID, "extensions")},
			link{Label: c.t("Settings", "设置"), URL: at("honors", h.ID, "settings")})
	}
	return p
}

func honorForm(c *call, in *honors.HonorInput) (*form, error) {
	form := c.form("honor", c.t("Save the honor", "保存荣誉"))
	f := form.fields
	text(f, "name", c.t("Name", "名称"), &in.Name).required()
	text(f, "year", c.t("Year", "年度"), &in.Year).required()
	prose(f, "description", c.t("Description", "说明"), &in.Description)
	moment(f, "start_time", c.t("Opens", "开始时间"), &in.StartTime).required()
	deadline(f, "end_time", c.t("Closes", "截止时间"), &in.EndTime).required()
	err := formChoice(f, c.t("Application form", "申请表"), forms.Apply, &in.FormID)

	f.heading(c.t("Who may apply", "申请范围与名额"))
	quotaControls(f, &in.GroupQuota)
	optional(f, "quota", c.t("Seats in all", "总名额"), &in.Quota, wholeNumber).hint(c.t("Only if it is fewer than the cohorts' sum.", "仅在少于各年级名额之和时填写。"))
	err = errors.Join(err, eligibilityControls(f, &in.Eligibility, c.Honors.ConditionAttributes))
	committeeControls(f, &in.Committee)
	return form, err
}

func createHonor(c *call) error {
	in := honors.HonorInput{Year: cmp.Or(c.param("year"), strconv.Itoa(c.Now().Year())), StartTime: scalar.At(c.Now()), GroupQuota: []honors.CohortQuota{{}}}
	in.HoldResults = true
	if id := parseID(c.param("copy")); id != 0 {
		source, err := c.Honors.Honor(c.ctx, c.actor, id)
		if err != nil {
			return err
		}
		source.Year, source.StartTime, source.EndTime = in.Year, in.StartTime, 0
		source.ReviewerRules = nil // they name that year's cohorts and students
		in = source.HonorInput
	}
	f, err := honorForm(c, &in)
	if err != nil {
		return err
	}
	var created honors.Honor
	if f.accepted(func() (err error) { created, err = c.Honors.CreateHonor(c.once(), c.actor, in); return err }) {
		return c.done(honorAddress(c, created.ID), c.t("The honor is created.", "荣誉已创建。"))
	}
	return c.show(page{Title: c.t("New honor", "新建荣誉"), Back: c.toHonors(c.param("year"))}, "form", f)
}
