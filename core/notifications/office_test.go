package notifications_test

import (
	"context"
	"fmt"
	"slices"
	"sync"
	"testing"

	"github.com/stretchr/testify/require"

	"laurel/core"
	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/forms"
	"laurel/core/internal/coretest"
	"laurel/core/listing"
	"laurel/core/notifications"
	"laurel/core/scholarships"
	"laurel/ports"
)

const site = "https://laurel.example.edu"

// mailer keeps what it is sent, and fails as it is told to. The SMTP adapter has
// its own tests.
type mailer struct {
	mu       sync.Mutex
	down     error
	connects int
	// answer, if set, gives the outcome of each attempt.
	answer          func(ports.Mail) error
	attempts, taken []ports.Mail
}

func (m *mailer) Connect(context.Context) (ports.MailConnection, error) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.connects++
	return m, m.down
}

func (m *mailer) Send(mail ports.Mail) (err error) {
	if m.answer != nil {
		err = m.answer(mail)
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.attempts = append(m.attempts, mail); err == nil {
		m.taken = append(m.taken, mail)
	}
	return err
}

func (*mailer) Close() error { return nil }

// office is a department with a mail server.
type office struct {
	*coretest.Department
	t      *testing.T
	mailer *mailer
	send   func(context.Context) error
	thanks forms.Form
}

func newOffice(t *testing.T, changes ...coretest.Option) *office {
	t.Parallel()
	o := &office{t: t, mailer: new(mailer)}
	o.Department = coretest.New(t, slices.Insert(changes, 0, func(p *core.Ports, options *core.Options) {
		p.Mailer, options.Mail.PublicURL = o.mailer, site
	})...)
	o.send, o.thanks = o.Notifications.Sender(), o.Form(forms.Thanks)
	return o
}

// reader creates a student who reads English at an address that the office gave.
func (o *office) reader(changes ...func(*accounts.UserInput)) access.Actor {
	return o.Student(slices.Insert(changes, 0, func(u *accounts.UserInput) {
		u.Email, u.Language = u.StudentID+"@example.edu", fault.English
	})...)
}

func (o *office) user(who access.Actor) accounts.User {
	return coretest.Must(o.Accounts.User(o.Ctx, o.Admin, who.ID))(o.t)
}

func (o *office) edit(by, who access.Actor, change func(*accounts.UserInput)) {
	coretest.Must(o.Accounts.UpdateUser(o.Ctx, by, who.ID, change))(o.t)
}

// award gives a new scholarship to each of the winners.
func (o *office) award(winners ...access.Actor) scholarships.Scholarship {
	fund := o.Scholarship(o.thanks)
	o.allocate(o.Ctx, fund, winners...)
	return fund
}

func (o *office) allocate(ctx context.Context, fund scholarships.Scholarship, winners ...access.Actor) {
	for _, winner := range winners {
		coretest.Must(o.Scholarships.Allocate(ctx, o.Admin, winner.ID, scholarships.Allocation{ScholarshipID: fund.ID}))(o.t)
	}
}

// deliver runs the mail chore once, and returns the mail that went.
func (o *office) deliver() []ports.Mail {
	o.t.Helper()
	before := len(o.mailer.taken)
	require.NoError(o.t, o.send(o.Ctx))
	return o.mailer.taken[before:]
}

func (o *office) deliverOne() ports.Mail {
	o.t.Helper()
	sent := o.deliver()
	require.Len(o.t, sent, 1)
	return sent[0]
}

func (o *office) inbox(who access.Actor) []notifications.Notification {
	return coretest.Must(o.Notifications.Notifications(o.Ctx, who, who.ID, fault.English, listing.Query{}))(o.t).Items
}

// kinds lists what a user has been told, the oldest first.
func (o *office) kinds(who access.Actor) []string {
	var kinds []string
	for _, n := range slices.Backward(o.inbox(who)) {
		kinds = append(kinds, n.Kind)
	}
	return kinds
}

func (o *office) outbox() []notifications.Mail {
	return coretest.Must(o.Notifications.Outbox(o.Ctx, o.Admin, fault.English, listing.Query{}))(o.t).Items
}

func refusal(code int) error {
	return &ports.MailRefusal{Permanent: code >= 500, Reply: fmt.Sprint(code, " no")}
}
