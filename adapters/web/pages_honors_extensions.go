package web

import (
	"cmp"

	"laurel/core/honors"
)

type extensionsView struct {
	Form    *form
	Granted []extensionRow
}

type extensionRow struct {
	honors.Extension
	Name, StudentID string
}

func listExtensions(c *call) error {
	h, err := c.Honors.Honor(c.ctx, c.actor, c.id("id"))
	if err != nil {
		return err
	}
	if c.pressed("cancel") && c.succeeded(c.Honors.CancelExtension(c.ctx, c.actor, h.ID, parseID(c.posted.Get("id")))) {
		return c.done(c.here(), c.t("The extension is cancelled.", "延期已取消。"))
	}
	granted, err := exportedWhole(c, "extensions", fetcherOf(c, c.Honors.Extensions, h.ID))
	if err != nil {
		return err
	}
	var userID int64
	var in honors.ExtensionInput
	f := c.form("extension", c.t("Extend the deadline", "延长截止时间"))
	person(f.fields, "user_id", c.t("Student", "学生"), &userID)
	deadline(f.fields, "end_time", c.t("Their deadline", "新的截止时间"), &in.EndTime).required()
	f.restsOn("extensions", granted.Items, c.t("The extensions that are listed below have changed.", "下方所列的延期已有变化。"))
	if f.updated(func() error { return errorOf(c.Honors.Extend(c.ctx, c.actor, h.ID, userID, in)) }) {
		return c.done(c.here(), c.t("The deadline is extended.", "截止时间已延长。"))
	}
	people, err := c.Accounts.UsersByID(c.ctx, c.actor, collect(granted.Items, func(e honors.Extension) int64 { return e.UserID }))
	if err != nil {
		return err
	}
	return c.show(honorPage(c, h), "extensions", extensionsView{Form: f, Granted: collect(granted.Items, func(e honors.Extension) extensionRow {
		return extensionRow{Extension: e, Name: cmp.Or(people[e.UserID].Name, "#"+digits(e.UserID)), StudentID: people[e.UserID].StudentID}
	})})
}
