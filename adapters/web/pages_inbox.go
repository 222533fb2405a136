package web

import (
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
