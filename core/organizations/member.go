package organizations

import (
	"cmp"
	"context"
	"slices"

	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/internal/check"
	"laurel/core/internal/events"
	"laurel/core/internal/records"
	"laurel/core/listing"
)

const maxMembers = 2000

// Membership is a member of an organization.
type Membership struct {
	ID             int64 `json:"id" doc:"The same as user_id."`
	OrganizationID int64 `json:"organization_id"`
	Seat
	Name string `json:"name,omitempty" example:"张三" doc:"Shown only to other members."`
}

// NewMembership names a user by one of their contact details.
type NewMembership struct {
	Email       string `json:"email,omitempty" example:"zhangsan@example.edu"`
	PhoneNumber string `json:"phone_number,omitempty" example:"-"`
	Phone       string `json:"phone,omitempty" example:"-" doc:"The same as phone_number."`
	Status      Status `json:"status,omitempty" doc:"member unless given."`
}

// Promotion sets a member's status.
type Promotion struct {
	Status Status `json:"status" example:"admin" doc:"Giving creator hands the organization over, and leaves you an admin."`
}

// MembershipList says how members can be filtered and sorted.
var MembershipList = listing.Schema{
	Attributes: append(listing.Attributes(listing.Integer, "id", "user_id"),
		listing.Attribute{Name: "name"}, listing.Attribute{Name: "status", OneOf: check.Names[Status]()}),
	Search: []string{"name"},
}

// Members lists an organization's members, in the order in which they joined.
func (s *Service) Members(ctx context.Context, actor access.Actor, id int64, q listing.Query) (listing.Page[Membership], error) {
	tx := s.env.DB.View(ctx)
	o, err := s.loadFor(tx, actor, Read, id)
	if err != nil {
		return listing.Page[Membership]{}, err
	}
	members, err := s.memberships(tx, actor, o, o.MemberIDs...)
	if err != nil {
		return listing.Page[Membership]{}, err
	}
	return listing.Of(MembershipList, q, members)
}

// Member returns one member.
func (s *Service) Member(ctx context.Context, actor access.Actor, id, userID int64) (Membership, error) {
	tx := s.env.DB.View(ctx)
	o, err := s.loadFor(tx, actor, Read, id)
	if err != nil {
		return Membership{}, err
	}
	return s.membership(tx, actor, o, userID)
}

func (s *Service) membership(tx *records.Tx, actor access.Actor, o organization, userID int64) (Membership, error) {
	if err := o.requireMember(userID); err != nil {
		return Membership{}, err
	}
	members, err := s.memberships(tx, actor, o, userID)
	return members[0], err
}

func (s *Service) memberships(tx *records.Tx, actor access.Actor, o organization, userIDs ...int64) (members []Membership, err error) {
	var people map[int64]accounts.User
	if slices.Contains(o.MemberIDs, actor.ID) {
		people, err = s.accounts.LoadMany(tx, userIDs)
	}
	for _, id := range userIDs {
		members = append(members, Membership{ID: id, OrganizationID: o.ID, Seat: Seat{UserID: id, Status: o.statusOf(id)}, Name: people[id].Name})
	}
	return members, err
}

// AddMember puts a user in an organization.
func (s *Service) AddMember(ctx context.Context, actor access.Actor, id int64, input NewMembership) (Membership, error) {
	contact, attribute := accounts.Handle{Email: input.Email, Phone: cmp.Or(input.PhoneNumber, input.Phone)}, "email"
	if contact.Phone != "" {
		attribute = "phone_number"
	}
	lookup := accounts.NewLookup(s.env.DB, actor, contact)
	return records.Do(ctx, s.env.DB, actor, func(tx *records.Tx) (Membership, error) {
		o, err := s.loadFor(tx, actor, ManageMembers, id)
		if err != nil {
			return Membership{}, err
		}
		var problems fault.Problems
		check.OneOf(&problems, "status", input.Status)
		userID, err := lookup.Identify(tx, &problems, attribute)
		switch {
		case err != nil:
			return Membership{}, err
		case len(problems) > 0:
			return Membership{}, problems.Err()
		case o.statusOf(userID) != "":
			return Membership{}, fault.ErrDuplicate.Because("They are already a member.", "此人已是组织成员。").On(attribute, fault.AlreadyExists)
		case len(o.Members) >= maxMembers:
			return Membership{}, errFull.Because("An organization has at most %d members.", "一个组织最多有 %d 名成员。", maxMembers)
		}
		tx.Tell(userID, added, events.Facts{ID: o.ID, Name: o.Name})
		return s.reseat(tx, actor, o, userID, cmp.Or(input.Status, Plain))
	})
}

// UpdateMember stores what edit makes of a member's status.
func (s *Service) UpdateMember(ctx context.Context, actor access.Actor, id, userID int64, edit func(*Promotion)) (Membership, error) {
	return records.Do(ctx, s.env.DB, actor, func(tx *records.Tx) (Membership, error) {
		o, err := s.loadFor(tx, actor, ManageMembers, id)
		if err != nil {
			return Membership{}, err
		}
		if err := o.requireMember(userID); err != nil {
			return Membership{}, err
		}
		promotion := Promotion{Status: o.statusOf(userID)}
		edit(&promotion)
		var problems fault.Problems
		check.Required(&problems, "status", promotion.Status)
		if check.OneOf(&problems, "status", promotion.Status); len(problems) > 0 {
			return Membership{}, problems.Err()
		}
		return s.reseat(tx, actor, o, userID, promotion.Status)
	})
}

func (s *Service) reseat(tx *records.Tx, actor access.Actor, o organization, userID int64, status Status) (Membership, error) {
	if err := o.move(actor, userID, status); err != nil {
		return Membership{}, err
	}
	if err := organizations.Update(tx, &o); err != nil {
		return Membership{}, err
	}
	return s.membership(tx, actor, o, userID)
}

// RemoveMember takes a member out, or lets one leave.
func (s *Service) RemoveMember(ctx context.Context, actor access.Actor, id, userID int64) error {
	action := ManageMembers
	if actor.ID == userID {
		action = leave
	}
	return s.env.DB.Run(ctx, actor, func(tx *records.Tx) error {
		o, err := s.loadFor(tx, actor, action, id)
		if err != nil {
			return err
		}
		if err := o.requireMember(userID); err != nil {
			return err
		}
		if actor.ID == userID {
			return s.leave(tx, o, userID)
		}
		if err := o.move(actor, userID, ""); err != nil {
			return err
		}
		return organizations.Update(tx, &o)
	})
}

func (o organization) requireMember(userID int64) error {
	if o.statusOf(userID) == "" {
		return fault.ErrNotFound.Because("User %d is not a member of %s.", "用户 %d 不是“%s”的成员。", userID, o.Name)
	}
	return nil
}

// move gives a user a status, or "" for none, if the actor's own allows it.
func (o *organization) move(actor access.Actor, userID int64, to Status) error {
	own, from := o.statusOf(actor.ID), o.statusOf(userID)
	switch {
	case to == from:
		return nil
	case to.Outranks(own):
		return errStatus.Because("Nobody gives a status above their own.", "不能授予高于自己的身份。")
	case userID != actor.ID && !own.Outranks(from):
		return errStatus.Because("You can change only the members below you.", "只能变更身份低于自己的成员。")
	case from == Creator:
		return nameASuccessor()
	case to == Creator:
		o.seat(actor.ID, Admin)
	}
	o.seat(userID, to)
	return nil
}
