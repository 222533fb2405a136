package web

import (
	"slices"

	"laurel/core/access"
	"laurel/core/accounts"
)

var permissionTerms = terms{
	{"login", say("Sign in", "登录"), plain},
	{"user", say("Manage people", "用户管理"), plain},
	{"form", say("Forms and templates", "表单与模板"), plain},
	{"honor", say("Honors", "荣誉管理"), plain},
	{"scholarship", say("Scholarships", "奖学金管理"), plain},
	{"export", say("Export", "导出"), plain},
	{"project", say("Projects", "项目管理"), plain},
	{"task", say("Tasks", "任务管理"), plain},
	{"finance", say("Finance", "财务"), plain},
}

func rolePages() module {
	return module{
		name: "roles",
		routes: []route{
			{path: "/roles", serve: listRoles},
			{path: "/roles/new", serve: createRole, action: accounts.WriteRoles},
			{path: "/roles/{id}", serve: editRole, action: accounts.WriteRoles},
		},
		menu:  []entry{{group: groupOffice, path: "/roles", label: say("Roles", "角色"), shown: allowed(accounts.ReadRoles)}},
		terms: map[string]terms{"permission": permissionTerms},
	}
}

// permissionChoices offers what the actor holds, since nobody grants more.
func permissionChoices(f *fields, held *[]access.Permission) *control {
	offered := slices.DeleteFunc(f.c.options(permissionTerms), func(o option) bool { return !f.c.actor.Holds(access.Permission(o.Value)) })
	return choices(f, "permissions", f.c.t("Permissions", "拥有的权限"), held, offered)
}

type roleRow struct {
	accounts.Role
	Editable bool
}

func listRoles(c *call) error {
	roles, err := exportedWhole(c, "roles", fetcher(c, c.Accounts.Roles))
	if err != nil {
		return err
	}
	p := page{Title: c.t("Roles", "角色"), Lead: c.t("A role is a set of permissions. Give it to someone on their own page, under People.", "角色是一组权限，可在各用户的页面中授予。")}
	c.offer(&p, accounts.WriteRoles, c.t("New role", "新建角色"), "/roles/new")
	return c.show(p, "roles", collect(roles.Items, func(r accounts.Role) roleRow {
		return roleRow{Role: r, Editable: c.may(accounts.WriteRoles) && !r.Rights().Admin && c.actor.Covers(r.Rights())}
	}))
}

func roleForm(c *call, in *accounts.RoleInput) *form {
	f := c.form("role", c.t("Save", "保存"))
	text(f.fields, "name", c.t("Name", "名称"), &in.Name).required()
	permissionChoices(f.fields, &in.Permissions)
	return f
}

func createRole(c *call) error {
	var in accounts.RoleInput
	f := roleForm(c, &in)
	if f.accepted(func() error { return errorOf(c.Accounts.CreateRole(c.once(), c.actor, in)) }) {
		return c.done("/roles", c.t("The role is created.", "角色已创建。"))
	}
	return c.show(page{Title: c.t("New role", "新建角色"), Back: c.toRoles()}, "form", f)
}

func editRole(c *call) error {
	role, err := c.Accounts.Role(c.ctx, c.actor, c.id("id"))
	if err != nil {
		return err
	}
	if c.pressed("delete") && c.succeeded(c.Accounts.DeleteRole(c.ctx, c.actor, role.ID)) {
		return c.done("/roles", c.t("The role is deleted.", "角色已删除。"))
	}
	in := role.RoleInput
	f := roleForm(c, &in)
	if f.updated(func() error {
		return errorOf(c.Accounts.UpdateRole(c.ctx, c.actor, role.ID, func(stored *accounts.RoleInput) { *stored = in }))
	}) {
		return c.saved("/roles")
	}
	return c.show(page{Title: role.Name, Back: c.toRoles()}, "edit",
		editView{Form: f, Delete: c.t("Delete the role %s?", "确定删除角色 %s 吗？", role.Name)})
}
