package accounts

import (
	"slices"

	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/internal/check"
	"laurel/core/internal/records"
	"laurel/ports"
)

// roleBook holds the roles of some users, by id.
type roleBook map[int64]role

func rolesOf(tx *records.Tx, holders ...user) (roleBook, error) {
	var ids []int64
	for _, u := range holders {
		ids = append(ids, u.RoleIDs...)
	}
	return roles.ByID(tx, ids)
}

// rights is all that a user would hold if their account were enabled.
func (b roleBook) rights(u user) access.Actor {
	held, admin := slices.Clone(u.Granted), false
	for _, id := range u.RoleIDs {
		given := b[id].rights()
		held, admin = append(held, given.Permissions...), admin || given.Admin
	}
	return access.Actor{ID: u.ID, Permissions: inOrder(held), Admin: admin, Counsels: u.Counsels}
}

// actor is what a user holds now.
func (b roleBook) actor(u user) access.Actor {
	actor := b.rights(u)
	if u.Disabled {
		actor.Permissions = slices.DeleteFunc(actor.Permissions, func(p access.Permission) bool { return p == access.Login })
	}
	return actor
}

// inOrder returns the permissions once each, in their usual order.
func inOrder(permissions []access.Permission) []access.Permission {
	return slices.DeleteFunc(access.Permissions(), func(p access.Permission) bool { return !slices.Contains(permissions, p) })
}

func validatePermissions(p *fault.Problems, permissions []access.Permission) {
	for _, permission := range permissions {
		check.RequiredOneOf(p, "permissions", permission)
	}
}

func requireHolds(actor access.Actor, permissions []access.Permission) error {
	for _, permission := range permissions {
		if !actor.Holds(permission) {
			return errOutranked.Because("You do not hold %s, so you cannot grant or revoke it.", "您没有 %s 权限，因此不能授予或收回它。", permission)
		}
	}
	return nil
}

// loadManaged returns a user whom the actor is about to change, unless they hold
// more than the actor does.
func loadManaged(tx *records.Tx, actor access.Actor, id int64) (user, roleBook, error) {
	u, book, err := loadUser(tx, id)
	if err != nil {
		return user{}, nil, err
	}
	return u, book, requireCovers(actor, u, book)
}

func requireCovers(actor access.Actor, u user, book roleBook) error {
	if actor.ID != u.ID && !actor.Covers(book.rights(u)) {
		return errOutranked.Because("User %d holds more than you do.", "用户 %d 拥有您没有的权限。", u.ID)
	}
	return nil
}

// requireAnotherAdmin is for a user who is about to be deleted, disabled or
// demoted. If they are an admin, another must be able to sign in with a password,
// which works even while the campus's sign-on is down.
func requireAnotherAdmin(tx *records.Tx, leaving user, book roleBook) error {
	i := slices.IndexFunc(leaving.RoleIDs, func(id int64) bool { return book[id].isAdmin() })
	if i < 0 {
		return nil
	}
	// Two admins who remove each other at once meet at this lock.
	admin, err := roles.Lock(tx, leaving.RoleIDs[i])
	if err != nil {
		return err
	}
	others, err := users.All(tx, ports.Has("role_ids", admin.ID))
	if err != nil {
		return err
	}
	for _, other := range others {
		// The store does not know yet whom this same step has demoted.
		if other.ID != leaving.ID && slices.Contains(other.RoleIDs, admin.ID) && !other.Disabled && other.PasswordHash != "" {
			return nil
		}
	}
	return errLastAdmin.Because("No other admin can sign in with a password. First give the admin role to someone who has one.",
		"没有其他可用密码登录的管理员，请先把 admin 角色授予已设置密码的用户。")
}
