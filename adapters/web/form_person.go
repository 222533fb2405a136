package web

import (
	"slices"
	"strings"

	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/listing"
	"laurel/core/scalar"
)

const (
	maxSuggestions = 8
	// maxNamesakes is how many people whose name holds a typed one are searched for it.
	maxNamesakes = 500
)

// person is a user, named by student id. Those who may look people up can type a
// name too, and get suggestions; to others a stored user shows as #ID.
func person(f *fields, name, label string, userID *int64) *control {
	c, stored := f.c, ""
	kind, hint := "text", c.t("Their student or staff id.", "填写学号或工号。")
	if c.may(accounts.ListUsers) {
		kind, hint = "person", c.t("Their name, or their student or staff id.", "填写姓名、学号或工号。")
	}
	if *userID != 0 && !f.reading() {
		stored = "#" + digits(*userID)
		known, err := c.Accounts.User(c.ctx, c.actor, *userID)
		if f.unlessAbsent(err); err == nil {
			stored, hint = known.StudentID, known.Name
		}
	}
	return f.bind(kind, name, label, stored, func(k *control) {
		typed := scalar.Plain(k.Value)
		if id, byNumber := strings.CutPrefix(typed, "#"); byNumber {
			*userID = parseID(id)
		} else if typed == "" {
			f.form.problems.Missing(k.Name)
		} else if id, err := findPerson(c, typed); err != nil {
			f.form.problems.Invalid(k.Name, "%s", "%s", fault.From(err).Detail)
		} else {
			*userID = id
		}
	}).required().hint(hint)
}

// findPerson takes a student id or else, if only one person has it, a whole name.
// Those who have left count only where nobody else has the name.
func findPerson(c *call, typed string) (int64, error) {
	id, err := c.Accounts.IDOf(c.ctx, c.actor, typed)
	if id != 0 || err != nil {
		return id, err
	}
	if !c.may(accounts.ListUsers) {
		return 0, fault.ErrInvalid.Because("nobody has the student or staff id %q", "没有学号或工号为 %q 的用户", fault.Excerpt(typed))
	}
	found, err := c.Accounts.Users(c.ctx, c.actor, listing.Query{Search: typed, Limit: maxNamesakes})
	if err != nil {
		return 0, err
	}
	unspaced := func(name string) string { return scalar.Unspaced(scalar.Plain(name)) }
	namesakes := slices.DeleteFunc(found.Items, func(u accounts.User) bool { return !strings.EqualFold(unspaced(u.Name), unspaced(typed)) })
	if present := slices.DeleteFunc(slices.Clone(namesakes), func(u accounts.User) bool { return u.HasLeft(c.Now()) }); len(present) > 0 {
		namesakes = present
	}
	switch len(namesakes) {
	case 0:
		return 0, fault.ErrInvalid.Because("nobody has the name or the id %q", "没有姓名、学号或工号为 %q 的用户", fault.Excerpt(typed))
	case 1:
		return namesakes[0].ID, nil
	}
	ids := collect(namesakes[:min(len(namesakes), maxSuggestions)], func(u accounts.User) string { return strings.TrimSpace(u.StudentID + " " + u.Class) })
	return 0, fault.ErrInvalid.Because("%d people are called %s. Type one of their ids: %s", "有 %d 人名为%s，请填写学号或工号：%s",
		len(namesakes), typed, strings.Join(ids, ", "))
}

func suggestPeople(c *call) error {
	found, err := presentUsers(c)(listing.Query{Search: c.param("q"), Limit: maxSuggestions})
	if err != nil {
		return err
	}
	return c.reply(collect(found.Items, func(u accounts.User) option { return option{Value: u.StudentID, Label: u.Name} }))
}
