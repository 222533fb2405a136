// Package accounts keeps users, their roles, and the ways they sign in.
//
// Beyond the policy, two rules hold for every change. Nobody grants what they do
// not hold, or edits someone who holds more than they do; so managing users is
// never a way to gain a permission. And there is always an admin who can sign in.
package accounts

import (
	"sync/atomic"

	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/internal/keyed"
	"laurel/core/internal/module"
	"laurel/ports"
)

// The actions on accounts.
const (
	SignIn          access.Action = "sessions.create"
	SignOut         access.Action = "sessions.delete"
	Activate        access.Action = "activations.create"
	Register        access.Action = "registrations.create"
	ListUsers       access.Action = "users.list"
	CreateUser      access.Action = "users.create"
	ImportUsers     access.Action = "users.import"
	ReadUser        access.Action = "users.read"
	UpdateUser      access.Action = "users.update"
	UpdateRecord    access.Action = "users.update_record"
	DeleteUser      access.Action = "users.delete"
	ChangePassword  access.Action = "passwords.change"
	ResetPassword   access.Action = "passwords.reset"
	ForgetPassword  access.Action = "passwords.forgot"
	ReadEmailStatus access.Action = "emails.read"
	ConfirmEmail    access.Action = "emails.confirm"
	ReadPhoto       access.Action = "photos.read"
	UpdatePhoto     access.Action = "photos.update"
	DeletePhoto     access.Action = "photos.delete"
	ReadRoles       access.Action = "roles.read"
	WriteRoles      access.Action = "roles.write"
	GrantRoles      access.Action = "roles.grant"

	identifyUser access.Action = "users.identify"
)

var (
	errCredentials   = fault.Define(1101, fault.Unauthenticated, "Sign-in failed", "登录失败")
	errGuessing      = fault.Define(1102, fault.Throttled, "Too many wrong passwords", "密码错误次数过多")
	errWrongPassword = fault.Define(1103, fault.Forbidden, "The old password is wrong", "原密码不正确")
	errBadCode       = fault.Define(1104, fault.Invalid, "The code is not valid", "激活码无效")
	errOutranked     = fault.Define(1105, fault.Forbidden, "This needs permissions that you do not hold", "此操作涉及您没有的权限")
	errLastAdmin     = fault.Define(1106, fault.Conflict, "The last admin must stay", "必须保留至少一名管理员")
	errAdminRole     = fault.Define(1107, fault.Forbidden, "The admin role cannot be changed", "admin 角色不可修改")
	errClosed        = fault.Define(1108, fault.Forbidden, "Registration is closed", "注册未开放")
	errNoMail        = fault.Define(1131, fault.Conflict, "No mail server is set", "尚未配置邮件服务器")
	errNoAddress     = fault.Define(1132, fault.Conflict, "There is no address to confirm", "没有可确认的邮箱")
)

// Service manages accounts.
type Service struct {
	env              *module.Env
	passwords        ports.Passwords
	sheets           ports.Sheets
	campus           ports.SignOn // nil if there is none
	openRegistration bool
	guesses          keyed.Locks[string]
	fieldUses        []FieldUse
	// bulk takes one roster or change to many users at a time, which bounds their memory.
	bulk keyed.Turn
	// arriving counts the bytes of the rosters that wait for their turn.
	arriving atomic.Int64
}

// New returns the service. With openRegistration, anyone may sign up as a guest.
func New(env *module.Env, passwords ports.Passwords, sheets ports.Sheets, openRegistration bool) *Service {
	env.DB.Declare(users, userFields, roles, sessions, codes, mailedCodes, failures, rosterMappings)
	env.DB.Migrate(2, users.Rewriting((*user).tidyGroup))
	env.DB.Migrate(2, users.Rewriting((*user).tidyName))
	s := &Service{env: env, passwords: passwords, sheets: sheets, openRegistration: openRegistration}
	env.DB.Migrate(2, s.tidyStudentIDs)
	return s
}
