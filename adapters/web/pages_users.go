package web

import (
	"slices"

	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/honors"
	"laurel/core/listing"
	"laurel/core/payments"
	"laurel/core/scholarships"
)

var userTypes = terms{
	{value: "undergraduate", label: say("Undergraduate", "本科生")},
	{value: "graduate", label: say("Graduate", "研究生")},
	{value: "staff", label: say("Staff", "教职工")},
	{value: "guest", label: say("Guest", "访客")},
}

func userPages() module {
	return module{
		name: "users",
		routes: []route{
			{path: "/users", serve: listUsers, action: accounts.ListUsers},
			{path: "/users/new", serve: createUser, action: accounts.CreateUser},
			{path: "/users/import", serve: importRoster, action: accounts.ImportUsers},
			{path: "/users/import/template", serve: sendRosterTemplate, data: true},
			{path: "/users/invitations", serve: invite, action: accounts.ResetPassword},
			{path: "/users/graduation", serve: listGraduations, action: accounts.UpdateRecord},
			{path: "/users/graduation/cohort", serve: graduateCohort, action: accounts.UpdateRecord},
			{path: "/users/suggestions", serve: suggestPeople, data: true},
			{path: "/users/{id}", serve: showUser, action: accounts.ReadUser},
			{path: "/users/{id}/bank", serve: editBank, action: accounts.UpdateRecord},
			{path: "/users/{id}/edit", serve: editUser, action: accounts.UpdateRecord},
		},
		menu:  []entry{{group: groupOffice, path: "/users", label: say("People", "用户"), shown: allowed(accounts.ListUsers)}},
		terms: map[string]terms{"user_type": userTypes, "row_outcome": rowOutcomes},
	}
}

func userControls(f *fields, in *accounts.UserInput) (err error) {
	c := f.c
	var own accounts.Fields
	if c.may(accounts.ReadFields) {
		own, err = allUserFields(c)
	}
	text(f, "name", c.t("Name", "姓名"), &in.Name).required()
	text(f, "student_id", c.t("Student or staff id", "学号或工号"), &in.StudentID).required()
	cohort := in.Cohort()
	requiredCohort(f, &cohort, withoutYear...).Label = c.t("Cohort or type", "年级或类型")
	in.Group, in.Type = cohort.Group, cohort.Type
	text(f, "class", c.t("Class", "班级"), &in.Class)
	text(f, "department", c.t("Department", "院系"), &in.Department)
	optional(f, "gpa", c.t("GPA, out of 100", "平均学分绩"), &in.GPA, anyNumber).wide()
	optional(f, "class_rank", c.t("Rank in class", "班级排名"), &in.ClassRank, wholeNumber)
	optional(f, "year_rank", c.t("Rank in year", "年级排名"), &in.YearRank, wholeNumber)
	text(f, "enroll_time", c.t("Enrolled on", "入学日期"), &in.EnrollTime).as("date")
	text(f, "exit_time", c.t("Leaves on", "离校日期"), &in.ExitTime).as("date")
	extraControls(f, own, &in.Extra)
	f.heading(c.t("Contact and profile", "联系方式与个人资料"))
	profileControls(f, &in.Profile)
	f.heading(c.t("Access", "权限"))
	permissionChoices(f, &in.Permissions).hint(c.t("Without “Sign in” the account is disabled. What a role gives stays until the role is taken back.",
		"取消“登录”即停用账号。通过角色获得的权限需收回角色才会取消。"))
	optional(f, "quota_mib", c.t("Storage space, in MB", "存储空间（MB）"), &in.QuotaMiB, wholeNumber).
		hint(c.t("Empty is the usual amount, and 0 is no limit.", "留空则为默认容量，0 表示不限。"))
	lines(f, "counsels", c.t("Classes counseled, one on each line", "所带班级（每行一个）"), &in.Counsels).
		hint(c.t("A counselor reads and screens the applications of these classes, and needs no permission but “Sign in”.", "辅导员可以查看并初审这些班级的申请，只需“登录”权限。"))
	return err
}

func createUser(c *call) error {
	in := accounts.NewUser{UserInput: accounts.UserInput{Permissions: []access.Permission{access.Login}}}
	f := c.form("user", c.t("Add the person", "添加用户"))
	if err := userControls(f.fields, &in.UserInput); err != nil {
		return err
	}
	var created accounts.User
	if f.accepted(func() (err error) { created, err = c.Accounts.CreateUser(c.once(), c.actor, in); return err }) {
		if c.Accounts.HasSignOn() && created.Type != accounts.Guest {
			return c.done(at("users", created.ID), c.t("The account is created. If they have no campus account with this id, issue a one-time code.",
				"账号已创建。如果对方没有同一学号或工号的校园账号，请发放激活码。"))
		}
		return c.done(at("users", created.ID), c.t("The account is created. Issue a one-time code so that they can set a password.", "账号已创建。请发放激活码，供其设置密码。"))
	}
	return c.show(page{Title: c.t("Add a person", "添加用户"), Back: c.toUsers()}, "form", f)
}

