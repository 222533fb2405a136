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
)

const (
	maxMembers = 500
	maxJobs    = 1000
)

// Member is one person in a team.
type Member struct {
	TeamID   int64  `json:"team_id"`
	PersonID int64  `json:"person_id"`
	Name     string `json:"name" example:"张三"`
	MemberInput
}

// MemberInput is what can be written of a member.
type MemberInput struct {
	Position *int64 `json:"position,omitempty" example:"2" doc:"The member's place on the team's list."`
	Jobs     string `json:"jobs,omitempty" example:"天线设计"`
}

// NewMember adds a person to a team.
type NewMember struct {
	PersonID  int64  `json:"person_id,omitempty" doc:"A user's id."`
	StudentID string `json:"student_id,omitempty" example:"-" doc:"Instead of person_id."`
	MemberInput
}

func (in *MemberInput) validate(p *fault.Problems) {
	check.Between(p, "position", in.Position, 0, maxCode)
	check.Prose(p, "jobs", &in.Jobs, maxJobs)
}

func (t *team) admit(personID int64) error {
	if len(t.MemberIDs) >= maxMembers {
		return errFull.Because("A team has at most %d members.", "一个团队最多有 %d 名成员。", maxMembers)
	}
	t.MemberIDs = append(t.MemberIDs, personID)
	return nil
}

func (t team) requireMember(personID int64) error {
	if !slices.Contains(t.MemberIDs, personID) {
		return fault.ErrNotFound.Because("User %d is not in the team %s.", "用户 %d 不是团队“%s”的成员。", personID, t.Title)
	}
	return nil
}

// MemberList says how members can be filtered and sorted.
var MemberList = listing.Schema{
	Attributes: slices.Concat(listing.Attributes(listing.Integer, "person_id", "position"), listing.Attributes(listing.Text, "name", "jobs")),
	Search:     []string{"name", "jobs"},
}

// Members lists a team's members, in the order in which they joined.
func (s *Service) Members(ctx context.Context, actor access.Actor, teamID int64, q listing.Query) (listing.Page[Member], error) {
	tx := s.env.DB.View(ctx)
	t, err := s.loadTeam(tx, actor, ReadTeam, teamID)
	if err != nil {
		return listing.Page[Member]{}, err
	}
	people, err := s.accounts.LoadMany(tx, t.MemberIDs)
	if err != nil {
		return listing.Page[Member]{}, err
	}
	members := make([]Member, len(t.MemberIDs))
	for i, id := range t.MemberIDs {
		members[i] = t.member(people[id])
	}
	return listing.Of(MemberList, q, members)
}

func (t team) member(person accounts.User) Member {
	return Member{TeamID: t.ID, PersonID: person.ID, Name: person.Name, MemberInput: t.Duties[person.ID]}
}

// Member returns one member of a team.
func (s *Service) Member(ctx context.Context, actor access.Actor, teamID, personID int64) (Member, error) {
	tx := s.env.DB.View(ctx)
	t, err := s.loadTeam(tx, actor, ReadTeam, teamID)
	if err != nil {
		return Member{}, err
	}
	if err := t.requireMember(personID); err != nil {
		return Member{}, err
	}
	person, err := s.accounts.Load(tx, personID)
	return t.member(person), err
}

// AddMember puts a person in a team.
func (s *Service) AddMember(ctx context.Context, actor access.Actor, teamID int64, input NewMember) (Member, error) {
	lookup := accounts.NewLookup(s.env.DB, actor, accounts.Handle{ID: input.PersonID, StudentID: input.StudentID})
	return records.Do(ctx, s.env.DB, actor, func(tx *records.Tx) (Member, error) {
		t, err := s.loadTeam(tx, actor, UpdateTeam, teamID)
		if err != nil {
			return Member{}, err
		}
		var problems fault.Problems
		input.validate(&problems)
		personID, err := lookup.Identify(tx, &problems, "person_id")
		if err != nil {
			return Member{}, err
		}
		if err := problems.Err(); err != nil {
			return Member{}, err
		}
		if slices.Contains(t.MemberIDs, personID) {
			return Member{}, fault.ErrDuplicate.Because("They are already in the team.", "此人已是团队成员。").On("person_id", fault.AlreadyExists)
		}
		if err := t.admit(personID); err != nil {
			return Member{}, err
		}
		t.welcome(tx, actor, personID)
		return s.setDuties(tx, t, personID, input.MemberInput)
	})
}

// UpdateMember stores what edit makes of a member's position and jobs.
func (s *Service) UpdateMember(ctx context.Context, actor access.Actor, teamID, personID int64, edit func(*MemberInput)) (Member, error) {
	return records.Do(ctx, s.env.DB, actor, func(tx *records.Tx) (Member, error) {
		t, err := s.loadTeam(tx, actor, UpdateTeam, teamID)
		if err != nil {
			return Member{}, err
		}
		if err := t.requireMember(personID); err != nil {
			return Member{}, err
		}
		input := t.Duties[personID]
		edit(&input)
		var problems fault.Problems
		if input.validate(&problems); len(problems) > 0 {
			return Member{}, problems.Err()
		}
		return s.setDuties(tx, t, personID, input)
	})
}

func (s *Service) setDuties(tx *records.Tx, t team, personID int64, duties MemberInput) (Member, error) {
	if t.Duties == nil {
		t.Duties = map[int64]MemberInput{}
	}
	t.Duties[personID] = duties
	person, err := s.accounts.Load(tx, personID)
	if err != nil {
		return Member{}, err
	}
	return t.member(person), teams.Update(tx, &t)
}

// RemoveMember takes a person out of a team, unless they lead it.
func (s *Service) RemoveMember(ctx context.Context, actor access.Actor, teamID, personID int64) error {
	return s.env.DB.Run(ctx, actor, func(tx *records.Tx) error {
		t, err := s.loadTeam(tx, actor, RemoveMember, teamID, actor.Self(personID))
		if err != nil {
			return err
		}
		if err := t.requireMember(personID); err != nil {
			return err
		}
		if personID == t.Leader {
			return errLeaderStays.Because("Make someone else the team's leader first.", "请先把团队负责人改为其他人。")
		}
		t.MemberIDs = slices.DeleteFunc(t.MemberIDs, func(id int64) bool { return id == personID })
		delete(t.Duties, personID)
		return teams.Update(tx, &t)
	})
}
