package notifications_test

import (
	"errors"
	"fmt"
	"net/netip"
	"regexp"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"laurel/core"
	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/internal/coretest"
	"laurel/ports"
)

var (
	campus    = netip.MustParseAddr("192.0.2.1")
	codeInURL = regexp.MustCompile(`\?(?:code|token)=(\S+)`)
)

func (o *office) forget(who access.Actor) {
	require.NoError(o.t, o.Accounts.AskForPassword(o.Ctx, accounts.ForgottenPassword{StudentID: o.user(who).StudentID}, campus))
}

func codeIn(m ports.Mail) string { return codeInURL.FindStringSubmatch(m.Text)[1] }

func (o *office) activate(m ports.Mail) error { return o.use(codeIn(m)) }

func (o *office) use(code string) error {
	return coretest.Err(o.Accounts.Activate(o.Ctx, accounts.Activation{Code: code, Password: coretest.Password}))
}

func (o *office) confirm(who access.Actor, m ports.Mail) error {
	return coretest.Err(o.Accounts.ConfirmEmail(o.Ctx, who, who.ID, accounts.EmailConfirmation{Token: codeIn(m)}))
}

func TestAForgottenPasswordGoesFirstAndLeavesNoCodeBehind(t *testing.T) {
	o := newOffice(t)
	student := o.reader()
	o.award(o.reader(), o.reader())
	require.NoError(t, o.Accounts.AskForPassword(o.Ctx, accounts.ForgottenPassword{Email: " " + o.user(student).Email}, campus))
	o.mailer.answer = func(m ports.Mail) error { return &ports.MailRefusal{Reply: "451 looks like spam: " + m.Text[150:]} }
	o.deliver()
	o.mailer.answer = nil
	reset := o.mailer.attempts[0]
	assert.Contains(t, reset.Text, site+"/activate?code=")
	assert.Empty(t, o.inbox(student))
	assert.Contains(t, o.outbox()[0].Error, "/activate?code=…")
	coretest.Must(o.Ports.Store.Snapshot(o.Ctx, func(collection string, doc ports.Document) error {
		assert.NotContains(t, string(doc.Body), codeIn(reset), collection)
		return nil
	}))(t)

	require.NoError(t, o.activate(reset))
	coretest.Refused(t, fault.Invalid, o.activate(reset))
}

func TestAMailedCodeEnds(t *testing.T) {
	for name, end := range map[string]func(*office, access.Actor){
		"after two hours":       func(o *office, _ access.Actor) { o.Clock.Advance(2 * time.Hour) },
		"with the next request": func(o *office, who access.Actor) { o.forget(who); o.deliverOne() },
		"with the office's": func(o *office, who access.Actor) {
			coretest.Must(o.Accounts.ResetPassword(o.Ctx, o.Admin, who.ID))(o.t)
		},
		"with its address": func(o *office, who access.Actor) {
			o.edit(o.Admin, who, func(u *accounts.UserInput) { u.Email = "new@example.edu" })
		},
		"with the account": func(o *office, who access.Actor) {
			o.edit(o.Admin, who, func(u *accounts.UserInput) { u.Permissions = nil })
		},
	} {
		t.Run(name, func(t *testing.T) {
			o := newOffice(t)
			student := o.reader()
			o.forget(student)
			reset := o.deliverOne()
			end(o, student)
			coretest.Refused(t, fault.Invalid, o.activate(reset))
		})
	}
}

func TestAStrangersRequestVoidsNoSlip(t *testing.T) {
	o := newOffice(t)
	student := o.reader()
	slip := coretest.Must(o.Accounts.ResetPassword(o.Ctx, o.Admin, student.ID))(t)
	o.forget(student)
	o.deliverOne()
	require.NoError(t, o.use(slip.Code))
}

func TestRequestsAreLimitedByAccountAndByAddress(t *testing.T) {
	o := newOffice(t)
	ask := func(n int, studentID func(int) string, from func(int) netip.Addr) {
		var requests sync.WaitGroup
		for i := range n {
			requests.Go(func() {
				assert.NoError(t, o.Accounts.AskForPassword(o.Ctx, accounts.ForgottenPassword{StudentID: studentID(i)}, from(i)))
			})
		}
		requests.Wait()
	}
	victim := o.user(o.reader()).StudentID
	for _, mails := range []int{3, 3, 3, 1, 0} {
		ask(5, func(int) string { return victim }, func(i int) netip.Addr { return netip.AddrFrom4([4]byte{198, 51, 100, byte(i)}) })
		assert.Len(t, o.deliver(), mails)
		o.Clock.Advance(15 * time.Minute)
	}

	ask(100, func(i int) string { return fmt.Sprint("nobody", i) }, func(int) netip.Addr { return campus })
	student := o.reader()
	o.forget(student)
	assert.Empty(t, o.deliver())
	o.Clock.Advance(15 * time.Minute)
	o.forget(student)
	o.deliverOne()
}