func editUser(c *call) error {
	u, err := c.Accounts.User(c.ctx, c.actor, c.id("id"))
	if err != nil {
		return err
	}
	if c.pressed("delete") && c.succeeded(c.Accounts.DeleteUser(c.ctx, c.actor, u.ID)) {
		return c.done("/users", c.t("%s is deleted.", "已删除 %s。", u.Name))
	}
	in := u.UserInput
	view := editView{Form: c.form("user", c.t("Save", "保存"))}
	if err := userControls(view.Form.fields, &in); err != nil {
		return err
	}
	if view.Form.updated(func() error {
		return errorOf(c.Accounts.UpdateUser(c.ctx, c.actor, u.ID, func(stored *accounts.UserInput) { *stored = in }))
	}) {
		return c.saved(at("users", u.ID))
	}
	if c.may(accounts.DeleteUser) && u.ID != c.actor.ID {
		view.Delete = c.t("Delete the account of %s? This cannot be undone.", "确定删除 %s 的账号吗？此操作无法撤销。", u.Name)
	}
	return c.show(page{Title: c.t("Edit the record", "编辑用户"), Back: link{Label: u.Name, URL: at("users", u.ID)}}, "edit", view)
}

type userView struct {
	accounts.User
	OnRecord     recordView
	Roles        []heldRole
	MayReset     bool
	Code         *codesView
	Applications []honors.Application
	Awards       []scholarships.Award
	Storage      accounts.Storage
	Payee        *bankView
}

type heldRole struct {
	accounts.Role
	Held, MayChange bool
}

func showUser(c *call) error {
	u, err := c.Accounts.User(c.ctx, c.actor, c.id("id"))
	if err != nil {
		return err
	}
	if c.pressed("grant") || c.pressed("revoke") {
		if c.succeeded(errorOf(c.Accounts.SetUserRole(c.ctx, c.actor, u.ID, parseID(c.posted.Get("id")), c.pressed("grant")))) {
			return c.done(c.here(), c.t("The roles are changed.", "角色已更新。"))
		}
	}
	manageable := c.actor.Covers(access.Actor{Permissions: u.Permissions})
	view := userView{User: u, MayReset: manageable && c.may(accounts.ResetPassword)}
	if c.pressed("reset") {
		if code, err := c.Accounts.ResetPassword(c.ctx, c.actor, u.ID); c.succeeded(err) {
			if view.Code, err = newCodesView(c, []accounts.Code{code}); err != nil {
				return err
			}
		}
	}
	if view.OnRecord, err = recordOf(c, u); err != nil {
		return err
	}
	if c.may(accounts.UpdateRecord) {
		if view.Storage, err = c.Accounts.Storage(c.ctx, c.actor, u.ID); err != nil {
			return err
		}
	}
	if view.Payee, err = bankOf(c, u, manageable); err != nil {
		return err
	}
	if view.Roles, err = rolesOf(c, u, manageable); err != nil {
		return err
	}
	if view.Applications, view.Awards, err = resultsOf(c, u.ID); err != nil {
		return err
	}
	offerResults(c, u.ID, view.Applications, view.Awards)
	p := page{Title: u.Name, Back: c.toUsers()}
	if manageable {
		c.offer(&p, accounts.UpdateRecord, c.t("Edit", "编辑"), at("users", u.ID, "edit"))
	}
	return c.show(p, "user", view)
}

// offerResults has an export for each of a user's lists that can have rows.
func offerResults(c *call, userID int64, applications []honors.Application, awards []scholarships.Award) {
	if len(applications) > 0 {
		offerExport(c, "honors", fetcherOf(c, c.Honors.Applications, userID)).Label = c.t("Export the applications", "导出申请记录")
	}
	if len(awards) > 0 {
		offerExport(c, "scholars", fetcherOf(c, c.Scholarships.Awards, userID)).Label = c.t("Export the scholarships", "导出奖学金记录")
	}
	if len(awards) > 0 && c.may(payments.ReadPayments, c.actor.Self(userID)) {
		offerExport(c, "payments", fetcherOf(c, c.Payments.UserPayments, userID)).Label = c.t("Export the payments", "导出发放记录")
	}
}

func rolesOf(c *call, u accounts.User, manageable bool) ([]heldRole, error) {
	if !c.may(accounts.ReadRoles) {
		return nil, nil
	}
	roles, err := c.Accounts.Roles(c.ctx, c.actor, listing.Query{})
	return collect(roles.Items, func(r accounts.Role) heldRole {
		return heldRole{Role: r, Held: slices.Contains(u.RoleIDs, r.ID), MayChange: manageable && c.may(accounts.GrantRoles) && c.actor.Covers(r.Rights())}
	}), err
}
