package web

import (
	"laurel/core/notices"
	"laurel/core/scalar"
)

type correctionView struct {
	Changes *notices.NoticeChanges
	Form    *form
}

func correctNotice(c *call) error {
	n, err := c.Notices.Notice(c.ctx, c.actor, c.id("id"))
	if err != nil {
		return err
	}
	in := n.NoticeInput
	in.CorrectsID, in.EndTime = n.ID, max(n.EndTime, notices.UsualEnd(c.Now()))
	if n.CorrectsID == 0 {
		in.Title = c.t("%s (corrected)", "%s（更正）", n.Title)
	}
	f := c.form("correction", c.t("Post the correction", "发布更正"))
	noticeControls(f.fields, &in)
	var posted notices.Notice
	if f.accepted(func() (err error) { posted, err = c.Notices.Post(c.once(), c.actor, in); return err }) {
		return c.done(at("notices", posted.ID), c.t("The correction is up, and the earlier notice points to it.", "更正已发布，原公示会指向它。"))
	}
	return c.show(page{
		Title: c.t("Post a correction", "发布更正"), Back: link{Label: n.Title, URL: at("notices", n.ID)},
		Lead: c.t("It lists today's winners, and marks who is added and who is no longer listed.", "更正公示列出现在的获奖名单，并标明新增和不再列入的人员。"),
	}, "notice-correction", correctionView{Changes: n.Changes, Form: f})
}

type noticeSettingsView struct {
	notices.Notice
	Form *form
}

func editNotice(c *call) error {
	n, err := c.Notices.Notice(c.ctx, c.actor, c.id("id"))
	if err != nil {
		return err
	}
	update := func(edit func(*notices.NoticeInput)) error {
		return errorOf(c.Notices.Update(c.ctx, c.actor, n.ID, edit))
	}
	if c.pressed("delete") && c.succeeded(c.Notices.Delete(c.ctx, c.actor, n.ID)) {
		return c.done("/notices", c.t("The notice is deleted.", "公示已删除。"))
	}
	if c.pressed("end") && c.succeeded(update(func(in *notices.NoticeInput) { in.EndTime = scalar.At(c.Now()) - 1 })) {
		return c.done(at("notices", n.ID), c.t("The notice has ended.", "公示已结束。"))
	}
	in := n.NoticeInput
	f := c.form("notice", c.t("Save", "保存"))
	noticeControls(f.fields, &in)
	if f.updated(func() error { return update(func(stored *notices.NoticeInput) { *stored = in }) }) {
		return c.saved(at("notices", n.ID))
	}
	return c.show(noticePage(c, n), "notice-settings", noticeSettingsView{Notice: n, Form: f})
}
