package accounts_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"laurel/adapters/sheets"
	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/internal/coretest"
)

func TestCounselorsComeFromASpreadsheet(t *testing.T) {
	o := newOffice(t, sheets.Sheets{})
	o.imports("工号,姓名,类型,所带班级\nT1,秦老师,教职工,无61、无62； CS 1 \nT2,何老师,教职工,\"无63,无63\"\n")
	assert.Equal(t, []string{"无61", "无62", "CS 1"}, o.user("T1").Counsels)
	assert.Equal(t, []string{"无63"}, o.user("T2").Counsels)

	o.imports("Staff id,Classes counseled\nT1,\nT2,无\n")
	o.imports("工号,姓名\nT1,秦小老师\n")
	assert.Len(t, o.user("T1").Counsels, 3, "an empty cell, like a missing column, changes nothing")
	assert.Empty(t, o.user("T2").Counsels)
}

func TestManagingUsersIsNoWayToReadApplications(t *testing.T) {
	o := newOffice(t, sheets.Sheets{})
	clerk, decider, student := o.Staff(access.User), o.Staff(access.User, access.Honor), o.Student()
	give := func(actor, to access.Actor, classes ...string) error {
		return coretest.Err(o.Accounts.UpdateUser(o.Ctx, actor, to.ID, func(u *accounts.UserInput) { u.Counsels = classes }))
	}
	coretest.Refused(t, fault.Forbidden, give(student, student, "无61"), "counsels")
	coretest.Refused(t, fault.Forbidden, give(clerk, clerk, "无61"), "user AND honor")
	ownRow := "工号,所带班级\n" + coretest.Must(o.Accounts.User(o.Ctx, clerk, clerk.ID))(t).StudentID + ",无61\n"
	coretest.Refused(t, fault.Forbidden, coretest.Err(o.Accounts.Import(o.Ctx, clerk, strings.NewReader(ownRow), o.options)), "giving yourself")
	coretest.Refused(t, fault.Invalid, give(clerk, student, " "), "without a name")
	assert.NoError(t, give(clerk, student, "无61"))
	assert.NoError(t, give(decider, decider, "无61"))
}
