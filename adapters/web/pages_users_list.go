package web

import (
	"maps"

	"laurel/core/accounts"
	"laurel/core/listing"
)

// everyone is the value of the filter "left" that shows those who have left beside the others.
const everyone = "any"

// leftFilter leaves out those who have left, until they are asked for. It goes with presentUsers.
func leftFilter(c *call) *control {
	return c.filter("left", c.t("Who", "在校状态"), option{"true", c.t("Have left", "已离校")}, option{everyone, c.t("Everyone", "全部")}).
		unfiltered(c.t("Still here", "在校"))
}

// presentUsers lists users without those who have left, unless the query says otherwise.
func presentUsers(c *call) fetchFunc[accounts.User] {
	return func(q listing.Query) (listing.Page[accounts.User], error) {
		switch asked := q.Filters["left"]; {
		case len(asked) == 0:
			q = q.Where("left", "false")
		case asked[0] == everyone:
			q.Filters = maps.Clone(q.Filters)
			delete(q.Filters, "left")
		}
		return c.Accounts.Users(c.ctx, c.actor, q)
	}
}

type usersView struct {
	list[accounts.User]
	Ticks *ticks
	// Hidden counts those who match but have left, and ShowAll is the address that shows them.
	Hidden  int64
	ShowAll string
}

func listUsers(c *call) (err error) {
	filters := []*control{
		c.personSearch(), c.filter("type", c.t("Type", "类型"), c.options(userTypes)...), usersYearFilter(c),
		c.filter("class", c.t("Class", "班级")), leftFilter(c),
	}
	view := usersView{ShowAll: c.hereWith("left", everyone)}
	if view.list, err = exported(c, "users", presentUsers(c), filters...); err != nil {
		return err
	}
	if view.Ticks, err = ticked(c, view.list, func(u accounts.User) int64 { return u.ID }, peopleButtons(c)...); err != nil {
		return err
	}
	if view.Ticks.Action != "" {
		return actOnPeople(c, view.Ticks)
	}
	if c.param("left") == "" {
		q := queryOf(filters).Where("left", "true")
		q.Limit = 1
		hidden, err := c.Accounts.Users(c.ctx, c.actor, q)
		if err != nil {
			return err
		}
		view.Hidden = hidden.Total
	}
	p := page{Title: c.t("People", "用户"), Lead: c.count(view.Total, "%d person", "%d people", "共 %d 人")}
	c.offer(&p, accounts.ImportUsers, c.t("Import a roster", "导入名单"), "/users/import")
	c.offer(&p, accounts.CreateUser, c.t("Add a person", "添加用户"), "/users/new")
	c.offer(&p, accounts.ResetPassword, c.t("Invitations", "发放激活码"), "/users/invitations")
	c.offer(&p, accounts.UpdateRecord, c.toGraduation().Label, c.toGraduation().URL)
	c.offer(&p, accounts.ReadFields, c.toUserFields().Label, c.toUserFields().URL)
	return c.show(p, "users", view)
}

// usersYearFilter is entryYearFilter, but takes any year where those who have left are shown.
func usersYearFilter(c *call) *control {
	filter := entryYearFilter(c)
	if c.param("left") != "" {
		return c.filter(filter.Name, filter.Label)
	}
	return filter
}
