package accounts

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/internal/events"
	"laurel/core/internal/records"
)

// CreateUser adds a user.
func (s *Service) CreateUser(ctx context.Context, actor access.Actor, input NewUser) (User, error) {
	if err := s.env.Guard.Require(actor, CreateUser); err != nil {
		return User{}, err
	}
	if input.Permissions == nil {
		input.Permissions = []access.Permission{access.Login}
	}
	var problems fault.Problems
	input.validate(&problems)
	input.Bank = input.over(&problems, Bank{})
	if input.Password != "" {
		validatePassword(&problems, "password", input.Password)
	}
	if err := checkExtra(s.env.DB.View(ctx), &problems, input.Extra); err != nil {
		return User{}, err
	}
	if err := problems.Err(); err != nil {
		return User{}, err
	}
	if err := requireHolds(actor, input.Permissions); err != nil {
		return User{}, err
	}

	draft := user{Bank: input.Bank, Granted: inOrder(input.Permissions)}
	draft.describe(input.UserInput)
	if input.Password != "" {
		var err error
		if draft.PasswordHash, err = s.hash(ctx, input.Password); err != nil {
			return User{}, err
		}
	}
	created, err := records.Do(ctx, s.env.DB, actor, func(tx *records.Tx) (User, error) {
		u := draft
		var problems fault.Problems
		if err := u.setExtra(tx, &problems, input.Extra); err != nil || len(problems) > 0 {
			return User{}, cmp.Or(err, problems.Err())
		}
		err := users.Insert(tx, &u)
		return u.shown(nil), err
	})
	if err != nil {
		return User{}, err
	}
	return s.showBank(actor, created, draft.Bank), nil
}

// UpdateUser stores what edit makes of a user's attributes. Only those that end
// up different need the right to change them.
func (s *Service) UpdateUser(ctx context.Context, actor access.Actor, id int64, edit func(*UserInput)) (User, error) {
	if err := s.env.Guard.Require(actor, UpdateUser, actor.Self(id)); err != nil {
		return User{}, err
	}
	var bank Bank
	updated, err := records.Do(ctx, s.env.DB, actor, func(tx *records.Tx) (User, error) {
		u, book, err := s.updateUser(tx, actor, id, edit)
		bank = u.Bank
		return u.shown(book), err
	})
	if err != nil {
		return User{}, err
	}
	return s.showBank(actor, updated, bank), nil
}

func (s *Service) updateUser(tx *records.Tx, actor access.Actor, id int64, edit func(*UserInput)) (user, roleBook, error) {
	// Loaded twice, so that edit shares no pointer with what it is compared to.
	scratch, _, err := loadUser(tx, id)
	if err != nil {
		return user{}, nil, err
	}
	u, book, err := loadManaged(tx, actor, id)
	if err != nil {
		return user{}, nil, err
	}
	input := scratch.shown(book).UserInput
	input.Bank = u.Masked()
	edit(&input)
	var problems fault.Problems
	input.validate(&problems)
	bank := input.over(&problems, u.Bank)

	changed := append(u.changed(input.Record), u.Extra.changed(input.Extra)...)
	regrant := !slices.Equal(book.actor(u).Permissions, inOrder(input.Permissions))
	if regrant {
		changed = append(changed, "permissions")
	}
	if !slices.Equal(u.Counsels, input.Counsels) {
		changed = append(changed, "counsels")
	}
	if len(changed) > 0 && !s.env.Guard.Allows(actor, UpdateRecord, actor.Self(id)) {
		return user{}, nil, officeOnly(changed)
	}
	if err := cmp.Or(requireMayCounsel(s.env.Guard, actor, u, input.Counsels), u.setExtra(tx, &problems, input.Extra)); err != nil {
		return user{}, nil, err
	}
	if err := problems.Err(); err != nil {
		return user{}, nil, err
	}
	if regrant {
		if err := setPermissions(tx, actor, &u, book, input.Permissions); err != nil {
			return user{}, nil, err
		}
	}
	before := u
	if u.Bank = bank; bank != before.Bank {
		tx.Tell(id, bankChanged, events.Facts{})
	}
	if u.describe(input); actor.ID == id {
		if err := s.addressTyped(tx, before, u); err != nil {
			return user{}, nil, err
		}
	}
	return u, book, users.Update(tx, &u)
}

func officeOnly(attributes []string) error {
	var problems fault.Problems
	for _, attribute := range attributes {
		problems.Add(fault.Custom, attribute, "only the department's office can change this", "只能由院系管理员修改")
	}
	refusal := fault.ErrForbidden.Because("You cannot change your own %s.", "您不能修改自己的 %s。", strings.Join(attributes, ", "))
	refusal.Problems = problems
	return refusal
}

// setPermissions makes the user hold what is wanted, as far as their roles allow.
func setPermissions(tx *records.Tx, actor access.Actor, u *user, book roleBook, wanted []access.Permission) error {
	if err := requireHolds(actor, wanted); err != nil {
		return err
	}
	fromRoles := book.rights(user{RoleIDs: u.RoleIDs})
	// Login stays the user's own, so that losing a role never locks them out.
	u.Granted = slices.DeleteFunc(inOrder(wanted), func(permission access.Permission) bool {
		return permission != access.Login && fromRoles.Holds(permission)
	})
	if slices.Contains(wanted, access.Login) {
		u.Disabled = false
		return nil
	}
	u.Disabled = fromRoles.Holds(access.Login)
	u.Epoch++
	return requireAnotherAdmin(tx, *u, book)
}

// DeleteUser removes a user to whom nothing refers.
func (s *Service) DeleteUser(ctx context.Context, actor access.Actor, id int64) error {
	if err := s.env.Guard.Require(actor, DeleteUser); err != nil {
		return err
	}
	return s.env.DB.Run(ctx, actor, func(tx *records.Tx) error { return deleteUser(tx, actor, id) })
}

func deleteUser(tx *records.Tx, actor access.Actor, id int64) error {
	u, book, err := loadManaged(tx, actor, id)
	if err != nil {
		return err
	}
	if err := requireAnotherAdmin(tx, u, book); err != nil {
		return err
	}
	return users.Delete(tx, id)
}
