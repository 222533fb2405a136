package web

import (
	"html/template"
	"slices"

	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/forms"
	"laurel/core/honors"
	"laurel/core/listing"
	"laurel/core/scholarships"
)

type setupStep struct {
	link
	Done, IsNext bool
}

// gettingStarted leads an office that has no honor or scholarship yet to its first step.
func gettingStarted(c *call) (template.HTML, error) {
	steps, err := setupSteps(c)
	if err != nil || len(steps) == 0 {
		return "", err
	}
	if next := slices.IndexFunc(steps, func(step setupStep) bool { return !step.Done }); next >= 0 {
		steps[next].IsNext = true
	}
	return c.part("getting-started", steps)
}

// setupSteps has those that the reader may take. One who sets up no honors begins with a scholarship.
func setupSteps(c *call) (steps []setupStep, _ error) {
	add := func(action access.Action, label, to string, done bool) {
		if c.may(action) {
			steps = append(steps, setupStep{link: link{Label: label, URL: to}, Done: done})
		}
	}
	cohorts, err := c.Accounts.Cohorts(c.ctx, c.actor, listing.Query{})
	if err != nil {
		return nil, err
	}
	add(accounts.ImportUsers, c.t("Import the roster of students", "导入学生名单"), "/users/import", cohorts.Total > 0)
	formType, building := forms.Apply, c.t("Build an application form", "创建申请表")
	if !c.may(honors.WriteHonors) {
		formType, building = forms.Thanks, c.t("Build a form for the thank-you letter", "创建感谢信表单")
	}
	built, err := c.Forms.Forms(c.ctx, c.actor, listing.Query{Limit: 1}.Where("type", string(formType)))
	add(forms.WriteForms, building, "/forms/new", built.Total > 0)
	if add(honors.WriteHonors, c.t("Create an honor", "新建一项荣誉"), "/honors/new", false); formType == forms.Thanks {
		add(scholarships.WriteScholarships, c.t("Create a scholarship", "新建一项奖学金"), "/scholarships/new", false)
	}
	add(accounts.ImportUsers, c.t("Give the students their one-time codes", "向学生发放激活码"), "/users/invitations", false)
	return steps, err
}