func TestATypedAddressGetsNoCodeUntilItsOwnerConfirmsIt(t *testing.T) {
	o := newOffice(t)
	student, stranger := o.reader(), o.reader()
	given := o.user(student).Email
	o.edit(student, student, func(u *accounts.UserInput) { u.Email = "typed@example.org" })
	o.edit(o.Admin, student, func(u *accounts.UserInput) { u.Class = "无41" })
	o.forget(student)
	sent := o.deliver()
	require.Len(t, sent, 2)
	confirmation, warning := sent[0], sent[1]
	assert.Equal(t, []string{"typed@example.org", given}, []string{confirmation.To, warning.To})
	assert.Contains(t, warning.Subject, "was changed")
	assert.False(t, coretest.Must(o.Accounts.EmailStatus(o.Ctx, student, student.ID))(t).Confirmed)

	coretest.Refused(t, fault.Invalid, o.activate(confirmation))
	coretest.Refused(t, fault.Invalid, o.confirm(stranger, confirmation))
	require.NoError(t, o.confirm(student, confirmation))
	o.forget(student)
	reset := o.deliverOne()
	assert.Equal(t, "typed@example.org", reset.To)
	coretest.Refused(t, fault.Invalid, o.confirm(student, reset))

	o.edit(student, student, func(u *accounts.UserInput) { u.Email = "another@example.org" })
	coretest.Refused(t, fault.Invalid, o.confirm(student, confirmation))
	for range 3 {
		require.NoError(t, o.Accounts.AskToConfirmEmail(o.Ctx, student, student.ID))
	}
	coretest.Refused(t, fault.Throttled, o.Accounts.AskToConfirmEmail(o.Ctx, student, student.ID))
}

func TestAGuestsAddressIsOneThatTheyTyped(t *testing.T) {
	o := newOffice(t, func(_ *core.Ports, options *core.Options) { options.OpenRegistration = true })
	coretest.Must(o.Accounts.Register(o.Ctx, accounts.Registration{Name: "Ann", Email: "ann@example.org", Password: coretest.Password}, campus))(t)
	require.NoError(t, o.Accounts.AskForPassword(o.Ctx, accounts.ForgottenPassword{Email: "ann@example.org"}, campus))
	assert.Contains(t, o.deliverOne().Text, "/confirm-email?token=")
}

func TestAnAddressGivenBeforeAPromotionIsNoWayToItsPermissions(t *testing.T) {
	o := newOffice(t)
	secretary, colleague := o.Staff(access.User), o.Staff()
	o.edit(secretary, colleague, func(u *accounts.UserInput) { u.Email = "secretary@example.org" })
	o.forget(colleague)
	early := o.deliverOne()

	o.edit(o.Admin, colleague, func(u *accounts.UserInput) { u.Permissions = append(u.Permissions, access.Finance) })
	o.forget(colleague)
	assert.Empty(t, o.deliver())
	coretest.Refused(t, fault.Invalid, o.activate(early))
}

func TestAChangedPasswordIsToldButAFirstOneIsNot(t *testing.T) {
	o := newOffice(t)
	student := o.reader(func(u *accounts.UserInput) { u.MailOff = true })
	for range 2 {
		require.NoError(t, o.use(coretest.Must(o.Accounts.ResetPassword(o.Ctx, o.Admin, student.ID))(t).Code))
	}
	require.NoError(t, o.Accounts.ChangePassword(o.Ctx, student, student.ID, accounts.PasswordChange{OldPassword: coretest.Password, NewPassword: "another password"}))
	assert.Equal(t, []string{"password_changed", "password_changed"}, o.kinds(student))
	assert.Len(t, o.deliver(), 2)
}

func TestInvitationsGoByClassAndByMail(t *testing.T) {
	o := newOffice(t)
	inClass := func(u *accounts.UserInput) { u.Class = "无41" }
	mailed, quick, typed := o.reader(inClass), o.reader(inClass), o.reader(inClass)
	unreachable := o.Student(inClass)
	o.reader()
	o.edit(typed, typed, func(u *accounts.UserInput) { u.Email = "typed@example.org" })
	o.deliver()
	invite := func() []accounts.Code {
		return coretest.Must(o.Accounts.InviteAll(o.Ctx, o.Admin, accounts.Invitation{Class: " 无41", Mail: true}))(t)
	}

	codes, byMail := invite(), map[int64]bool{}
	for _, code := range codes {
		byMail[code.UserID] = code.Mailed
	}
	assert.Equal(t, map[int64]bool{mailed.ID: true, quick.ID: true, typed.ID: false, unreachable.ID: false}, byMail)
	require.NoError(t, o.use(codes[1].Code))
	first := o.deliverOne()
	assert.Equal(t, o.user(mailed).Email, first.To)

	o.mailer.down = errors.New("connection refused")
	invite()
	o.deliver()
	coretest.Refused(t, fault.Invalid, o.activate(first))
	o.mailer.down = nil
	o.Clock.Advance(time.Minute)
	require.NoError(t, o.activate(o.deliverOne()))

	coretest.Refused(t, fault.Invalid, coretest.Err(o.Accounts.InviteAll(o.Ctx, o.Admin, accounts.Invitation{Mail: true})), "type")
}

func TestWithoutAMailServerNothingIsPromised(t *testing.T) {
	o := newOffice(t, func(p *core.Ports, _ *core.Options) { p.Mailer = nil })
	student := o.reader()
	o.forget(student)
	coretest.Refused(t, fault.Conflict, coretest.Err(o.Accounts.InviteAll(o.Ctx, o.Admin, accounts.Invitation{Class: "无41", Mail: true})), "LAUREL_SMTP_URL")
	coretest.Refused(t, fault.Conflict, o.Accounts.AskToConfirmEmail(o.Ctx, student, student.ID))
	assert.Empty(t, o.outbox())
}
