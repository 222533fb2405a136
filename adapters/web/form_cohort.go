package web

import (
	"slices"
	"strings"

	"laurel/core/accounts"
	"laurel/core/listing"
)

// anotherCohort is the option under which a cohort that has no students yet is typed.
const anotherCohort = "another"

// withoutYear are the cohorts of those who are no students.
var withoutYear = []accounts.Cohort{{Type: accounts.Staff}, {Type: accounts.Guest}}

// cohortsOf returns the cohorts that have students, or none to an actor who may not list them.
func cohortsOf(c *call) []accounts.CohortSize {
	if !c.may(accounts.ListCohorts) {
		return nil
	}
	found, err := c.Accounts.Cohorts(c.ctx, c.actor, listing.Query{})
	c.succeeded(err) // the page says so, and a cohort can still be typed
	return found.Items
}

// cohortKey is a cohort's value among options.
func cohortKey(cohort accounts.Cohort) string {
	if cohort == (accounts.Cohort{}) {
		return ""
	}
	return string(cohort.Type) + ":" + cohort.Group
}

// cohortChoice picks one of the department's cohorts or of the further ones, or
// takes a new one. Left alone it is the zero Cohort; see requiredCohort.
func cohortChoice(f *fields, label string, cohort *accounts.Cohort, further ...accounts.Cohort) *control {
	c := f.c
	picked := cohortKey(*cohort)
	k := choice(f, "cohort", label, &picked, orNone(c.t("Choose…", "请选择…"), nil))
	offer := func(cohort accounts.Cohort, label string) {
		if key := cohortKey(cohort); !slices.ContainsFunc(k.Options, func(o option) bool { return o.Value == key }) {
			k.Options = append(k.Options, option{Value: key, Label: label})
		}
	}
	for _, known := range f.form.cohorts() {
		offer(known.Cohort, c.cohort(known.Cohort)+c.t(" (%d)", "（%d 人）", known.Students))
	}
	kind, group, _ := strings.Cut(picked, ":")
	if *cohort = (accounts.Cohort{Group: group, Type: accounts.UserType(kind)}); picked != anotherCohort {
		further = append(slices.Clone(further), *cohort)
	}
	for _, other := range further {
		offer(other, c.cohort(other))
	}
	k.Options = append(k.Options, option{Value: anotherCohort, Label: c.t("Another…", "其他…")})

	typed := accounts.Cohort{Type: accounts.Undergraduate}
	text(f, "group", c.t("Year of entry", "入学年份"), &typed.Group).hint(c.t("Such as 2027.", "例如 2027。")).when(k, anotherCohort)
	choice(f, "type", c.t("Type", "类型"), &typed.Type, c.options(userTypes)).when(k, anotherCohort)
	if picked == anotherCohort {
		*cohort = typed
	}
	return k
}

// requiredCohort is a cohortChoice that must be made.
func requiredCohort(f *fields, cohort *accounts.Cohort, further ...accounts.Cohort) *control {
	k := cohortChoice(f, f.c.t("Cohort", "年级"), cohort, further...).required()
	if f.reading() && k.Value == "" {
		f.form.problems.Missing(k.Name)
	}
	return k
}

// entryYearOptions offers the years of entry that have students, and any others that are chosen.
func entryYearOptions(cohorts []accounts.CohortSize, chosen ...string) []option {
	years := append(collect(cohorts, func(known accounts.CohortSize) string { return known.Group }), chosen...)
	slices.Sort(years)
	years = slices.DeleteFunc(slices.Compact(years), func(year string) bool { return year == "" })
	return plainOptions(years)
}

// entryYearFilter narrows a list to one year of entry.
func entryYearFilter(c *call) *control {
	return c.filter("group", c.t("Year of entry", "年级"), entryYearOptions(cohortsOf(c), c.param("group"))...)
}

// entryYearChoices picks any years of entry. Whoever may not list the cohorts types them.
func entryYearChoices(f *fields, name, label string, years *[]string) {
	if len(f.form.cohorts()) == 0 {
		words(f, name, label, years)
		return
	}
	choices(f, name, label, years, entryYearOptions(f.form.cohorts(), *years...))
}
