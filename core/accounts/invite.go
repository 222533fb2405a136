package accounts

import (
	"cmp"
	"context"
	"slices"

	"laurel/core/access"
	"laurel/core/content"
	"laurel/core/fault"
	"laurel/core/internal/check"
	"laurel/core/internal/records"
	"laurel/core/scalar"
	"laurel/ports"
)

// Invitation names those to invite: a cohort, a class, or a class within a cohort.
type Invitation struct {
	Group string   `json:"group,omitempty" example:"2016"`
	Type  UserType `json:"type,omitempty" doc:"Required, unless there is a class."`
	Class string   `json:"class,omitempty" example:"-"`
	Mail  bool     `json:"mail,omitempty" example:"-" doc:"Also mails a link to each whose address the office gave."`
}

// conditions returns those that the invited users meet.
func (in Invitation) conditions() ([]ports.Condition, error) {
	var problems fault.Problems
	cohort := Cohort{Group: in.Group, Type: in.Type}
	cohort.Validate(&problems, "")
	in.Class = plainLine(in.Class)
	if check.Line(&problems, "class", &in.Class, check.MaxCode); in.Class != "" {
		problems = slices.DeleteFunc(problems, func(p fault.Problem) bool { return p.Code == fault.MissingAttribute })
	}
	var where []ports.Condition
	for field, value := range map[string]string{"type": string(cohort.Type), "group": cohort.Group, "class": in.Class} {
		if value != "" {
			where = append(where, ports.Equal(field, value))
		}
	}
	return where, problems.Err()
}

// Invite is InviteAll for a cohort, without mail.
func (s *Service) Invite(ctx context.Context, actor access.Actor, cohort Cohort) (issued []Code, err error) {
	return s.InviteAll(ctx, actor, Invitation{Group: cohort.Group, Type: cohort.Type})
}

// InviteAll issues a code for each enabled user who is named and has no password.
// It passes over those who hold more than the actor, or sign in through the campus.
// A mail brings a code of its own, and whichever is used first voids the other.
func (s *Service) InviteAll(ctx context.Context, actor access.Actor, in Invitation) (issued []Code, err error) {
	if err := s.env.Guard.Require(actor, ResetPassword); err != nil {
		return nil, err
	}
	where, err := in.conditions()
	if err != nil {
		return nil, err
	}
	return s.invite(ctx, actor, in.Mail, where...)
}

// InviteUsers is InviteAll for users who are named one by one.
func (s *Service) InviteUsers(ctx context.Context, actor access.Actor, ids []int64, mail bool) ([]Code, error) {
	if err := s.requireMayInvite(actor, ids); err != nil {
		return nil, err
	}
	return s.invite(ctx, actor, mail, ports.In("id", ids))
}

// Invitable returns those of the users to whom InviteUsers would give a code.
func (s *Service) Invitable(ctx context.Context, actor access.Actor, ids []int64) ([]int64, error) {
	if err := s.requireMayInvite(actor, ids); err != nil {
		return nil, err
	}
	invitees, err := s.invitees(s.env.DB.View(ctx), actor, ports.In("id", ids))
	return records.IDs(invitees, func(u user) int64 { return u.ID }), err
}

func (s *Service) requireMayInvite(actor access.Actor, ids []int64) error {
	var problems fault.Problems
	check.Count(&problems, "user_ids", len(ids), maxBulk)
	return cmp.Or(s.env.Guard.Require(actor, ResetPassword), problems.Err())
}

func (s *Service) invitees(tx *records.Tx, actor access.Actor, where ...ports.Condition) ([]user, error) {
	where = append(slices.Clip(where), ports.Missing("password_hash"))
	found, err := users.Find(tx, ports.Query{Where: where, Sort: []ports.Order{{Field: "student_id"}}})
	if err != nil {
		return nil, err
	}
	book, err := rolesOf(tx, found...)
	return slices.DeleteFunc(found, func(u user) bool {
		return !book.actor(u).Holds(access.Login) || !actor.Covers(book.rights(u)) || (s.HasSignOn() && u.hasSignedOn())
	}), err
}

func (s *Service) invite(ctx context.Context, actor access.Actor, mail bool, where ...ports.Condition) (issued []Code, err error) {
	if mail {
		if err := s.requireMail(); err != nil {
			return nil, err
		}
	}
	endTurn, err := s.bulk.Take(ctx)
	if err != nil {
		return nil, err
	}
	defer endTurn()
	err = s.env.DB.Run(ctx, actor, func(tx *records.Tx) error {
		invitees, err := s.invitees(tx, actor, where...)
		if err != nil {
			return err
		}
		if issued, err = issueCodes(tx, actor, invitationLifetime, invitees...); err != nil || !mail {
			return err
		}
		trusted, err := trustedAddresses(tx, invitees...)
		for i, u := range invitees {
			if issued[i].Mailed = trusted[u.ID]; issued[i].Mailed {
				facts := u.atAddress()
				facts.ID = actor.ID
				tx.Tell(u.ID, invited, facts)
			}
		}
		return err
	})
	return issued, err
}

// SortByClass puts codes in the order in which they are handed out.
func SortByClass(issued []Code) {
	slices.SortStableFunc(issued, func(a, b Code) int { return scalar.CompareNames(a.Class, b.Class) })
}

// CodeSheet writes codes that have just been issued as a spreadsheet, by class.
// Each has its link to the site.
func (s *Service) CodeSheet(issued []Code, format ports.SheetFormat, site string) (content.Download, error) {
	issued = slices.Clone(issued)
	SortByClass(issued)
	table := ports.Table{Name: "invitations", Header: []string{"class", "student_id", "name", "code", "link", "expires_at", "mailed"}}
	for _, c := range issued {
		table.Rows = append(table.Rows, []any{c.Class, c.StudentID, c.Name, c.Code, site + c.Path(), c.ExpiresAt.In(s.env.Zone), c.Mailed})
	}
	return content.Spreadsheet(s.sheets, table.Name, format, table)
}

// AwaitsCodes reports whether a cohort has students and none of them has a way in:
// a password, a one-time code or the campus's sign-on.
func (s *Service) AwaitsCodes(ctx context.Context, actor access.Actor, cohort Cohort) (bool, error) {
	if err := s.env.Guard.Require(actor, ResetPassword); err != nil || s.HasSignOn() {
		return false, err
	}
	tx, group, kind := s.env.DB.View(ctx), ports.Equal("group", cohort.Group), ports.Equal("type", string(cohort.Type))
	if _, active, err := users.First(tx, group, kind, ports.AtLeast("password_hash", "")); err != nil || active {
		return false, err
	}
	ids, err := users.Matching(tx, group, kind)
	if err != nil {
		return false, err
	}
	issued, err := codes.ByID(tx, ids)
	for _, c := range issued {
		if c.ExpiresAt >= tx.Now {
			return false, err
		}
	}
	return len(ids) > 0, err
}
