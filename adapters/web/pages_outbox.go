package web

import (
	"laurel/core/accounts"
	"laurel/core/listing"
	"laurel/core/notifications"
)

var mailStates = terms{
	{"waiting", say("Waiting", "排队中"), waiting},
	{"sent", say("Sent", "已发送"), good},
	{"failed", say("Failed", "发送失败"), bad},
}

type outboxView struct {
	list[outboxRow]
	Waiting, Failed int64
	SendsMail       bool
}

type outboxRow struct {
	notifications.Mail
	Reader accounts.User
}

func showOutbox(c *call) (err error) {
	if c.pressed("retry") && c.succeeded(errorOf(c.Notifications.Retry(c.ctx, c.actor, parseID(c.posted.Get("id"))))) {
		return c.done(c.here(), c.t("The mail is being tried again.", "正在重新发送该邮件。"))
	}
	if c.pressed("retry-all") {
		if retried, err := c.Notifications.RetryFailed(c.ctx, c.actor); c.succeeded(err) {
			return c.done("/mail", c.count(int64(retried), "%d mail is being tried again.", "%d mails are being tried again.", "正在重新发送 %d 封邮件。"))
		}
	}
	view := outboxView{SendsMail: c.Notifications.SendsMail()}
	if view.list, err = listed(c, func(q listing.Query) (listing.Page[outboxRow], error) { return outboxRows(c, q) },
		c.stateFilter("state", mailStates)); err != nil {
		return err
	}
	if view.Total > 0 {
		offerExport(c, "mail", func(q listing.Query) (listing.Page[notifications.Mail], error) {
			return c.Notifications.Outbox(c.ctx, c.actor, c.language, q)
		}, view.Filters...)
	}
	for state, total := range map[notifications.MailState]*int64{notifications.Waiting: &view.Waiting, notifications.Failed: &view.Failed} {
		found, err := c.Notifications.Outbox(c.ctx, c.actor, c.language, listing.Query{Limit: 1}.Where("state", string(state)))
		if err != nil {
			return err
		}
		*total = found.Total
	}
	return c.show(page{Title: c.t("Outbox", "发件箱"), Lead: c.t("%d waiting, %d failed", "%d 封排队中，%d 封发送失败", view.Waiting, view.Failed)}, "outbox", view)
}

func outboxRows(c *call, q listing.Query) (listing.Page[outboxRow], error) {
	found, err := c.Notifications.Outbox(c.ctx, c.actor, c.language, q)
	if err != nil {
		return listing.Page[outboxRow]{}, err
	}
	people, err := c.Accounts.UsersByID(c.ctx, c.actor, collect(found.Items, func(m notifications.Mail) int64 { return m.UserID }))
	return listing.Map(found, func(m notifications.Mail) outboxRow { return outboxRow{Mail: m, Reader: people[m.UserID]} }), err
}
