package web

import (
	"laurel/core/notifications"
	"laurel/core/scholarships"
)

// reminderKinds titles the reminders that the modules have.
var reminderKinds = terms{
	{value: scholarships.LetterReminder, label: say("Remind those who owe a letter", "催交感谢信")},
	{value: scholarships.AcceptanceReminder, label: say("Ask the winners to accept", "请获奖学生确认接受")},
	{value: "accounts", label: say("Ask for bank accounts", "请获奖学生填写银行账户")},
	{value: "reviews", label: say("Remind the reviewers", "提醒评审人")},
	{value: "screening", label: say("Remind the counselors", "提醒辅导员")},
}

// reminderLink leads from a list to the page that reminds all who owe something in its year.
func reminderLink(c *call, kind, year string) link {
	return link{Label: c.label(reminderKinds, kind), URL: inYear("/reminders", year, "kind", kind, "back", c.r.URL.Path)}
}

type reminderView struct {
	notifications.Reminded
	SendsMail bool
}

func remind(c *call) error {
	in, back := notifications.Reminder{Kind: c.param("kind"), Year: c.param("year")}, localPath(c.param("back"))
	if c.pressed("remind") {
		if done, err := c.Notifications.Remind(c.once(), c.actor, in); c.succeeded(err) {
			return c.done(back, remindedNotice(c.locale, done))
		}
	}
	in.DryRun = true
	owing, err := c.Notifications.Remind(c.ctx, c.actor, in)
	if err != nil {
		return err
	}
	return c.show(page{
		Title: c.label(reminderKinds, in.Kind), Back: link{Label: c.t("Back", "返回"), URL: back},
		Lead: c.t("This covers the whole of %s. Each person gets one message, at most once a day.", "范围为 %s 年度的全部奖项。每人只收到一条消息，每天最多一次。", in.Year),
	}, "reminder", reminderView{Reminded: owing, SendsMail: c.Notifications.SendsMail()})
}

func remindedNotice(l locale, done notifications.Reminded) string {
	return l.count(int64(done.Notified), "%d person is reminded.", "%d people are reminded.", "已提醒 %d 人。")
}
