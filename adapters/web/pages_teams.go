package web

import (
	"slices"

	"laurel/core/addon"
	"laurel/core/listing"
	"laurel/core/projects"
)

func teamPages() module {
	return module{
		name:  "teams",
		addon: addon.Projects,
		routes: []route{
			{path: "/teams", serve: listTeams},
			{path: "/teams/new", serve: createTeam, action: projects.CreateTeam},
			{path: "/teams/{id}", serve: showTeam},
			{path: "/teams/{id}/settings", serve: editTeam},
			{path: "/teams/{id}/members/{user_id}", serve: editTeamMember},
		},
		menu: []entry{{group: groupWork, path: "/teams", label: say("Teams", "科研团队")}},
	}
}

func teamPage(c *call, team projects.Team) page {
	p := page{Title: team.Title, Lead: team.Slogan, Back: c.toTeams(), Tabs: []link{{Label: c.t("Overview", "概览"), URL: at("teams", team.ID)}}}
	if c.Projects.MayOnTeam(c.actor, projects.UpdateTeam, team) {
		p.Tabs = append(p.Tabs, link{Label: c.t("Settings", "设置"), URL: at("teams", team.ID, "settings")})
	}
	return p
}

// managedTeam returns the team that the path names, if the actor may change it.
func managedTeam(c *call) (projects.Team, error) {
	team, err := c.Projects.Team(c.ctx, c.actor, c.id("id"))
	if err == nil && !c.Projects.MayOnTeam(c.actor, projects.UpdateTeam, team) {
		err = c.Guard.Require(c.actor, projects.UpdateTeam)
	}
	return team, err
}

func listTeams(c *call) error {
	view, err := exported(c, "teams", sorted(fetcher(c, c.Projects.Teams), "title"), c.search(c.t("Name", "名称")))
	if err != nil {
		return err
	}
	p := page{Title: c.t("Teams", "科研团队"), Lead: c.t("People who work on projects together.", "共同承担项目的成员。")}
	c.offer(&p, projects.CreateTeam, c.t("New team", "新建团队"), "/teams/new")
	return c.show(p, "teams", view)
}

func teamForm(c *call, in *projects.TeamInput) *form {
	f := c.form("team", c.t("Save the team", "保存团队"))
	text(f.fields, "title", c.t("Name", "名称"), &in.Title).required()
	person(f.fields, "leader", c.t("Leader", "负责人"), &in.Leader)
	text(f.fields, "slogan", c.t("Slogan", "口号"), &in.Slogan).wide()
	prose(f.fields, "description", c.t("Description", "简介"), &in.Description)
	return f
}

func createTeam(c *call) error {
	var in projects.TeamInput
	f := teamForm(c, &in)
	var created projects.Team
	if f.accepted(func() (err error) { created, err = c.Projects.CreateTeam(c.once(), c.actor, in); return err }) {
		return c.done(at("teams", created.ID), c.t("The team is created.", "团队已创建。"))
	}
	return c.show(page{Title: c.t("New team", "新建团队"), Back: c.toTeams()}, "form", f)
}

func editTeam(c *call) error {
	team, err := managedTeam(c)
	if err != nil {
		return err
	}
	if c.pressed("delete") && c.succeeded(c.Projects.DeleteTeam(c.ctx, c.actor, team.ID)) {
		return c.done("/teams", c.t("The team is dissolved.", "团队已解散。"))
	}
	in := team.TeamInput
	f := teamForm(c, &in)
	if f.updated(func() error {
		return errorOf(c.Projects.UpdateTeam(c.ctx, c.actor, team.ID, func(stored *projects.TeamInput) { *stored = in }))
	}) {
		return c.saved(at("teams", team.ID))
	}
	assigned, err := c.Projects.TeamProjects(c.ctx, c.actor, team.ID, listing.Query{})
	if err != nil {
		return err
	}
	view := editView{Form: f}
	if assigned.Total == 0 {
		view.Delete = c.t("Dissolve the team %s?", "确定解散团队 %s 吗？", team.Title)
	}
	return c.show(teamPage(c, team), "edit", view)
}

