package web

import (
	"html/template"

	"laurel/core/accounts"
	"laurel/core/forms"
	"laurel/core/honors"
	"laurel/core/listing"
)

type officeHomeView struct {
	// Steps are shown until there is an honor, and Charts from then on.
	Steps  []setupStep
	Charts []chart
}

type setupStep struct {
	link
	Done bool
}

// officeHome greets those who run the awards with the latest year, or with how to begin.
func officeHome(c *call) (template.HTML, error) {
	if !c.may(honors.ExamineApplications) {
		return "", nil
	}
	var view officeHomeView
	latest, err := c.Honors.Honors(c.ctx, c.actor, listing.Query{Limit: 1, Sort: []string{"-year"}})
	if err != nil {
		return "", err
	}
	if latest.Total > 0 {
		view.Charts, err = honorCharts(c, latest.Items[0].Year)
	} else {
		view.Steps, err = c.setupSteps()
	}
	if err != nil {
		return "", err
	}
	return c.part("office-home", view)
}

func (c *call) setupSteps() ([]setupStep, error) {
	people, err := c.Accounts.Users(c.ctx, c.actor, listing.Query{Limit: 1}.Where("type", string(accounts.Undergraduate), string(accounts.Graduate)))
	if err != nil {
		return nil, err
	}
	built, err := c.Forms.Forms(c.ctx, c.actor, listing.Query{Limit: 1}.Where("type", string(forms.Apply)))
	steps := []setupStep{{link{Label: c.t("Import the roster of students", "导入学生名单"), URL: "/users/import"}, people.Total > 0}}
	if c.may(forms.WriteForms) {
		steps = append(steps, setupStep{link{Label: c.t("Build an application form", "创建申请表"), URL: "/forms/new"}, built.Total > 0})
	}
	return append(steps,
		setupStep{link: link{Label: c.t("Create an honor", "新建一项荣誉"), URL: "/honors/new"}},
		setupStep{link: link{Label: c.t("Give the students their one-time codes", "向学生发放激活码"), URL: "/users/invitations"}},
	), err
}
