package web

import (
	"strings"

	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/listing"
	"laurel/core/scalar"
)

const maxSuggestions = 8

// person is a user, named by student id. Those who may look people up get
// suggestions while they type a name; to others a stored user shows as #ID.
func person(f *fields, name, label string, userID *int64) *control {
	c, stored := f.c, ""
	if *userID != 0 {
		stored = "#" + digits(*userID)
		if known, err := c.Accounts.User(c.ctx, c.actor, *userID); err == nil {
			stored = known.StudentID
		}
	}
	kind := "person"
	if !c.may(accounts.ListUsers) {
		kind = "text"
	}
	return f.bind(kind, name, label, stored, func(k *control) {
		typed := scalar.Plain(k.Value)
		if id, byNumber := strings.CutPrefix(typed, "#"); byNumber {
			*userID = parseID(id)
			return
		}
		if typed == "" {
			f.form.problems.Missing(k.Name)
			return
		}
		id, err := c.Accounts.IDOf(c.ctx, c.actor, typed)
		switch {
		case err != nil:
			f.form.problems.Invalid(k.Name, "%s", "%s", fault.From(err).Code.Title)
		case id == 0:
			f.form.problems.Invalid(k.Name, "nobody has the student or staff id %q", "没有学号或工号为 %q 的用户", fault.Excerpt(typed))
		default:
			*userID = id
		}
	}).required().hint(c.t("Their student or staff id.", "填写学号或工号。"))
}

func suggestPeople(c *call) error {
	found, err := c.Accounts.Users(c.ctx, c.actor, listing.Query{Search: c.param("q"), Limit: maxSuggestions})
	if err != nil {
		return err
	}
	return c.reply(collect(found.Items, func(u accounts.User) option { return option{Value: u.StudentID, Label: u.Name} }))
}

// cohortControls are the year of entry and the type of a cohort.
func cohortControls(f *fields, cohort *accounts.Cohort) {
	text(f, "group", f.c.t("Year of entry", "年级"), &cohort.Group)
	choice(f, "type", f.c.t("Type", "类型"), &cohort.Type, f.c.options(userTypes))
}
