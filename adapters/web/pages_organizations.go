package web

import (
	"io"

	"laurel/core/addon"
	"laurel/core/ledger"
	"laurel/core/listing"
	"laurel/core/organizations"
	"laurel/core/tasks"
)

func organizationPages() module {
	return module{
		name:  "organizations",
		addon: addon.Tasks,
		routes: []route{
			{path: "/organizations", serve: listOrganizations},
			{path: "/organizations/new", serve: createOrganization, action: organizations.Create},
			{path: "/organizations/{id}", serve: showOrganization},
			{path: "/organizations/{id}/tasks", serve: listOrganizationTasks},
			{path: "/organizations/{id}/balance", serve: showOrganizationBalance},
			{path: "/organizations/{id}/settings", serve: editOrganization},
			{path: "/organizations/{id}/photo", data: true, serve: func(c *call) error { return c.send(c.Organizations.Photo(c.ctx, c.actor, c.id("id"))) }},
		},
		menu:  []entry{{group: groupWork, path: "/organizations", label: say("Organizations", "组织")}},
		terms: map[string]terms{"member_status": memberStatuses},
	}
}

// openOrganization returns the one that the path names, and the page around it.
func openOrganization(c *call) (organizations.Organization, page, error) {
	o, err := c.Organizations.Organization(c.ctx, c.actor, c.id("id"))
	p := page{Title: o.Name, Back: c.toOrganizations(), Tabs: []link{{Label: c.t("Members", "成员"), URL: at("organizations", o.ID)}}}
	if o.AvgComment > 0 {
		p.Lead = c.t("Rated %s of 5 by those who worked for it", "任务参与者评分 %s（满分 5）", decimal(o.AvgComment))
	}
	if c.Organizations.May(c.actor, tasks.ListOwn, o) {
		p.Tabs = append(p.Tabs, link{Label: c.t("Tasks", "任务"), URL: at("organizations", o.ID, "tasks")})
	}
	if c.Organizations.May(c.actor, ledger.ReadBalance, o) {
		p.Tabs = append(p.Tabs, link{Label: c.t("Balance", "余额"), URL: at("organizations", o.ID, "balance")})
	}
	if c.Organizations.May(c.actor, organizations.Update, o) {
		p.Tabs = append(p.Tabs, link{Label: c.t("Settings", "设置"), URL: at("organizations", o.ID, "settings")})
	}
	return o, p, err
}

type organizationsView struct {
	list[organizations.Organization]
	Mine []organizations.Affiliation
}

func listOrganizations(c *call) error {
	all, err := exported(c, "organizations", sorted(fetcher(c, c.Organizations.Organizations), "name"), c.search(c.t("Name", "名称")))
	if err != nil {
		return err
	}
	mine, err := c.Organizations.Affiliations(c.ctx, c.actor, c.actor.ID, listing.Query{})
	if err != nil {
		return err
	}
	if mine.Total > 0 {
		offerExport(c, "my_organizations", fetcherOf(c, c.Organizations.Affiliations, c.actor.ID)).Label = c.t("Export mine", "导出我的组织")
	}
	p := page{Title: c.t("Organizations", "组织"), Lead: c.t("Clubs and labs that post tasks with shared money.", "使用共同资金发布任务的社团和实验室。")}
	c.offer(&p, organizations.Create, c.t("Found an organization", "创建组织"), "/organizations/new")
	return c.show(p, "organizations", organizationsView{list: all, Mine: mine.Items})
}

func organizationForm(c *call, in *organizations.OrganizationInput) *form {
	f := c.form("organization", c.t("Save the organization", "保存组织"))
	text(f.fields, "name", c.t("Name", "名称"), &in.Name).required().wide()
	prose(f.fields, "bio", c.t("About", "简介"), &in.Bio)
	return f
}

func createOrganization(c *call) error {
	var in organizations.OrganizationInput
	f := organizationForm(c, &in)
	var created organizations.Organization
	if f.accepted(func() (err error) { created, err = c.Organizations.Create(c.once(), c.actor, in); return err }) {
		return c.done(at("organizations", created.ID), c.t("The organization is founded.", "组织已创建。"))
	}
	return c.show(page{Title: c.t("Found an organization", "创建组织"), Back: c.toOrganizations()}, "form", f)
}

type organizationSettingsView struct {
	organizations.Organization
	Edit  editView
	Photo *form
}

func editOrganization(c *call) error {
	o, p, err := openOrganization(c)
	if err != nil {
		return err
	}
	if !c.Organizations.May(c.actor, organizations.Update, o) {
		return c.Guard.Require(c.actor, organizations.Update)
	}
	if c.pressed("delete") && c.succeeded(c.Organizations.Delete(c.ctx, c.actor, o.ID)) {
		return c.done("/organizations", c.t("The organization is deleted.", "组织已删除。"))
	}
	in := o.OrganizationInput
	view := organizationSettingsView{Organization: o, Edit: editView{Form: organizationForm(c, &in)}}
	if c.Organizations.May(c.actor, organizations.Delete, o) {
		view.Edit.Delete = c.t("Delete the organization %s?", "确定删除组织 %s 吗？", o.Name)
	}
	var pictured bool
	view.Photo, pictured = photoForm(c, func(picture io.Reader) error { return c.Organizations.SetPhoto(c.ctx, c.actor, o.ID, picture) })
	edited := view.Edit.Form.updated(func() error {
		return errorOf(c.Organizations.Update(c.ctx, c.actor, o.ID, func(stored *organizations.OrganizationInput) { *stored = in }))
	})
	if pictured || edited || (c.pressed("remove-photo") && c.succeeded(c.Organizations.DeletePhoto(c.ctx, c.actor, o.ID))) {
		return c.saved(c.here())
	}
	return c.show(p, "organization-settings", view)
}

func listOrganizationTasks(c *call) error {
	o, p, err := openOrganization(c)
	if err != nil {
		return err
	}
	if c.Organizations.May(c.actor, tasks.Post, o) {
		p.Actions = []link{{Label: c.t("Post a task", "发布任务"), URL: "/tasks/new?organization=" + digits(o.ID)}}
	}
	return showPostedTasks(c, p, fetcherOf(c, c.Tasks.PostedFor, o.ID))
}

func showOrganizationBalance(c *call) error {
	o, p, err := openOrganization(c)
	if err != nil {
		return err
	}
	view, err := balanceOf(c, ledger.Account{Holder: ledger.Organization, ID: o.ID})
	if err != nil {
		return err
	}
	return c.show(p, "balance", view)
}
