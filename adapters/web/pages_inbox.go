package web

import (
	"laurel/core/accounts"
	"laurel/core/listing"
	"laurel/core/notifications"
)

func notificationPages() module {
	return module{
		name: "notifications",
		routes: []route{
			{path: "/notifications", serve: showInbox},
			{path: "/profile/mail", serve: editMailSettings},
			{path: "/confirm-email", serve: confirmEmail},
			{path: "/forgot-password", serve: askForPassword, public: true},
			{path: "/reminders", serve: remind},
			{path: "/mail", serve: showOutbox, action: notifications.ReadMail},
		},
		menu: []entry{
			{path: "/notifications", label: say("Notifications", "通知"), count: unreadCount},
			{group: groupOffice, path: "/mail", label: say("Outbox", "发件箱"), shown: func(c *call) bool {
				return c.Notifications.SendsMail() && c.may(notifications.ReadMail)
			}},
		},
		terms: map[string]terms{"mail_state": mailStates},
	}
}

// unreadCount is 0 if it cannot be had: no page fails for the sake of its menu.
func unreadCount(c *call) int64 {
	unread, _ := c.Notifications.Unread(c.ctx, c.actor)
	return unread
}

type inboxView struct {
	list[notifications.Notification]
	Unread int64
}

func showInbox(c *call) error {
	if c.pressed("open") {
		opened, err := c.Notifications.Mark(c.ctx, c.actor, c.actor.ID, parseID(c.posted.Get("id")), c.language, func(r *notifications.Reading) { r.Read = true })
		if c.succeeded(err) {
			return c.redirect(localPath(opened.Link))
		}
	}
	if c.pressed("read-all") && c.succeeded(c.Notifications.MarkAllRead(c.ctx, c.actor, c.actor.ID)) {
		return c.done("/notifications", c.t("All are marked as read.", "已全部标为已读。"))
	}
	entries, err := exported(c, "notifications", func(q listing.Query) (listing.Page[notifications.Notification], error) {
		return c.Notifications.Notifications(c.ctx, c.actor, c.actor.ID, c.language, q)
	})
	if err != nil {
		return err
	}
	return c.show(page{Title: c.t("Notifications", "通知")}, "inbox", inboxView{list: entries, Unread: unreadCount(c)})
}

var languageNames = terms{{value: "zh-CN", label: say("Chinese", "中文")}, {value: "en", label: say("English", "英文")}}

type mailSettingsView struct {
	Form      *form
	Address   accounts.EmailStatus
	SendsMail bool
}

func editMailSettings(c *call) error {
	me, err := c.me()
	if err != nil {
		return err
	}
	if c.pressed("confirm") && c.succeeded(c.Accounts.AskToConfirmEmail(c.ctx, c.actor, me.ID)) {
		return c.done(c.r.URL.Path, c.t("A link is on its way to %s.", "确认链接正在发往 %s。", me.Email))
	}
	view := mailSettingsView{Form: c.form("mail", c.t("Save", "保存")), SendsMail: c.Notifications.SendsMail()}
	language, wanted := me.Language, !me.MailOff
	choice(view.Form.fields, "language", c.t("Language", "语言"), &language, orNone(c.t("Not chosen", "未选择"), c.options(languageNames))).wide().
		hint(c.t("Until you choose, pages follow your browser and mail comes in both.", "未选择时，页面跟随浏览器语言，邮件使用中英双语。"))
	if view.SendsMail {
		checkbox(view.Form.fields, "mail_on", c.t("Send me my notifications by mail too", "同时通过邮件通知我"), &wanted).wide().
			hint(c.t("Mail about your account's security comes in any case.", "与账号安全有关的邮件始终会发送。"))
	}
	if view.Form.updated(func() error {
		return errorOf(c.Accounts.UpdateUser(c.ctx, c.actor, me.ID, func(in *accounts.UserInput) { in.Language, in.MailOff = language, !wanted }))
	}) {
		c.speak(language)
		return c.done(c.r.URL.Path, c.t("The changes are saved.", "修改已保存。"))
	}
	if view.Address, err = c.Accounts.EmailStatus(c.ctx, c.actor, me.ID); err != nil {
		return err
	}
	return c.show(c.profilePage(), "mail-settings", view)
}

func confirmEmail(c *call) error {
	me, err := c.me()
	if err != nil {
		return err
	}
	in := accounts.EmailConfirmation{Token: c.param("token")}
	f := c.form("confirm", c.t("Confirm the address", "确认邮箱"))
	text(f.fields, "token", "", &in.Token).as("hidden")
	if f.accepted(func() error { return errorOf(c.Accounts.ConfirmEmail(c.ctx, c.actor, me.ID, in)) }) {
		return c.done("/profile/mail", c.t("Your address is confirmed.", "邮箱已确认。"))
	}
	return c.show(page{Title: c.t("Confirm your address", "确认邮箱"), Lead: me.Email}, "form", f)
}
