package accounts

import (
	"context"
	"slices"

	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/internal/records"
	"laurel/ports"
)

// SetRolePermission adds a permission to a role, or takes it away.
func (s *Service) SetRolePermission(ctx context.Context, actor access.Actor, id int64, permission access.Permission, held bool) (Role, error) {
	r, err := s.Role(ctx, actor, id)
	if err != nil {
		return Role{}, err
	}
	if role(r).isAdmin() {
		return Role{}, adminRoleIsFixed()
	}
	if !slices.Contains(access.Permissions(), permission) {
		return Role{}, fault.ErrNotFound.Because("There is no permission %q.", "权限 %q 不存在。", fault.Excerpt(string(permission)))
	}
	return s.UpdateRole(ctx, actor, id, func(input *RoleInput) {
		input.Permissions = withMember(input.Permissions, permission, held)
	})
}

// SetUserRole gives a role to a user, or takes it back.
func (s *Service) SetUserRole(ctx context.Context, actor access.Actor, userID, roleID int64, held bool) (User, error) {
	if err := s.env.Guard.Require(actor, GrantRoles); err != nil {
		return User{}, err
	}
	return records.Do(ctx, s.env.DB, actor, func(tx *records.Tx) (User, error) { return setUserRole(tx, actor, userID, roleID, held) })
}

func setUserRole(tx *records.Tx, actor access.Actor, userID, roleID int64, held bool) (User, error) {
	r, err := loadManagedRole(tx, actor, roleID)
	if err != nil {
		return User{}, err
	}
	u, book, err := loadManaged(tx, actor, userID)
	if err != nil {
		return User{}, err
	}
	if r.isAdmin() && !held {
		if err := requireAnotherAdmin(tx, u, book); err != nil {
			return User{}, err
		}
	}
	book[roleID] = r
	u.RoleIDs = withMember(u.RoleIDs, roleID, held)
	return u.shown(book), users.Update(tx, &u)
}

func withMember[V comparable](set []V, value V, member bool) []V {
	switch at := slices.Index(set, value); {
	case member && at < 0:
		return append(set, value)
	case !member && at >= 0:
		return slices.Delete(set, at, at+1)
	}
	return set
}

// loadManagedRole returns a role, unless it holds more than the actor does.
func loadManagedRole(tx *records.Tx, actor access.Actor, id int64) (role, error) {
	r, err := roles.Get(tx, id)
	if err == nil && !actor.Covers(r.rights()) {
		err = errOutranked.Because("The role %s holds more than you do.", "角色 %s 拥有您没有的权限。", r.Name)
	}
	return r, err
}

// requireCoversHolders keeps the actor from weakening a stronger user by way of
// a role. Admins lose nothing by it.
func requireCoversHolders(tx *records.Tx, actor access.Actor, roleID int64) error {
	holders, err := users.All(tx, ports.Has("role_ids", roleID))
	if err != nil {
		return err
	}
	book, err := rolesOf(tx, holders...)
	if err != nil {
		return err
	}
	for _, holder := range holders {
		if err := requireCovers(actor, holder, book); err != nil && !book.rights(holder).Admin {
			return err
		}
	}
	return nil
}
