package ports

import (
	"context"
	"time"
)

// Mailer hands mail to a mail server.
type Mailer interface {
	// Connect returns a connection that is ready for mail. It ends with the context.
	// A server that cannot be reached at all is ErrUnavailable.
	Connect(ctx context.Context) (MailConnection, error)
}

// MailConnection sends one mail at a time, and is not for concurrent use.
type MailConnection interface {
	// Send returns nil once the server has taken the mail. A *MailRefusal concerns
	// this mail alone. After any other error the connection is of no more use, and
	// whether the server has the mail is unknown.
	Send(mail Mail) error
	Close() error
}

// Mail is a message for one person. Its texts are only ever data: nothing in
// them can become a header or a further recipient.
type Mail struct {
	// ID is made of letters and digits, and is the same in each attempt to send
	// the mail. The Message-ID is made from it.
	ID         string
	ToName, To string
	Subject    string
	Text, HTML string
	Date       time.Time
}

// MailRefusal is a server's answer that it does not take one mail.
type MailRefusal struct {
	// Permanent says that trying again would not help.
	Permanent bool
	Reply     string
}

func (e *MailRefusal) Error() string { return e.Reply }
