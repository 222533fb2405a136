package web

import (
	"slices"

	"laurel/core/addon"
	"laurel/core/listing"
	"laurel/core/projects"
)

func projectPages() module {
	return module{
		name:  "projects",
		addon: addon.Projects,
		routes: []route{
			{path: "/projects", serve: listProjects},
			{path: "/projects/new", serve: createProject, action: projects.CreateProject},
			{path: "/projects/{id}", serve: showProject},
			{path: "/projects/{id}/funding", serve: showFunding},
			{path: "/projects/{id}/funding/{entry_id}", serve: reverseProjectEntry, action: projects.Fund},
			{path: "/projects/{id}/settings", serve: editProject},
		},
		menu: []entry{{group: groupWork, path: "/projects", label: say("Projects", "科研项目")}},
	}
}

// openProject returns the project that the path names, and the page around it.
func openProject(c *call) (projects.Project, page, error) {
	project, err := c.Projects.Project(c.ctx, c.actor, c.id("id"))
	p := page{Title: project.Topic, Lead: c.t("Led by %s", "负责人：%s", project.LeaderName), Back: c.toProjects(), Tabs: []link{
		{Label: c.t("Overview", "概览"), URL: at("projects", project.ID)},
		{Label: c.t("Funding", "经费"), URL: at("projects", project.ID, "funding")},
	}}
	if project.Closed {
		p.Lead += " · " + c.t("Closed", "已结项")
	}
	if c.Projects.MayOnProject(c.actor, projects.UpdateProject, project) {
		p.Tabs = append(p.Tabs, link{Label: c.t("Settings", "设置"), URL: at("projects", project.ID, "settings")})
	}
	return project, p, err
}

func listProjects(c *call) error {
	view, err := exported(c, "projects", sorted(fetcher(c, c.Projects.Projects), "-id"), c.search(c.t("Topic or leader", "课题或负责人")), c.filter("subject", c.t("Subject code", "学科代码")),
		c.filter("closed", c.t("State", "状态"), option{"false", c.t("Running", "进行中")}, option{"true", c.t("Closed", "已结项")}))
	if err != nil {
		return err
	}
	p := page{Title: c.t("Projects", "科研项目"), Lead: c.t("Funded research, and the money that each project has left.", "获得经费支持的课题及其经费余额。")}
	c.offer(&p, projects.CreateProject, c.t("New project", "新建项目"), "/projects/new")
	return c.show(p, "projects", view)
}

func projectControls(f *fields, in *projects.ProjectInput) {
	c := f.c
	text(f, "topic", c.t("Topic", "课题"), &in.Topic).required().wide()
	person(f, "leader", c.t("Leader", "负责人"), &in.Leader)
	optional(f, "subject", c.t("Subject code", "学科代码"), &in.Subject, wholeNumber)
	if c.may(projects.Fund) {
		number(f, "funding", c.t("Opening grant", "立项经费"), &in.Funding, cents)
	}
	text(f, "code_uri", c.t("Link to the code", "代码地址"), &in.CodeURI).as("url")
	text(f, "application_date", c.t("Applied on", "申请日期"), &in.ApplicationDate).as("date")
	text(f, "start_date", c.t("Starts on", "开始日期"), &in.StartDate).as("date")
	text(f, "deadline", c.t("Ends on", "结束日期"), &in.Deadline).as("date")
}

func createProject(c *call) error {
	var in projects.ProjectInput
	f := c.form("project", c.t("Save the project", "保存项目"))
	projectControls(f.fields, &in)
	var created projects.Project
	if f.accepted(func() (err error) { created, err = c.Projects.CreateProject(c.once(), c.actor, in); return err }) {
		return c.done(at("projects", created.ID), c.t("The project is created.", "项目已创建。"))
	}
	return c.show(page{Title: c.t("New project", "新建项目"), Back: c.toProjects()}, "form", f)
}

func editProject(c *call) error {
	project, p, err := openProject(c)
	if err != nil {
		return err
	}
	if !c.Projects.MayOnProject(c.actor, projects.UpdateProject, project) {
		return c.Guard.Require(c.actor, projects.UpdateProject)
	}
	if c.pressed("delete") && c.succeeded(c.Projects.DeleteProject(c.ctx, c.actor, project.ID)) {
		return c.done("/projects", c.t("The project is deleted.", "项目已删除。"))
	}
	in := project.ProjectInput
	view := editView{Form: c.form("project", c.t("Save the project", "保存项目"))}
	projectControls(view.Form.fields, &in)
	if !project.Closed || c.may(projects.Fund) {
		checkbox(view.Form.fields, "closed", c.t("The project is closed", "项目已结项"), &in.Closed).
			hint(c.t("It then takes no postings, and only the project office can reopen it.", "结项后不能再记账，且只有项目管理员可以重新开启。")).wide()
	}
	if view.Form.updated(func() error {
		return errorOf(c.Projects.UpdateProject(c.ctx, c.actor, project.ID, func(stored *projects.ProjectInput) { *stored = in }))
	}) {
		// The list, since a leader who has handed over may no longer read the project.
		return c.saved("/projects")
	}
	deletable, err := c.Projects.Deletable(c.ctx, project)
	if err != nil {
		return err
	}
	if deletable {
		view.Delete = c.t("Delete the project %s?", "确定删除项目 %s 吗？", project.Topic)
	}
	return c.show(p, "edit", view)
}

type projectView struct {
	projects.Project
	Charts      []chart
	Teams       []projects.Team
	Form        *form
	MayUnassign bool
}

func showProject(c *call) error {
	project, p, err := openProject(c)
	if err != nil {
		return err
	}
	if c.pressed("unassign") && c.succeeded(c.Projects.Unassign(c.ctx, c.actor, parseID(c.posted.Get("id")), project.ID)) {
		return c.done(c.here(), c.t("The project is taken back from the team.", "已从该团队收回项目。"))
	}
	readable, err := c.Projects.Teams(c.ctx, c.actor, listing.Query{Sort: []string{"title"}})
	if err != nil {
		return err
	}
	view := projectView{Project: project, MayUnassign: c.Projects.MayOnProject(c.actor, projects.Unassign, project)}
	var others []option
	for _, team := range readable.Items {
		if slices.Contains(project.TeamIDs, team.ID) {
			view.Teams = append(view.Teams, team)
		} else {
			others = append(others, option{Value: digits(team.ID), Label: team.Title})
		}
	}
	if len(others) > 0 && c.Projects.MayOnProject(c.actor, projects.Assign, project) {
		var teamID int64
		view.Form = c.form("assign", c.t("Assign the project", "分配项目"))
		choiceOfID(view.Form.fields, "team_id", c.t("Team", "团队"), &teamID, others)
		if view.Form.accepted(func() error {
			return errorOf(c.Projects.Assign(c.once(), c.actor, teamID, projects.Assignment{ProjectID: project.ID}))
		}) {
			return c.done(c.here(), c.t("The team now works on the project.", "项目已分配给该团队。"))
		}
	}
	if view.Charts, err = fundingCharts(c, project); err != nil {
		return err
	}
	if maySpend(c, project) {
		p.Actions = []link{{Label: c.t("Record an expense", "登记支出"), URL: at("projects", project.ID, "funding")}}
	}
	return c.show(p, "project", view)
}
