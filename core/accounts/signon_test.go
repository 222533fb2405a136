package accounts_test

import (
	"context"
	"net/url"
	"testing"

	"github.com/stretchr/testify/require"

	"laurel/core"
	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/internal/coretest"
	"laurel/ports"
)

// trustingCampus vouches for whoever the reply names.
type trustingCampus struct{ ports.SignOn }

func (trustingCampus) LoginURL(context.Context, ports.SignOnAttempt) (string, error) { return "", nil }

func (trustingCampus) Identify(_ context.Context, _ ports.SignOnAttempt, reply url.Values) (string, error) {
	return reply.Get("id"), nil
}

func withCampus(p *core.Ports, _ *core.Options) { p.SignOn = trustingCampus{} }

func signOn(d *coretest.Department, id string) (accounts.Session, error) {
	start, err := d.Accounts.StartSignOn(d.Ctx, "", false)
	if err != nil {
		return accounts.Session{}, err
	}
	return d.Accounts.FinishSignOn(d.Ctx, "", start.Secret, url.Values{"state": {start.State}, "id": {id}})
}

func withStudentID(id string) func(*accounts.UserInput) {
	return func(u *accounts.UserInput) { u.StudentID = id }
}

func TestTheCampusOpensOnlyEnabledAccountsOfTheRoster(t *testing.T) {
	d := coretest.New(t, withCampus)
	d.Student(withStudentID("s1"), func(u *accounts.UserInput) { u.Email = "ann@example.edu" })
	d.Student(withStudentID("visitor"), func(u *accounts.UserInput) { u.Type = accounts.Guest })
	d.Student(withStudentID("gone"), func(u *accounts.UserInput) { u.Permissions = []access.Permission{} })
	for _, id := range []string{"", "S1", "ｓ１", "ann@example.edu", "visitor", "admin"} {
		coretest.Refused(t, fault.Forbidden, coretest.Err(signOn(d, id)), "not on this department's roster")
	}
	coretest.Refused(t, fault.Forbidden, coretest.Err(signOn(d, "gone")), "disabled")

	noCookie := url.Values{"state": {accounts.NewSignOnAttempt("", "").State}, "id": {"s1"}}
	coretest.Refused(t, fault.Unauthenticated, coretest.Err(d.Accounts.FinishSignOn(d.Ctx, "", "", noCookie)))
}

func TestWhoeverHasSignedOnNeedsNoPassword(t *testing.T) {
	d := coretest.New(t, withCampus)
	student := d.Student(withStudentID("s1"))
	invite := func(services *core.Services) []accounts.Code {
		return coretest.Must(services.Accounts.Invite(d.Ctx, d.Admin, coretest.Undergraduates("2024")))(t)
	}
	slip := invite(d.Services)[0]

	first := coretest.Must(signOn(d, "s1"))(t)
	coretest.Must(signOn(d, "s1"))(t)
	require.Equal(t, student.ID, coretest.Must(d.Accounts.Authenticate(d.Ctx, first.Token))(t).ID, "a second sign-in ends no session")
	coretest.Refused(t, fault.Invalid, coretest.Err(d.Accounts.Activate(d.Ctx, accounts.Activation{Code: slip.Code, Password: coretest.Password})))
	require.Empty(t, invite(d.Services))
	change := accounts.PasswordChange{OldPassword: "the campus's", NewPassword: coretest.Password}
	coretest.Refused(t, fault.Forbidden, d.Accounts.ChangePassword(d.Ctx, student, student.ID, change), "no password here")

	d.Ports.SignOn = nil
	require.Len(t, invite(d.Instance()), 1, "without the campus they need a code after all")
	renamed := coretest.Must(d.Accounts.UpdateUser(d.Ctx, d.Admin, student.ID, withStudentID("s2")))(t)
	require.False(t, renamed.SignedOn, "the campus has not vouched for this id")
}

func TestAnAdminWithAPasswordStaysForWhenTheCampusIsDown(t *testing.T) {
	d := coretest.New(t, withCampus)
	secretary := d.Student(withStudentID("t1"))
	adminRole := coretest.Must(d.Accounts.User(d.Ctx, d.Admin, d.Admin.ID))(t).RoleIDs[0]
	coretest.Must(d.Accounts.SetUserRole(d.Ctx, d.Admin, secretary.ID, adminRole, true))(t)
	coretest.Must(signOn(d, "t1"))(t)
	coretest.Refused(t, fault.Conflict, d.Accounts.DeleteUser(d.Ctx, d.Admin, d.Admin.ID), "with a password")
}
