package projects

import (
	"context"
	"slices"

	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/internal/records"
)

const maxTeamsPerProject = 100

// Assignment gives a project to a team.
type Assignment struct {
	ProjectID int64 `json:"project_id"`
	TeamID    int64 `json:"team_id,omitempty" example:"-" doc:"If given, the same as in the path."`
}

// Assign lets a team work on, and so read, a project.
func (s *Service) Assign(ctx context.Context, actor access.Actor, teamID int64, input Assignment) (Project, error) {
	return records.Do(ctx, s.env.DB, actor, func(tx *records.Tx) (Project, error) {
		if _, err := teams.Get(tx, teamID); err != nil {
			return Project{}, err
		}
		var problems fault.Problems
		if input.ProjectID == 0 {
			problems.Missing("project_id")
		}
		if input.TeamID != 0 && input.TeamID != teamID {
			problems.Add(fault.Custom, "team_id", "is not the team that the path names", "与路径中的团队不一致")
		}
		if err := tx.Exists(&problems, "project_id", projects.Name, input.ProjectID); err != nil {
			return Project{}, err
		}
		if err := problems.Err(); err != nil {
			return Project{}, err
		}
		p, err := s.loadProject(tx, actor, Assign, input.ProjectID)
		switch {
		case err != nil:
			return Project{}, err
		case slices.Contains(p.TeamIDs, teamID):
			return Project{}, fault.ErrDuplicate.Because("The team already has this project.", "此项目已分配给该团队。").On("project_id", fault.AlreadyExists)
		case len(p.TeamIDs) >= maxTeamsPerProject:
			return Project{}, errFull.Because("A project has at most %d teams.", "一个项目最多分配给 %d 个团队。", maxTeamsPerProject)
		}
		p.TeamIDs = append(p.TeamIDs, teamID)
		if err := projects.Update(tx, &p); err != nil {
			return Project{}, err
		}
		return s.showOne(tx, p)
	})
}

// TeamProject returns a project that is assigned to a team.
func (s *Service) TeamProject(ctx context.Context, actor access.Actor, teamID, projectID int64) (Project, error) {
	p, err := s.Project(ctx, actor, projectID)
	if err == nil && !slices.Contains(p.TeamIDs, teamID) {
		return Project{}, notAssigned(teamID, projectID)
	}
	return p, err
}

// Unassign takes a project back from a team.
func (s *Service) Unassign(ctx context.Context, actor access.Actor, teamID, projectID int64) error {
	return s.env.DB.Run(ctx, actor, func(tx *records.Tx) error {
		t, err := teams.Get(tx, teamID)
		if err != nil {
			return err
		}
		p, err := s.loadProject(tx, actor, Unassign, projectID, teamLeader.If(t.Leader == actor.ID))
		if err != nil {
			return err
		}
		at := slices.Index(p.TeamIDs, teamID)
		if at < 0 {
			return notAssigned(teamID, projectID)
		}
		p.TeamIDs = slices.Delete(p.TeamIDs, at, at+1)
		return projects.Update(tx, &p)
	})
}

func notAssigned(teamID, projectID int64) error {
	return fault.ErrNotFound.Because("Team %d does not have project %d.", "团队 %d 没有承担项目 %d。", teamID, projectID)
}
