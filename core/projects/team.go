package projects

import (
	"context"
	"slices"

	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/internal/check"
	"laurel/core/internal/records"
	"laurel/core/listing"
	"laurel/ports"
)

const teamCollection = "teams"

// Team is people who work on projects together. Its leader is always a member.
type Team struct {
	ID int64 `json:"id"`
	TeamInput
	MemberIDs []int64 `json:"member_ids"`
}

// TeamInput is what can be written of a team.
type TeamInput struct {
	Title       string `json:"title" example:"射频小组"`
	Leader      int64  `json:"leader" doc:"A user's id."`
	Description string `json:"description,omitempty" example:"We build receivers."`
	Slogan      string `json:"slogan,omitempty" example:"Measure twice"`
}

type team struct {
	Team
	// Duties holds what is said of the members, by user id.
	Duties map[int64]MemberInput `json:"duties,omitempty"`
}

var teams = &records.Collection[team]{
	Name: teamCollection,
	Noun: fault.Text{EN: "team", ZH: "团队"},
	ID:   func(t *team) *int64 { return &t.ID },
	Refs: []records.Ref[team]{records.RefsTo(accounts.Collection, "member_ids", func(t *team) []int64 { return t.MemberIDs })},
}

// complete validates a team and makes its leader a member.
func (t *team) complete(tx *records.Tx) error {
	var problems fault.Problems
	check.RequiredLine(&problems, "title", &t.Title, check.MaxName)
	check.Required(&problems, "leader", t.Leader)
	if err := tx.Exists(&problems, "leader", accounts.Collection, t.Leader); err != nil {
		return err
	}
	check.Prose(&problems, "description", &t.Description, check.MaxProse)
	check.Line(&problems, "slogan", &t.Slogan, check.MaxName)
	if len(problems) > 0 || slices.Contains(t.MemberIDs, t.Leader) {
		return problems.Err()
	}
	return t.admit(t.Leader)
}

func (t Team) relations(actor access.Actor) []access.Relation {
	return []access.Relation{teamLeader.If(t.Leader == actor.ID), member.If(slices.Contains(t.MemberIDs, actor.ID))}
}

// MayOnTeam reports whether the actor may take an action on a team.
func (s *Service) MayOnTeam(actor access.Actor, action access.Action, t Team) bool {
	return s.env.Guard.Allows(actor, action, t.relations(actor)...)
}

func teamsOf(tx *records.Tx, actor access.Actor) ([]team, error) {
	return teams.All(tx, ports.Has("member_ids", actor.ID))
}

// loadTeam returns a team on which the actor may take the action.
func (s *Service) loadTeam(tx *records.Tx, actor access.Actor, action access.Action, id int64, more ...access.Relation) (team, error) {
	t, err := teams.Get(tx, id)
	if err != nil {
		return team{}, err
	}
	leads, err := projects.Count(tx, ports.Equal("leader", actor.ID), ports.Has("team_ids", id))
	if err != nil {
		return team{}, err
	}
	return t, s.env.Guard.Require(actor, action, slices.Concat(t.relations(actor), more, []access.Relation{projectLeader.If(leads > 0)})...)
}

// TeamList says how teams can be filtered and sorted.
var TeamList = listing.Schema{
	Attributes: append(listing.Attributes(listing.Integer, "id", "leader"),
		listing.Attribute{Name: "title"},
		listing.Attribute{Name: "person_id", Kind: listing.Integer, Stored: "member_ids", Use: listing.Member},
	),
	Search: []string{"title"},
}

// Teams lists the teams that the actor may read.
func (s *Service) Teams(ctx context.Context, actor access.Actor, q listing.Query) (listing.Page[Team], error) {
	if err := s.env.Guard.Require(actor, ListTeams); err != nil {
		return listing.Page[Team]{}, err
	}
	tx := s.env.DB.View(ctx)
	all, err := teams.All(tx)
	if err != nil {
		return listing.Page[Team]{}, err
	}
	led, err := projects.All(tx, ports.Equal("leader", actor.ID))
	if err != nil {
		return listing.Page[Team]{}, err
	}
	var readable []Team
	for _, t := range all {
		worksForActor := slices.ContainsFunc(led, func(p project) bool { return slices.Contains(p.TeamIDs, t.ID) })
		if s.env.Guard.Allows(actor, ReadTeam, append(t.relations(actor), projectLeader.If(worksForActor))...) {
			readable = append(readable, t.Team)
		}
	}
	return listing.Of(TeamList, q, readable)
}

// Team returns one team.
func (s *Service) Team(ctx context.Context, actor access.Actor, id int64) (Team, error) {
	t, err := s.loadTeam(s.env.DB.View(ctx), actor, ReadTeam, id)
	if err != nil {
		return Team{}, err
	}
	return t.Team, nil
}
