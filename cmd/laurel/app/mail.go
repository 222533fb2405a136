package app

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net"
	"net/mail"
	"net/netip"
	"os"

	"laurel/adapters/smtp"
	"laurel/core/notifications"
	"laurel/ports"
)

// mailSettings say whether and how mail is sent.
type mailSettings struct {
	server *smtp.Address
	from   *mail.Address
	rate   int
	// fromGiven is set for a sender that is right or wrong.
	fromGiven bool
}

func (s *mailSettings) table() []setting {
	return []setting{
		{name: "SMTP_URL", unset: "nothing is mailed", secret: true, help: "smtps://USER:PASSWORD@HOST:465, or smtp://…:587 for STARTTLS", read: s.readServer},
		{name: "MAIL_FROM", help: "sender of mail, such as Awards Office <awards@example.edu>", read: s.readFrom, verify: s.verifyFrom},
		{name: "MAIL_RATE", fallback: "600", help: "most mails a minute, from all instances together", read: integer(&s.rate, 1, 60_000)},
	}
}

func (s *mailSettings) readServer(value string) error {
	address, err := smtp.ParseAddress(value)
	s.server = &address
	return err
}

func (s *mailSettings) readFrom(value string) (err error) {
	s.fromGiven = true
	if s.from, err = mail.ParseAddress(value); err != nil {
		return fmt.Errorf("%q is not an address, such as awards@example.edu or Awards Office <awards@example.edu>", value)
	}
	return nil
}

func (s *mailSettings) verifyFrom() error {
	if s.server != nil && !s.fromGiven {
		return errors.New("is needed with LAUREL_SMTP_URL")
	}
	return nil
}

func (s *mailSettings) mailer() ports.Mailer {
	if s.server == nil {
		return nil
	}
	return smtp.New(*s.server, *s.from)
}

func (in *invocation) mailOptions() notifications.Options {
	return notifications.Options{PublicURL: in.linkBase(), Rate: in.mail.rate}
}

// linkBase is where links in mail lead. It never comes from a request, whose
// sender could then have a reset link lead to their own site.
func (in *invocation) linkBase() string {
	host, port, _ := net.SplitHostPort(in.listen) // it has been checked
	if address, _ := netip.ParseAddr(host); host == "" || address.IsUnspecified() {
		host, _ = os.Hostname()
	}
	return cmp.Or(in.publicURL, "http://"+net.JoinHostPort(host, port))
}

var mailRemedies = map[smtp.Stage]string{
	smtp.Reaching:     "Correct the host and the port in LAUREL_SMTP_URL, start the server, or open the firewall to it.",
	smtp.Greeting:     "Check that the port is a mail server's, and that it takes mail from this machine. Port 465 needs smtps://.",
	smtp.Encrypting:   "Use smtps:// for port 465 and smtp:// for 587, and the host name that is on the certificate. If the campus signs its own, name its authority's file in SSL_CERT_FILE.",
	smtp.SigningIn:    "Correct the user and the password in LAUREL_SMTP_URL. Many providers want a password made for programs (授权码), not the mailbox's own.",
	smtp.NamingSender: "Set LAUREL_MAIL_FROM to an address that the account may send from, and put the account in LAUREL_SMTP_URL.",
}

func (c *checkup) checkMail(ctx context.Context) {
	if c.mail.server == nil {
		c.note("mail: none is sent, and people have only their inbox; LAUREL_SMTP_URL names a mail server")
		return
	}
	err := smtp.New(*c.mail.server, *c.mail.from).Check(ctx)
	if failure, ok := errors.AsType[*smtp.Failure](err); ok {
		c.fail("mail", fmt.Errorf("SMTP server %s: %w", c.mail.server, err), mailRemedies[failure.Stage])
		return
	}
	c.pass(fmt.Sprintf("mail: SMTP server %s takes mail from %s", c.mail.server, c.mail.from.Address))
	if c.publicURL == "" {
		c.note(fmt.Sprintf("mail: its links lead to %s; set LAUREL_PUBLIC_URL if people reach Laurel elsewhere", c.linkBase()))
	}
}
