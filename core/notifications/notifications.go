// Package notifications tells people what has happened: in their inbox, and by
// mail where there is a mail server.
//
// The commit that causes an event also stores its inbox entry and its row in the
// outbox. Both are new documents that refer to no other, so they make no step
// wait for another. A chore then works the outbox off, and no request ever waits
// for the mail server.
package notifications

import (
	"time"

	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/internal/module"
	"laurel/ports"
)

// The actions on notifications and mail.
const (
	ReadInbox access.Action = "notifications.read"
	MarkRead  access.Action = "notifications.update"
	ReadMail  access.Action = "mail.read"
	RetryMail access.Action = "mail.retry"
	// Remind is only the first check: each kind of reminder has its own.
	Remind access.Action = "reminders.create"
)

var errSent = fault.Define(1701, fault.Conflict, "The mail is already sent", "邮件已发送")

// Options say how mail is sent.
type Options struct {
	// PublicURL, without a trailing slash, is where the links in mail lead.
	PublicURL string
	// Rate is the most mails that all instances together send in a minute. With 0
	// there is no limit.
	Rate int
}

// Service keeps the inboxes and the outbox.
type Service struct {
	env     *module.Env
	mailer  ports.Mailer
	clock   ports.Clock
	options Options
}

// New returns the service. With a nil mailer there is only the inbox.
func New(env *module.Env, mailer ports.Mailer, clock ports.Clock, options Options) *Service {
	s := &Service{env: env, mailer: mailer, clock: clock, options: options}
	env.DB.Declare(inbox, outbox, leases, marks)
	env.AddInvariant(outboxHolds)
	env.DB.OnEvents(s.store)
	env.Schedule(module.Chore{Name: "deadlines", Every: time.Minute, Do: s.Watch})
	if env.SendsMail = mailer != nil; env.SendsMail {
		env.Schedule(module.Chore{Name: "mail", Every: time.Second, Do: (&sender{Service: s}).run})
	}
	return s
}

// SendsMail reports whether there is a mail server.
func (s *Service) SendsMail() bool { return s.env.SendsMail }
