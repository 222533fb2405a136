package web

import (
	"errors"
	"regexp"
	"strings"

	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/scalar"
)

func sessionPages() module {
	return module{name: "sessions", routes: []route{
		{path: "/sign-in", serve: signIn, public: true},
		{path: "/sign-out", serve: signOut, public: true, data: true},
		{path: "/sso/login", serve: startSignOn, public: true, data: true},
		{path: SignOnCallback, serve: finishSignOn, public: true, data: true},
		{path: "/sso/resume", serve: resumeForm},
		{path: "/activate", serve: activate, public: true},
		{path: "/register", serve: register, public: true},
	}}
}

const signInName = "sign-in"

type signInView struct {
	Form *form
	// Campus is where the campus button leads, if there is one.
	Campus           string
	RegistrationOpen bool
	SendsMail        bool
}

func signIn(c *call) error {
	f, signedIn := signInForm(c, c.t("Sign in", "登录"))
	if signedIn || (c.actor.ID != 0 && !f.sent) {
		return c.redirect(localPath(c.param("next")))
	}
	return c.show(page{Title: c.t("Sign in", "登录")}, "sign-in", signInView{
		Form: f, Campus: signOnAddress(c, c.param("next"), false),
		RegistrationOpen: c.Accounts.RegistrationOpen(), SendsMail: c.Notifications.SendsMail(),
	})
}

func signInForm(c *call, submit string) (f *form, signedIn bool) {
	var account, password string
	f = c.form(signInName, submit)
	text(f.fields, "student_id", c.t("Student id, email or phone", "学号、邮箱或手机号"), &account).completes("username").Focused = !f.sent && !c.Accounts.HasSignOn()
	text(f.fields, "password", c.t("Password", "密码"), &password).as("password").completes("current-password")
	return f, f.accepted(func() (err error) {
		for _, credentials := range possibleCredentials(account) {
			credentials.Password, credentials.DeviceToken = password, c.cookie(deviceCookie)
			err = c.begin(c.Accounts.SignIn(c.ctx, credentials, c.trace.Client))
			if err == nil || fault.From(err).Code.Kind != fault.Unauthenticated {
				break
			}
		}
		return err
	})
}

var phoneLike = regexp.MustCompile(`^\+?[\d ()-]{7,}$`)

// possibleCredentials lists what the text in the one account box may be. Digits can be a
// student id or a phone number.
func possibleCredentials(account string) []accounts.Credentials {
	switch account = scalar.Plain(account); {
	case strings.Contains(account, "@"):
		return []accounts.Credentials{{Email: account}, {StudentID: account}}
	case phoneLike.MatchString(account):
		return []accounts.Credentials{{StudentID: account}, {Phone: account}}
	}
	return []accounts.Credentials{{StudentID: account}}
}

func signOut(c *call) error {
	if !c.pressed("sign-out") {
		return c.redirect("/")
	}
	if err := c.Accounts.SignOut(c.ctx, c.actor); err != nil && !errors.Is(err, fault.ErrSignedOut) {
		return err
	}
	if c.setCookie(sessionCookie, "", expired); c.Accounts.HasSignOn() {
		c.setCookie(signedOutCookie, "1", attemptLifetime)
	}
	return c.done("/sign-in", c.t("You are signed out.", "您已退出登录。"))
}

// newPassword asks for a password twice, since a slip would lock its owner out.
func newPassword(f *form, name string, password *string) {
	c := f.c
	var again string
	text(f.fields, name, c.t("New password", "新密码"), password).as("password").completes("new-password").required().wide().
		hint(c.t("At least 8 characters.", "至少 8 个字符。"))
	text(f.fields, "repeated_password", c.t("Repeat the password", "再次输入密码"), &again).as("password").completes("new-password").required().wide()
	if again != *password {
		f.problems.Invalid("repeated_password", "the two passwords differ", "两次输入的密码不一致")
	}
}

func activate(c *call) error {
	in := accounts.Activation{Code: c.param("code")}
	f := c.form("activate", c.t("Set the password and sign in", "设置密码并登录"))
	text(f.fields, "code", c.t("One-time code", "激活码"), &in.Code).completes("one-time-code").required()
	newPassword(f, "password", &in.Password)
	if f.accepted(func() error { return c.begin(c.Accounts.Activate(c.ctx, in)) }) {
		return c.done("/", c.t("Your password is set. Welcome.", "密码已设置，欢迎使用。"))
	}
	return c.show(page{
		Title: c.t("Use a one-time code", "使用激活码"), Back: c.toSignIn(),
		Lead: c.t("A code activates a new account or replaces a forgotten password. The department's office gives them out.", "激活码用于激活新账号或重置密码，可向院系管理员索取。"),
	}, "form", f)
}

func register(c *call) error {
	if !c.Accounts.RegistrationOpen() {
		return fault.ErrNotFound.Because("Accounts here are created by the department's office.", "本系统的账号由院系管理员创建。")
	}
	var in accounts.Registration
	f := c.form("register", c.t("Create the account", "创建账号"))
	text(f.fields, "name", c.t("Name", "姓名"), &in.Name).completes("name").required()
	text(f.fields, "email", c.t("Email", "邮箱"), &in.Email).as("email").completes("email")
	text(f.fields, "phone", c.t("Phone", "手机号"), &in.Phone).as("tel").completes("tel")
	newPassword(f, "password", &in.Password)
	if f.accepted(func() error { return c.begin(c.Accounts.Register(c.once(), in, c.trace.Client)) }) {
		return c.done("/", c.t("Your account is ready. Welcome.", "账号已创建，欢迎使用。"))
	}
	return c.show(page{
		Title: c.t("Create a guest account", "注册访客账号"), Back: c.toSignIn(),
		Lead: c.t("Give an email address or a phone number to sign in with.", "请填写邮箱或手机号，用于登录。"),
	}, "form", f)
}
