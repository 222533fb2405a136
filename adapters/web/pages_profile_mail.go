package web

import "laurel/core/accounts"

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
		c.useLanguage(language)
		return c.saved(c.r.URL.Path)
	}
	if view.Address, err = c.Accounts.EmailStatus(c.ctx, c.actor, me.ID); err != nil {
		return err
	}
	return c.show(profilePage(c), "mail-settings", view)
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
