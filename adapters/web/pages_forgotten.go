package web

import (
	"strings"

	"laurel/core/accounts"
	"laurel/core/scalar"
)

func askForPassword(c *call) error {
	if !c.Notifications.SendsMail() {
		return c.redirect("/activate")
	}
	var account string
	f := c.form("forgotten", c.t("Mail me a link", "发送重置链接"))
	text(f.fields, "student_id", c.t("Student id or email", "学号或邮箱"), &account).completes("username").required()
	forgotten := accounts.ForgottenPassword{StudentID: account}
	if strings.Contains(scalar.Plain(account), "@") {
		forgotten = accounts.ForgottenPassword{Email: account}
	}
	if f.accepted(func() error { return c.Accounts.AskForPassword(c.once(), forgotten, c.trace.Client) }) {
		return c.done("/sign-in", c.t(
			"If that account has a confirmed address, a link is on its way there. If none comes, look in the spam folder, or ask the department's office for a code.",
			"如果该账号有已确认的邮箱，重置链接将发往该邮箱。如未收到，请查看垃圾邮件，或向院系管理员索取激活码。"))
	}
	return c.show(page{
		Title: c.t("Forgotten password", "忘记密码"), Back: c.toSignIn(),
		Lead: c.t("Laurel mails you a link with which to choose a new one.", "Laurel 会向您的邮箱发送用于设置新密码的链接。"),
	}, "form", f)
}