type teamView struct {
	projects.Team
	Members  []projects.Member
	Projects []projects.Project
	// Form adds a member, and is nil unless the actor manages the team.
	Form     *form
	MayLeave bool
}

func dutyControls(f *fields, in *projects.MemberInput) {
	optional(f, "position", f.c.t("Place on the list", "排序"), &in.Position, wholeNumber)
	text(f, "jobs", f.c.t("Jobs", "分工"), &in.Jobs)
}

func showTeam(c *call) error {
	team, err := c.Projects.Team(c.ctx, c.actor, c.id("id"))
	if err != nil {
		return err
	}
	if c.pressed("leave") && c.succeeded(c.Projects.RemoveMember(c.ctx, c.actor, team.ID, c.actor.ID)) {
		return c.done("/teams", c.t("You have left the team.", "您已退出团队。"))
	}
	if c.pressed("unassign") && c.succeeded(c.Projects.Unassign(c.ctx, c.actor, team.ID, parseID(c.posted.Get("id")))) {
		return c.done(c.here(), c.t("The project is taken back from the team.", "已从该团队收回项目。"))
	}
	view := teamView{Team: team, MayLeave: team.Leader != c.actor.ID && slices.Contains(team.MemberIDs, c.actor.ID)}
	if c.Projects.MayOnTeam(c.actor, projects.UpdateTeam, team) {
		var in projects.NewMember
		view.Form = c.form("member", c.t("Add the member", "添加成员"))
		person(view.Form.fields, "person_id", c.t("Person", "人员"), &in.PersonID)
		dutyControls(view.Form.fields, &in.MemberInput)
		if view.Form.accepted(func() error { return errorOf(c.Projects.AddMember(c.once(), c.actor, team.ID, in)) }) {
			return c.done(c.here(), c.t("The member is added.", "成员已添加。"))
		}
	}
	members, err := c.Projects.Members(c.ctx, c.actor, team.ID, listing.Query{Sort: []string{"position"}})
	if err != nil {
		return err
	}
	assigned, err := c.Projects.TeamProjects(c.ctx, c.actor, team.ID, listing.Query{})
	if err != nil {
		return err
	}
	offerExport(c, "members", fetcherOf(c, c.Projects.Members, team.ID)).Label = c.t("Export the members", "导出成员")
	if assigned.Total > 0 {
		offerExport(c, "projects", fetcherOf(c, c.Projects.TeamProjects, team.ID)).Label = c.t("Export the projects", "导出项目")
	}
	view.Members, view.Projects = members.Items, assigned.Items
	return c.show(teamPage(c, team), "team", view)
}

func editTeamMember(c *call) error {
	team, err := managedTeam(c)
	if err != nil {
		return err
	}
	member, err := c.Projects.Member(c.ctx, c.actor, team.ID, c.id("user_id"))
	if err != nil {
		return err
	}
	back := link{Label: team.Title, URL: at("teams", team.ID)}
	if c.pressed("delete") && c.succeeded(c.Projects.RemoveMember(c.ctx, c.actor, team.ID, member.PersonID)) {
		return c.done(back.URL, c.t("The member is removed.", "成员已移除。"))
	}
	view := editView{Form: c.form("member", c.t("Save", "保存"))}
	dutyControls(view.Form.fields, &member.MemberInput)
	if view.Form.updated(func() error {
		return errorOf(c.Projects.UpdateMember(c.ctx, c.actor, team.ID, member.PersonID, func(stored *projects.MemberInput) { *stored = member.MemberInput }))
	}) {
		return c.saved(back.URL)
	}
	if member.PersonID != team.Leader {
		view.Delete = c.t("Take %s out of the team?", "确定将 %s 移出团队吗？", member.Name)
	}
	return c.show(page{Title: member.Name, Back: back}, "edit", view)
}
