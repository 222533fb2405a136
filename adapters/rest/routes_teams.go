package rest

import (
	"fmt"

	"laurel/core"
	"laurel/core/addon"
	"laurel/core/listing"
	"laurel/core/projects"
)

func teamModule(s *core.Services) module {
	const one = "/v1/teams/{team_id}"
	id := func(c *call) int64 { return c.id("team_id") }
	return module{
		name:  "Teams",
		addon: addon.Projects,
		routes: []*route{
			list("/v1/teams", projects.ListTeams, "List the teams that you may read", projects.TeamList,
				func(c *call, q listing.Query) (listing.Page[projects.Team], error) {
					return s.Projects.Teams(c.ctx, c.actor, q)
				}),
			create("/v1/teams", projects.CreateTeam, "Organize a team",
				func(t projects.Team) string { return fmt.Sprintf("/v1/teams/%d", t.ID) },
				func(c *call, in projects.TeamInput) (projects.Team, error) {
					return s.Projects.CreateTeam(c.ctx, c.actor, in)
				}),
			get(one, projects.ReadTeam, "Get a team",
				func(c *call) (projects.Team, error) { return s.Projects.Team(c.ctx, c.actor, id(c)) }),
			update(one, projects.UpdateTeam, "Edit a team, or name a new leader",
				func(c *call, edit func(*projects.TeamInput)) (projects.Team, error) {
					return s.Projects.UpdateTeam(c.ctx, c.actor, id(c), edit)
				}),
			remove(one, projects.DeleteTeam, "Dissolve a team that has no projects",
				func(c *call) error { return s.Projects.DeleteTeam(c.ctx, c.actor, id(c)) }),

			list(one+"/members", projects.ReadTeam, "List a team's members", projects.MemberList,
				func(c *call, q listing.Query) (listing.Page[projects.Member], error) {
					return s.Projects.Members(c.ctx, c.actor, id(c), q)
				}),
			create(one+"/members", projects.UpdateTeam, "Add a member",
				func(m projects.Member) string { return fmt.Sprintf("/v1/teams/%d/members/%d", m.TeamID, m.PersonID) },
				func(c *call, in projects.NewMember) (projects.Member, error) {
					return s.Projects.AddMember(c.ctx, c.actor, id(c), in)
				}),
			get(one+"/members/{person_id}", projects.ReadTeam, "Get a member",
				func(c *call) (projects.Member, error) {
					return s.Projects.Member(c.ctx, c.actor, id(c), c.id("person_id"))
				}),
			update(one+"/members/{person_id}", projects.UpdateTeam, "Change a member's position or jobs",
				func(c *call, edit func(*projects.MemberInput)) (projects.Member, error) {
					return s.Projects.UpdateMember(c.ctx, c.actor, id(c), c.id("person_id"), edit)
				}),
			remove(one+"/members/{person_id}", projects.RemoveMember, "Remove a member, or leave",
				func(c *call) error { return s.Projects.RemoveMember(c.ctx, c.actor, id(c), c.id("person_id")) }),

			list(one+"/projects", projects.ReadTeam, "List a team's projects", projects.ProjectList,
				func(c *call, q listing.Query) (listing.Page[projects.Project], error) {
					return s.Projects.TeamProjects(c.ctx, c.actor, id(c), q)
				}),
			createUnder(one+"/projects", projects.Assign, "Assign a project to a team",
				func(c *call, p projects.Project) string { return fmt.Sprintf("/v1/teams/%d/projects/%d", id(c), p.ID) },
				func(c *call, in projects.Assignment) (projects.Project, error) {
					return s.Projects.Assign(c.ctx, c.actor, id(c), in)
				}),
			get(one+"/projects/{project_id}", projects.ReadProject, "Get one of a team's projects",
				func(c *call) (projects.Project, error) {
					return s.Projects.TeamProject(c.ctx, c.actor, id(c), c.id("project_id"))
				}),
			remove(one+"/projects/{project_id}", projects.Unassign, "Take a project back from a team",
				func(c *call) error { return s.Projects.Unassign(c.ctx, c.actor, id(c), c.id("project_id")) }),
		},
		embeds: []embed{
			embedding("user", func(m projects.Member) int64 { return m.PersonID }, s.Accounts.UsersByID),
		},
	}
}
