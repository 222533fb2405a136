package projects

import (
	"context"

	"laurel/core/access"
	"laurel/core/internal/records"
)

// CreateTeam adds a team.
func (s *Service) CreateTeam(ctx context.Context, actor access.Actor, input TeamInput) (Team, error) {
	if err := s.env.Guard.Require(actor, CreateTeam); err != nil {
		return Team{}, err
	}
	return records.Do(ctx, s.env.DB, actor, func(tx *records.Tx) (Team, error) {
		t := team{Team: Team{TeamInput: input}}
		if err := t.complete(tx); err != nil {
			return Team{}, err
		}
		err := teams.Insert(tx, &t)
		t.welcome(tx, actor, t.MemberIDs...)
		return t.Team, err
	})
}

// UpdateTeam stores what edit makes of a team. A leader who hands over stays a member.
func (s *Service) UpdateTeam(ctx context.Context, actor access.Actor, id int64, edit func(*TeamInput)) (Team, error) {
	return records.Do(ctx, s.env.DB, actor, func(tx *records.Tx) (Team, error) {
		t, err := s.loadTeam(tx, actor, UpdateTeam, id)
		if err != nil {
			return Team{}, err
		}
		members := len(t.MemberIDs)
		edit(&t.TeamInput)
		if err := t.complete(tx); err != nil {
			return Team{}, err
		}
		t.welcome(tx, actor, t.MemberIDs[members:]...)
		return t.Team, teams.Update(tx, &t)
	})
}

// DeleteTeam dissolves a team that has no projects.
func (s *Service) DeleteTeam(ctx context.Context, actor access.Actor, id int64) error {
	return s.env.DB.Run(ctx, actor, func(tx *records.Tx) error {
		if _, err := s.loadTeam(tx, actor, DeleteTeam, id); err != nil {
			return err
		}
		return teams.Delete(tx, id)
	})
}
