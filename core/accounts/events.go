package accounts

import (
	"laurel/core/fault"
	"laurel/core/internal/events"
)

// What users are told of their accounts.
var (
	// invited has the inviter as its ID.
	invited = events.Define(events.Kind{
		Code: "invited", Security: true, Secret: true, Link: "/activate?code={code}",
		Subject: fault.Text{EN: "Activate your Laurel account", ZH: "请激活您的 Laurel 账号"},
		Body: fault.Text{
			EN: "Your department has made you the account {name} in Laurel, where it gives out honors and scholarships. Open the link within 30 days and choose a password.",
			ZH: "院系已在荣誉与奖学金系统 Laurel 中为您创建账号 {name}。请在 30 天内打开链接并设置密码。",
		},
	})
	resetAsked = events.Define(events.Kind{
		Code: "password_reset", Security: true, Secret: true, Urgent: true, Link: "/activate?code={code}",
		Subject: fault.Text{EN: "Choose a new Laurel password", ZH: "重置您的 Laurel 密码"},
		Body: fault.Text{
			EN: "Someone asked for a new password for the account {name}. The link works once, within 2 hours. If that was not you, do nothing: your password stays as it is.",
			ZH: "有人申请重置账号 {name} 的密码。链接在 2 小时内有效，只能使用一次。如非本人操作，请忽略此邮件，您的密码不会改变。",
		},
	})
	confirmationAsked = events.Define(events.Kind{
		Code: "email_confirmation", Security: true, Secret: true, Urgent: true, Link: "/confirm-email?token={code}",
		Subject: fault.Text{EN: "Confirm your address for Laurel", ZH: "请确认您在 Laurel 中的邮箱"},
		Body: fault.Text{
			EN: "This address was given for the account {name}. Open the link within 2 days to confirm it, so that you can get a new password by mail. If the account is not yours, do nothing.",
			ZH: "账号 {name} 填写了此邮箱。请在 2 天内打开链接加以确认，以便忘记密码时通过邮件找回。如非您的账号，请忽略此邮件。",
		},
	})
	addressChanged = events.Define(events.Kind{
		Code: "email_changed", Security: true, Link: "/profile",
		Subject: fault.Text{EN: "Your address in Laurel was changed", ZH: "您在 Laurel 中的邮箱已更改"},
		Body: fault.Text{
			EN: "The email address of the account {name} was changed. If that was not you, tell the department's office at once.",
			ZH: "账号 {name} 的邮箱已更改。如非本人操作，请立即联系院系管理员。",
		},
	})
	passwordChanged = events.Define(events.Kind{
		Code: "password_changed", Security: true, Link: "/profile/password",
		Subject: fault.Text{EN: "Your Laurel password was changed", ZH: "您的 Laurel 密码已更改"},
		Body: fault.Text{
			EN: "The password of the account {name} was changed. If that was not you, tell the department's office at once.",
			ZH: "账号 {name} 的密码已更改。如非本人操作，请立即联系院系管理员。",
		},
	})
)

// atAddress are the facts of an event for the address that the user has now.
func (u user) atAddress() events.Facts { return events.Facts{Name: u.StudentID, Address: u.Email} }
