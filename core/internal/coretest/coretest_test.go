package coretest

import (
	"testing"

	"github.com/stretchr/testify/require"

	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/forms"
)

func TestTheAdminIsRealAndFixturesAreSound(t *testing.T) {
	d := New(t)
	admin := Must(d.Accounts.User(d.Ctx, d.Admin, d.Admin.ID))(t)
	require.Equal(t, "admin", admin.StudentID)
	require.Equal(t, d.Admin.Permissions, admin.Permissions)
	Refused(t, fault.Forbidden, Err(d.Accounts.CreateUser(d.Ctx, d.Student(), accounts.NewUser{})), "user")
	d.Honor(d.Form(forms.Apply))
	d.Scholarship(d.Form(forms.Thanks))
	d.RequireSound()
}
