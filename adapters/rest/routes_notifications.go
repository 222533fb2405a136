package rest

import (
	"cmp"
	"net/http"

	"laurel/adapters/internal/httpx"
	"laurel/core"
	"laurel/core/fault"
	"laurel/core/listing"
	"laurel/core/notifications"
)

func notificationModule(s *core.Services) module {
	return module{
		name: "Notifications and mail",
		routes: []*route{
			list("/v1/users/{user_id}/notifications", notifications.ReadInbox, "List a user's inbox, the newest first", notifications.NotificationList,
				func(c *call, q listing.Query) (listing.Page[notifications.Notification], error) {
					page, err := s.Notifications.Notifications(c.ctx, c.actor, c.user(), c.ownLanguage(), q)
					return listing.Map(page, c.withSite), err
				}),
			remove("/v1/users/{user_id}/unread_notifications", notifications.MarkRead, "Mark a whole inbox as read",
				func(c *call) error { return s.Notifications.MarkAllRead(c.ctx, c.actor, c.user()) }),
			get("/v1/users/{user_id}/notifications/{notification_id}", notifications.ReadInbox, "Get a notification",
				func(c *call) (notifications.Notification, error) {
					n, err := s.Notifications.Notification(c.ctx, c.actor, c.user(), c.id("notification_id"), c.ownLanguage())
					return c.withSite(n), err
				}),
			update("/v1/users/{user_id}/notifications/{notification_id}", notifications.MarkRead, "Mark a notification as read or unread",
				func(c *call, edit func(*notifications.Reading)) (notifications.Notification, error) {
					n, err := s.Notifications.Mark(c.ctx, c.actor, c.user(), c.id("notification_id"), c.ownLanguage(), edit)
					return c.withSite(n), err
				}),

			send(http.MethodPost, "/v1/reminders", notifications.Remind, "Remind everyone who still owes something, at most once a day",
				func(c *call, in notifications.Reminder) (notifications.Reminded, error) {
					return s.Notifications.Remind(c.ctx, c.actor, in)
				}),

			list("/v1/mail", notifications.ReadMail, "List the outbox, the newest first", notifications.MailList,
				func(c *call, q listing.Query) (listing.Page[notifications.Mail], error) {
					return s.Notifications.Outbox(c.ctx, c.actor, httpx.Language(c.r), q)
				}),
			get("/v1/mail/{mail_id}", notifications.ReadMail, "Get a row of the outbox",
				func(c *call) (notifications.Mail, error) {
					return s.Notifications.Mail(c.ctx, c.actor, c.id("mail_id"), httpx.Language(c.r))
				}),
			act(http.MethodPost, "/v1/mail/{mail_id}/retry", notifications.RetryMail, "Try a failed or waiting mail again now",
				func(c *call) (notifications.Mail, error) {
					return s.Notifications.Retry(c.ctx, c.actor, c.id("mail_id"))
				}),
		},
		embeds: []embed{
			embedding("user", func(m notifications.Mail) int64 { return m.UserID }, s.Accounts.UsersByID),
		},
	}
}

// ownLanguage is the one that the caller has chosen, or else the request's.
func (c *call) ownLanguage() fault.Language {
	me, _ := c.server.services.Accounts.User(c.ctx, c.actor, c.actor.ID) // an outage shows in the call that follows
	return cmp.Or(me.Language, httpx.Language(c.r))
}

// withSite makes a link as whole as a Location is.
func (c *call) withSite(n notifications.Notification) notifications.Notification {
	n.Link = c.server.options.PublicURL + n.Link
	return n
}
