package rest

import (
	"fmt"

	"laurel/core"
	"laurel/core/addon"
	"laurel/core/ledger"
	"laurel/core/listing"
	"laurel/core/projects"
)

func projectPath(p projects.Project) string { return fmt.Sprintf("/v1/projects/%d", p.ID) }

func projectModule(s *core.Services) module {
	const one = "/v1/projects/{project_id}"
	id := func(c *call) int64 { return c.id("project_id") }
	inFunding := func(c *call, e ledger.Entry) string { return fmt.Sprintf("/v1/projects/%d/funding/%d", id(c), e.ID) }
	return module{
		name:  "Projects",
		addon: addon.Projects,
		routes: []*route{
			list("/v1/projects", projects.ListProjects, "List the projects that you may read", projects.ProjectList,
				func(c *call, q listing.Query) (listing.Page[projects.Project], error) {
					return s.Projects.Projects(c.ctx, c.actor, q)
				}),
			create("/v1/projects", projects.CreateProject, "Create a project, with its opening grant", projectPath,
				func(c *call, in projects.ProjectInput) (projects.Project, error) {
					return s.Projects.CreateProject(c.ctx, c.actor, in)
				}),
			get(one, projects.ReadProject, "Get a project",
				func(c *call) (projects.Project, error) { return s.Projects.Project(c.ctx, c.actor, id(c)) }),
			update(one, projects.UpdateProject, "Edit or close a project",
				func(c *call, edit func(*projects.ProjectInput)) (projects.Project, error) {
					return s.Projects.UpdateProject(c.ctx, c.actor, id(c), edit)
				}),
			remove(one, projects.DeleteProject, "Delete a project that holds no grant and has had no income or spending",
				func(c *call) error { return s.Projects.DeleteProject(c.ctx, c.actor, id(c)) }),

			list(one+"/funding", projects.ReadProject, "List a project's income and spending", ledger.EntryList,
				func(c *call, q listing.Query) (listing.Page[ledger.Entry], error) {
					return s.Projects.Funding(c.ctx, c.actor, id(c), q)
				}),
			createUnder(one+"/funding", projects.Spend, "Record spending, or income (which needs project)", inFunding,
				func(c *call, in projects.Movement) (ledger.Entry, error) {
					return s.Projects.Record(c.ctx, c.actor, id(c), in)
				}),
			get(one+"/funding/{entry_id}", projects.ReadProject, "Get an entry of a project",
				func(c *call) (ledger.Entry, error) {
					return s.Projects.FundingEntry(c.ctx, c.actor, id(c), c.id("entry_id"))
				}),
			createUnder(one+"/funding/{entry_id}/reversal", projects.Fund, "Reverse an entry that was a mistake", inFunding,
				func(c *call, in ledger.Correction) (ledger.Entry, error) {
					return s.Projects.Reverse(c.ctx, c.actor, id(c), c.id("entry_id"), in)
				}),
		},
		embeds: []embed{
			embedding("user", func(p projects.Project) int64 { return p.Leader }, s.Accounts.UsersByID),
		},
	}
}
