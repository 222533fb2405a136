package accounts_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/internal/coretest"
	"laurel/core/listing"
	"laurel/core/scalar"
)

func TestAGraduationCanBeCorrectedAndUndone(t *testing.T) {
	t.Parallel()
	d := coretest.New(t)
	leavingOn := func(date scalar.Date) access.Actor {
		return d.Student(func(u *accounts.UserInput) { u.ExitTime = date })
	}
	leavingOn("")
	leavingOn("2028-07-01") // as the roster expects
	leavingOn("2025-03-01") // dropped out
	staying := leavingOn("")
	d.Student(func(u *accounts.UserInput) { u.Type = accounts.Graduate })
	dates := func(q listing.Query) (all []scalar.Date) {
		for _, u := range coretest.Must(d.Accounts.Users(d.Ctx, d.Admin, q.Where("group", "2024")))(t).Items {
			all = append(all, u.ExitTime)
		}
		return all
	}
	before := dates(listing.Query{})
	in := accounts.Graduation{Cohort: coretest.Undergraduates("2024级"), ExitTime: "2026-06-30", ExceptUserIDs: []int64{staying.ID}, DryRun: true}
	graduate := func() []int64 { return coretest.Must(d.Accounts.Graduate(d.Ctx, d.Admin, in))(t).Changed }

	assert.Len(t, graduate(), 2)
	assert.Equal(t, before, dates(listing.Query{}))
	in.DryRun = false
	assert.Len(t, graduate(), 2)
	assert.Empty(t, graduate())
	assert.Equal(t, []scalar.Date{"2026-06-30", "2026-06-30", "2025-03-01"}, dates(listing.Query{}.Where("left", "true")))

	in.ExitTime = "2026-10-01" // today, which is not over
	assert.Len(t, graduate(), 2)
	assert.Equal(t, []scalar.Date{"2026-10-01", "2026-10-01", "", ""}, dates(listing.Query{}.Where("left", "false")))
	assert.Equal(t, []scalar.Date{"2025-03-01"}, dates(listing.Query{}.Where("left", "true")))
	assert.Equal(t, []accounts.Graduated{{Cohort: coretest.Undergraduates("2024"), ExitTime: "2026-10-01", Students: 2}},
		coretest.Must(d.Accounts.Graduations(d.Ctx, d.Admin))(t))

	assert.Len(t, coretest.Must(d.Accounts.UndoGraduation(d.Ctx, d.Admin, in.Cohort))(t).Changed, 2)
	assert.Equal(t, before, dates(listing.Query{}))
	assert.Empty(t, coretest.Must(d.Accounts.Graduations(d.Ctx, d.Admin))(t))
}

func TestAWrongGraduationChangesNobody(t *testing.T) {
	t.Parallel()
	d := coretest.New(t)
	d.Student(func(u *accounts.UserInput) { u.Name, u.EnrollTime = "王芃", "2024-09-01" })
	assistant := d.Student(func(u *accounts.UserInput) { u.Permissions = []access.Permission{"login", "finance"} })
	cohort := coretest.Undergraduates("2024")
	for words, in := range map[string]accounts.Graduation{
		"exit_time: is required": {Cohort: cohort},
		"is before 王芃":           {Cohort: cohort, ExitTime: "2016-06-30"},
		"there is no user 999":   {Cohort: cohort, ExitTime: "2026-06-30", ExceptUserIDs: []int64{999}},
		"a type of student":      {Cohort: accounts.Cohort{Type: accounts.Staff}, ExitTime: "2026-06-30"},
	} {
		coretest.Refused(t, fault.Invalid, coretest.Err(d.Accounts.Graduate(d.Ctx, d.Admin, in)), words)
	}
	outcome := coretest.Must(d.Accounts.Graduate(d.Ctx, d.Staff("user"), accounts.Graduation{Cohort: cohort, ExitTime: "2026-06-30"}))(t)
	assert.Len(t, outcome.Changed, 1)
	assert.Equal(t, []int64{assistant.ID}, skippedIDs(outcome))
}
