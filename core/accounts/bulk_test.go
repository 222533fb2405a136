package accounts_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/forms"
	"laurel/core/honors"
	"laurel/core/internal/coretest"
)

func skippedIDs(outcome accounts.BulkOutcome) (ids []int64) {
	for _, u := range outcome.Skipped {
		ids = append(ids, u.UserID)
	}
	return ids
}

func TestABulkChangeIsPreviewedAndSkipsWhomTheRulesProtect(t *testing.T) {
	t.Parallel()
	d := coretest.New(t)
	office, stronger := d.Staff("user"), d.Staff("finance")
	moving, there := d.Student(), d.Student(func(u *accounts.UserInput) { u.Class = "电32" })
	classOf := func(who access.Actor) string { return coretest.Must(d.Accounts.User(d.Ctx, d.Admin, who.ID))(t).Class }

	change := accounts.BulkChange{UserIDs: []int64{moving.ID, there.ID, stronger.ID, 999}, Action: accounts.MoveClass, Class: " 电32 ", DryRun: true}
	preview := coretest.Must(d.Accounts.ChangeUsers(d.Ctx, office, change))(t)
	assert.Equal(t, []int64{moving.ID}, preview.Changed)
	assert.Equal(t, []int64{stronger.ID}, skippedIDs(preview))
	assert.Empty(t, classOf(moving))

	change.DryRun = false
	assert.Equal(t, preview, coretest.Must(d.Accounts.ChangeUsers(d.Ctx, office, change))(t))
	assert.Equal(t, []string{"电32", ""}, []string{classOf(moving), classOf(stronger)})

	coretest.Refused(t, fault.Forbidden, coretest.Err(d.Accounts.ChangeUsers(d.Ctx, moving, change)))
	for attribute, wrong := range map[string]accounts.BulkChange{
		"class": {Action: accounts.MoveClass}, "group": {Action: accounts.MoveCohort, Cohort: accounts.Cohort{Type: accounts.Graduate}},
		"exit_time": {Action: accounts.MarkLeft, ExitTime: "June"}, "role_id": {Action: accounts.GiveRole}, "action": {},
		"user_ids": {Action: accounts.Enable, UserIDs: make([]int64, 10_001)},
	} {
		coretest.Refused(t, fault.Invalid, coretest.Err(d.Accounts.ChangeUsers(d.Ctx, office, wrong)), attribute)
	}
	const adminRole = 1
	promotion := accounts.BulkChange{UserIDs: []int64{office.ID}, Action: accounts.GiveRole, RoleID: adminRole}
	coretest.Refused(t, fault.Forbidden, coretest.Err(d.Accounts.ChangeUsers(d.Ctx, office, promotion)), "holds more than you do")
}

func TestNoBulkChangeTakesTheLastAdminOrOnesOwnAccount(t *testing.T) {
	t.Parallel()
	const adminRole = 1
	for _, action := range []accounts.BulkAction{accounts.TakeRole, accounts.Disable, accounts.Remove} {
		d := coretest.New(t)
		record := accounts.Record{Name: "周老师", StudentID: "t001", Type: accounts.Staff}
		second := coretest.Must(d.Accounts.CreateUser(d.Ctx, d.Admin, accounts.NewUser{UserInput: accounts.UserInput{Record: record}, Password: coretest.Password}))(t)
		// This admin has no password, so one of the other two must stay.
		acting := d.Admin
		acting.ID = d.Staff().ID
		coretest.Must(d.Accounts.ChangeUsers(d.Ctx, d.Admin, accounts.BulkChange{UserIDs: []int64{second.ID, acting.ID}, Action: accounts.GiveRole, RoleID: adminRole}))(t)

		all := []int64{d.Admin.ID, second.ID, acting.ID}
		outcome := coretest.Must(d.Accounts.ChangeUsers(d.Ctx, acting, accounts.BulkChange{UserIDs: all, Action: action, RoleID: adminRole}))(t)
		assert.Equal(t, []int64{d.Admin.ID}, outcome.Changed, action)
		assert.ElementsMatch(t, []int64{second.ID, acting.ID}, skippedIDs(outcome), action)
	}
}

func TestDeletingManyKeepsThoseWhoHaveRecords(t *testing.T) {
	t.Parallel()
	d := coretest.New(t)
	mistake, reviewer := d.Student(), d.Staff()
	d.Honor(d.Form(forms.Apply), func(h *honors.HonorInput) { h.ReviewerIDs = []int64{reviewer.ID} })
	outcome := coretest.Must(d.Accounts.ChangeUsers(d.Ctx, d.Admin, accounts.BulkChange{UserIDs: []int64{mistake.ID, reviewer.ID}, Action: accounts.Remove}))(t)
	assert.Equal(t, []int64{mistake.ID}, outcome.Changed)
	assert.Equal(t, []int64{reviewer.ID}, skippedIDs(outcome))
	d.RequireSound()
}
