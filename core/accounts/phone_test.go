package accounts_test

import (
	"net/netip"
	"testing"

	"github.com/stretchr/testify/require"

	"laurel/core"
	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/internal/coretest"
)

func TestPhoneNumberWorksWherePhoneDoes(t *testing.T) {
	t.Parallel()
	d, from := coretest.New(t, func(_ *core.Ports, o *core.Options) { o.OpenRegistration = true }), netip.IPv6Loopback()
	registration := accounts.Registration{Name: "Ann", Phone: "13900000000", PhoneNumber: "13123456789", Password: coretest.Password}
	coretest.Blames(t, fault.Invalid, coretest.Err(d.Accounts.Register(d.Ctx, registration, from)), "phone_number")
	registration.Phone = ""
	guest := coretest.Must(d.Accounts.Register(d.Ctx, registration, from))(t).UserID
	for _, credentials := range []accounts.Credentials{{PhoneNumber: "131 2345 6789"}, {Phone: "13123456789"}, {Phone: "+8613123456789", PhoneNumber: "13123456789"}} {
		credentials.Password = coretest.Password
		require.Equal(t, guest, coretest.Must(d.Accounts.SignIn(d.Ctx, credentials, from))(t).UserID)
	}
}
