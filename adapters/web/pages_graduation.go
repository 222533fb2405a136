package web

import (
	"cmp"
	"net/url"
	"slices"

	"laurel/core/accounts"
)

type graduationsView struct {
	Present   []cohortLink
	Graduated []accounts.Graduated
}

type cohortLink struct {
	accounts.CohortSize
	URL string
}

func cohortIn(values url.Values) accounts.Cohort {
	return accounts.Cohort{Group: values.Get("group"), Type: accounts.UserType(values.Get("type"))}
}

// cohortAddress is that of a page for a cohort, with further names and values.
func cohortAddress(path string, cohort accounts.Cohort, more ...string) string {
	return withQuery(path, append(more, "group", cohort.Group, "type", string(cohort.Type))...)
}

func listGraduations(c *call) error {
	if c.pressed("undo") {
		if outcome, err := c.Accounts.UndoGraduation(c.ctx, c.actor, cohortIn(c.posted)); c.succeeded(err) {
			back := c.count(int64(len(outcome.Changed)), "%d student is back.", "%d students are back.", "已恢复 %d 名学生。")
			return c.done(c.r.URL.Path, back+skippedNotice(c, outcome))
		}
	}
	present, err := exportedWhole(c, "cohorts", fetcher(c, c.Accounts.Cohorts))
	if err != nil {
		return err
	}
	view := graduationsView{Present: collect(present.Items, func(size accounts.CohortSize) cohortLink {
		return cohortLink{size, cohortAddress("/users/graduation/cohort", size.Cohort)}
	})}
	if view.Graduated, err = c.Accounts.Graduations(c.ctx, c.actor); err != nil {
		return err
	}
	return c.show(page{Title: c.toGraduation().Label, Back: c.toUsers(), Lead: c.t(
		"Graduates can still sign in and read their results. They cannot apply, and they leave the everyday lists. A graduation can be undone.",
		"毕业生仍可登录查看结果，但不能再申请，也不再出现在日常名单中。操作可以撤销。")}, "graduations", view)
}

type graduationView struct {
	Form    *form
	Leaving int
	Skipped []skippedPerson
}

func graduateCohort(c *call) error {
	in := accounts.Graduation{Cohort: cohortIn(c.r.URL.Query())}
	f, back := c.form("graduation", ""), backOr(c, c.toGraduation())
	lastDayControl(f.fields, &in.ExitTime)
	in.ExceptUserIDs = splitIDs(f.typed["except_user_ids"])
	var outcome accounts.BulkOutcome
	if f.accepted(func() (err error) { outcome, err = c.Accounts.Graduate(c.once(), c.actor, in); return err }) {
		gone := c.count(int64(len(outcome.Changed)), "%d student has graduated.", "%d students have graduated.", "已为 %d 名学生办理毕业离校。")
		return c.done(back.URL, gone+skippedNotice(c, outcome))
	}
	// A date that nobody has lists all who are still here, whatever is typed.
	outcome, err := c.Accounts.Graduate(c.ctx, c.actor, accounts.Graduation{Cohort: in.Cohort, ExitTime: "9999-12-31", DryRun: true})
	if err != nil {
		return err
	}
	preview, err := peoplePreviewOf(c, f, 0, outcome)
	if err != nil {
		return err
	}
	students := slices.DeleteFunc(preview.Changed, func(u accounts.User) bool { return u.HasLeft(c.Now()) })
	f.Submit = c.t("Graduate all who are not ticked", "为未勾选的学生办理离校")
	stayingControls(f.fields, students, in.ExceptUserIDs)
	return c.show(page{Title: c.t("Graduation: %s", "%s毕业离校", c.cohort(in.Cohort)), Back: back},
		"graduation", graduationView{Form: f, Leaving: len(students), Skipped: preview.Skipped})
}

// stayingControls lists students, who come sorted by class, with a box for each who stays on.
func stayingControls(f *fields, students []accounts.User, staying []int64) {
	c := f.c
	f.heading(c.count(int64(len(students)), "%d student", "%d students", "共 %d 名学生")).
		hint(c.t("Tick only those who stay on, such as for a further year.", "只需勾选不离校的学生，例如延期毕业的。"))
	var class *control
	for _, u := range students {
		if label := cmp.Or(u.Class, c.t("No class", "未分班")); class == nil || class.Label != label {
			class = f.add(&control{Kind: "checkboxes", Name: "except_user_ids", Label: label, Wide: true, Values: collect(staying, digits)})
			class.ID += "-" + digits(u.ID)
		}
		class.Options = append(class.Options, option{digits(u.ID), u.Name + " " + u.StudentID})
	}
}
