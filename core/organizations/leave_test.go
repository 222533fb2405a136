package organizations_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/internal/coretest"
	"laurel/core/ledger"
	"laurel/core/organizations"
)

func TestWhoeverWasAddedCanLeaveEvenAsTheCreator(t *testing.T) {
	t.Parallel()
	for name, cents := range map[string]int64{"with nothing open": 0, "with money": 100} {
		d := coretest.New(t)
		founder := d.Student()
		id := coretest.Must(d.Organizations.Create(d.Ctx, founder, organizations.OrganizationInput{Name: "club"}))(t).ID
		add := func(email string, status organizations.Status) access.Actor {
			member := d.Student(func(u *accounts.UserInput) { u.Email = email })
			coretest.Must(d.Organizations.AddMember(d.Ctx, founder, id, organizations.NewMembership{Email: email, Status: status}))(t)
			return member
		}
		leave := func(member access.Actor) error { return d.Organizations.RemoveMember(d.Ctx, member, id, member.ID) }
		if cents > 0 {
			coretest.Must(d.Ledger.Record(d.Ctx, d.Admin, ledger.Deposit, ledger.NewTransfer{OrganizationID: id, Amount: cents}))(t)
		}
		member, admin := add("a@example.edu", organizations.Plain), add("b@example.edu", organizations.Admin)
		coretest.Refused(t, fault.Conflict, leave(founder), "creator first")
		heir := add("c@example.edu", organizations.Creator)
		require.NoError(t, leave(founder))

		require.NoError(t, leave(heir))
		require.Equal(t, []organizations.Seat{{UserID: member.ID, Status: organizations.Plain}, {UserID: admin.ID, Status: organizations.Creator}},
			coretest.Must(d.Organizations.Organization(d.Ctx, member, id))(t).Members)
		require.NoError(t, leave(admin))
		require.NoError(t, leave(member))
		left, err := d.Organizations.Organization(d.Ctx, member, id)
		if cents == 0 {
			coretest.Refused(t, fault.NotFound, err)
		} else {
			require.Equal(t, []organizations.Seat{}, left.Members, name)
			coretest.Must(d.Ledger.Record(d.Ctx, d.Admin, ledger.Payout, ledger.NewTransfer{OrganizationID: id, Amount: cents}))(t)
		}
		d.RequireSound()
	}
}
