package rest

import (
	"fmt"
	"net/http"

	"laurel/core"
	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/listing"
)

func roleModule(s *core.Services) module {
	setPermission := func(c *call, held bool) (accounts.Role, error) {
		return s.Accounts.SetRolePermission(c.ctx, c.actor, c.id("role_id"), access.Permission(c.word("permission")), held)
	}
	setRole := func(c *call, held bool) (accounts.User, error) {
		return s.Accounts.SetUserRole(c.ctx, c.actor, c.user(), c.id("role_id"), held)
	}
	return module{name: "Roles", routes: []*route{
		list("/v1/roles", accounts.ReadRoles, "List roles", accounts.RoleList,
			func(c *call, q listing.Query) (listing.Page[accounts.Role], error) {
				return s.Accounts.Roles(c.ctx, c.actor, q)
			}),
		create("/v1/roles", accounts.WriteRoles, "Create a role",
			func(r accounts.Role) string { return fmt.Sprintf("/v1/roles/%d", r.ID) },
			func(c *call, in accounts.RoleInput) (accounts.Role, error) {
				return s.Accounts.CreateRole(c.ctx, c.actor, in)
			}),
		get("/v1/roles/{role_id}", accounts.ReadRoles, "Get a role",
			func(c *call) (accounts.Role, error) { return s.Accounts.Role(c.ctx, c.actor, c.id("role_id")) }),
		update("/v1/roles/{role_id}", accounts.WriteRoles, "Edit a role",
			func(c *call, edit func(*accounts.RoleInput)) (accounts.Role, error) {
				return s.Accounts.UpdateRole(c.ctx, c.actor, c.id("role_id"), edit)
			}),
		remove("/v1/roles/{role_id}", accounts.WriteRoles, "Delete a role that nobody holds",
			func(c *call) error { return s.Accounts.DeleteRole(c.ctx, c.actor, c.id("role_id")) }),

		act(http.MethodPut, "/v1/roles/{role_id}/permissions/{permission}", accounts.WriteRoles, "Add a permission to a role",
			func(c *call) (accounts.Role, error) { return setPermission(c, true) }),
		remove("/v1/roles/{role_id}/permissions/{permission}", accounts.WriteRoles, "Take a permission from a role",
			func(c *call) error { return errorOf(setPermission(c, false)) }),
		act(http.MethodPut, "/v1/users/{user_id}/roles/{role_id}", accounts.GrantRoles, "Give a role to a user",
			func(c *call) (accounts.User, error) { return setRole(c, true) }),
		remove("/v1/users/{user_id}/roles/{role_id}", accounts.GrantRoles, "Take a role from a user",
			func(c *call) error { return errorOf(setRole(c, false)) }),
	}}
}
