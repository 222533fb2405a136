package accounts

import (
	"context"
	"slices"
	"strings"

	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/internal/check"
	"laurel/core/internal/records"
	"laurel/core/listing"
	"laurel/ports"
)

const (
	rolesCollection = "roles"
	adminRole       = "admin"
)

// Role is a named set of permissions.
type Role struct {
	ID int64 `json:"id"`
	RoleInput
}

// RoleInput is what can be written of a role.
type RoleInput struct {
	Name        string              `json:"name" example:"committee"`
	Permissions []access.Permission `json:"permissions,omitempty"`
}

// role is a Role as it is stored. The admin role stores no permissions: it holds
// whichever exist.
type role Role

var roles = &records.Collection[role]{
	Name:    rolesCollection,
	Noun:    fault.Text{EN: "role", ZH: "角色"},
	ID:      func(r *role) *int64 { return &r.ID },
	Indexes: []ports.Index{records.Unique("name")},
}

func (r role) isAdmin() bool { return r.Name == adminRole }

func (r role) rights() access.Actor {
	if r.isAdmin() {
		return access.Operator()
	}
	return access.Actor{Permissions: r.Permissions}
}

// Rights returns what the role gives. Only an actor who covers that may change or grant it.
func (r Role) Rights() access.Actor { return role(r).rights() }

func (r role) shown() Role {
	r.Permissions = r.rights().Permissions
	return Role(r)
}

func (in *RoleInput) validate() error {
	var problems fault.Problems
	check.RequiredLine(&problems, "name", &in.Name, check.MaxCode)
	validatePermissions(&problems, in.Permissions)
	if err := problems.Err(); err != nil {
		return err
	}
	if strings.EqualFold(in.Name, adminRole) {
		return records.Taken(roles.Noun, "name")
	}
	in.Permissions = inOrder(in.Permissions)
	return nil
}

// RoleList says how roles can be filtered and sorted.
var RoleList = listing.Schema{
	Attributes: []listing.Attribute{
		{Name: "id", Kind: listing.Integer},
		{Name: "name"},
		{Name: "permission", Stored: "permissions", OneOf: check.Names[access.Permission](), Use: listing.Member},
		{Name: "user_id", Kind: listing.Integer, Use: listing.Switch},
	},
	Search: []string{"name"},
}

// Roles lists roles.
func (s *Service) Roles(ctx context.Context, actor access.Actor, q listing.Query) (listing.Page[Role], error) {
	if err := s.env.Guard.Require(actor, ReadRoles); err != nil {
		return listing.Page[Role]{}, err
	}
	tx := s.env.DB.View(ctx)
	var scope []ports.Condition
	if userID, given := listing.Value[int64](RoleList, q, "user_id"); given {
		holder, _, err := users.Lookup(tx, userID)
		if err != nil {
			return listing.Page[Role]{}, err
		}
		scope = append(scope, ports.In("id", holder.RoleIDs))
	}
	stored, err := roles.All(tx, scope...)
	if err != nil {
		return listing.Page[Role]{}, err
	}
	return listing.Of(RoleList, q, listing.Map(listing.Page[role]{Items: stored}, role.shown).Items)
}

// Role returns one role.
func (s *Service) Role(ctx context.Context, actor access.Actor, id int64) (Role, error) {
	if err := s.env.Guard.Require(actor, ReadRoles); err != nil {
		return Role{}, err
	}
	r, err := roles.Get(s.env.DB.View(ctx), id)
	return r.shown(), err
}

// CreateRole adds a role.
func (s *Service) CreateRole(ctx context.Context, actor access.Actor, input RoleInput) (Role, error) {
	if err := s.env.Guard.Require(actor, WriteRoles); err != nil {
		return Role{}, err
	}
	if err := input.validate(); err != nil {
		return Role{}, err
	}
	if err := requireHolds(actor, input.Permissions); err != nil {
		return Role{}, err
	}
	return records.Do(ctx, s.env.DB, actor, func(tx *records.Tx) (Role, error) {
		r := role{RoleInput: input}
		err := roles.Insert(tx, &r)
		return r.shown(), err
	})
}

// UpdateRole stores what edit makes of a role.
func (s *Service) UpdateRole(ctx context.Context, actor access.Actor, id int64, edit func(*RoleInput)) (Role, error) {
	if err := s.env.Guard.Require(actor, WriteRoles); err != nil {
		return Role{}, err
	}
	return records.Do(ctx, s.env.DB, actor, func(tx *records.Tx) (Role, error) {
		r, err := loadManagedRole(tx, actor, id)
		if err != nil {
			return Role{}, err
		}
		before := r.shown()
		input := RoleInput{Name: r.Name, Permissions: slices.Clone(before.Permissions)}
		edit(&input)
		if r.isAdmin() {
			if input.Name == r.Name && slices.Equal(inOrder(input.Permissions), before.Permissions) {
				return before, nil
			}
			return Role{}, adminRoleIsFixed()
		}
		if err := input.validate(); err != nil {
			return Role{}, err
		}
		if err := requireHolds(actor, input.Permissions); err != nil {
			return Role{}, err
		}
		if r.RoleInput = input; !r.rights().Covers(role(before).rights()) {
			if err := requireCoversHolders(tx, actor, id); err != nil {
				return Role{}, err
			}
		}
		return r.shown(), roles.Update(tx, &r)
	})
}

// DeleteRole removes a role that nobody holds.
func (s *Service) DeleteRole(ctx context.Context, actor access.Actor, id int64) error {
	if err := s.env.Guard.Require(actor, WriteRoles); err != nil {
		return err
	}
	return s.env.DB.Run(ctx, actor, func(tx *records.Tx) error {
		r, err := loadManagedRole(tx, actor, id)
		if err != nil {
			return err
		}
		if r.isAdmin() {
			return adminRoleIsFixed()
		}
		return roles.Delete(tx, id)
	})
}

func adminRoleIsFixed() error {
	return errAdminRole.Because("The admin role always exists and holds everything.", "admin 角色始终存在并拥有全部权限。")
}
