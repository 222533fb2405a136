package web

import (
	"cmp"
	"slices"

	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/honors"
)

type classesView struct {
	Year    *control
	Classes []classRow
	// Uncounseled names the classes that have students and no counselor.
	Uncounseled string
	// Emptied counts the classes that have a counselor and no students, as after a graduation.
	Emptied int
	Form    *form
}

type classRow struct {
	honors.ClassProgress
	Bar bar
}

func showClasses(c *call) error {
	if c.pressed("take") && c.succeeded(takeClassAway(c, parseID(c.posted.Get("id")), c.posted.Get("class"))) {
		return c.done(c.here(), c.t("The class is taken from its counselor.", "已取消该辅导员负责的班级。"))
	}
	years, err := awardYears(c)
	if err != nil {
		return err
	}
	view := classesView{Year: c.filter("year", c.t("Year", "年度"), plainOptions(years)...)}
	view.Year.Options, view.Year.Value = view.Year.Options[1:], cmp.Or(view.Year.Value, years[0])
	found, err := exportedWhole(c, "classes", narrowed(fetcher(c, c.Honors.Classes), "year", view.Year.Value))
	if err != nil {
		return err
	}
	emptied := slices.DeleteFunc(slices.Clone(found.Items), func(class honors.ClassProgress) bool { return class.Students > 0 || !class.HasCounselor })
	if c.pressed("tidy") && c.succeeded(takeClassesAway(c, emptied)) {
		return c.done(c.here(), c.t("The classes with no students are taken from their counselors.", "已取消辅导员负责的空班级。"))
	}
	if c.may(accounts.UpdateRecord) {
		view.Emptied = len(emptied)
	}
	uncounseled := uncounseledOf(found.Items)
	named := slices.Clone(uncounseled) // they are the ones to tick, so they come first
	for _, class := range found.Items {
		progress := doneBar(c.locale, c.t("Screened", "已初审"), class.Applications-class.Waiting, class.Applications)
		view.Classes = append(view.Classes, classRow{ClassProgress: class, Bar: progress})
		if class.Class != "" && class.HasCounselor && class.Students > 0 {
			named = append(named, class.Class)
		}
	}
	view.Uncounseled = c.join(uncounseled)
	if len(named) > 0 && c.may(accounts.UpdateRecord) && view.assign(c, named) {
		return c.done(c.here(), c.t("The counselor has the classes now.", "已为辅导员分配班级。"))
	}
	p := screeningPage(c)
	if slices.ContainsFunc(found.Items, func(class honors.ClassProgress) bool { return class.Waiting > 0 && class.HasCounselor }) {
		p.Actions = append(p.Actions, reminderLink(c, "screening", view.Year.Value))
	}
	c.offer(&p, accounts.ImportUsers, c.t("Import counselors", "导入辅导员"), "/users/import")
	return c.show(p, "classes", view)
}

func uncounseledOf(classes []honors.ClassProgress) (names []string) {
	for _, class := range classes {
		if class.Class != "" && !class.HasCounselor {
			names = append(names, class.Class)
		}
	}
	return names
}

// assign adds the form that gives a counselor more classes, and reports whether it was saved.
func (v *classesView) assign(c *call, classes []string) bool {
	var userID int64
	var given []string
	v.Form = c.form("counselor", c.t("Give the classes", "分配班级"))
	v.Form.heading(c.t("Give classes to a counselor", "为辅导员分配班级")).hint(c.t(
		"For many at once, import a spreadsheet with the columns “Staff id” and “Classes counseled”, the classes separated by commas.",
		"如需批量设置，可导入含“工号”和“所带班级”两列的表格，多个班级用逗号分隔。"))
	person(v.Form.fields, "user_id", c.t("Counselor", "辅导员"), &userID)
	choices(v.Form.fields, "counsels", c.t("Classes", "班级"), &given, plainOptions(classes)).required()
	return v.Form.accepted(func() error {
		if len(given) == 0 {
			return fault.ErrInvalid.Because("Tick at least one class.", "请至少勾选一个班级。").On("counsels", fault.MissingAttribute)
		}
		return errorOf(c.Accounts.UpdateUser(c.ctx, c.actor, userID, func(stored *accounts.UserInput) {
			stored.Counsels = slices.Concat(stored.Counsels, given)
		}))
	})
}

func takeClassesAway(c *call, classes []honors.ClassProgress) error {
	for _, class := range classes {
		for _, userID := range class.CounselorIDs {
			if err := takeClassAway(c, userID, class.Class); err != nil {
				return err
			}
		}
	}
	return nil
}

func takeClassAway(c *call, userID int64, class string) error {
	return errorOf(c.Accounts.UpdateUser(c.ctx, c.actor, userID, func(stored *accounts.UserInput) {
		stored.Counsels = slices.DeleteFunc(stored.Counsels, func(own string) bool { return own == class })
	}))
}
