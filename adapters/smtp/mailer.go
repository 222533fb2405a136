// Package smtp hands mail to a mail server, encrypted unless that is on this machine.
package smtp

import (
	"context"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"net"
	"net/mail"
	"os"
	"slices"
	"strings"
	"time"

	protocol "github.com/wneessen/go-mail/smtp"

	"laurel/ports"
)

const (
	connectTimeout = 15 * time.Second
	// sendTimeout is long, since a mail whose answer is not awaited goes again.
	sendTimeout = 2 * time.Minute
	quitTimeout = 2 * time.Second
)

// Mailer implements ports.Mailer.
type Mailer struct {
	server Address
	from   mail.Address
	// roots are the machine's if nil.
	roots *x509.CertPool
}

// New returns a Mailer. It connects to nothing yet.
func New(server Address, from mail.Address) *Mailer {
	return &Mailer{server: server, from: from}
}

// Connect implements ports.Mailer. Its error is a *Failure.
func (m *Mailer) Connect(ctx context.Context) (ports.MailConnection, error) {
	c, err := m.connect(ctx)
	if err != nil {
		return nil, err
	}
	return c, nil
}

// Check goes as far as it can without sending a mail. Its error is a *Failure.
func (m *Mailer) Check(ctx context.Context) error {
	c, err := m.connect(ctx)
	if err != nil {
		return err
	}
	defer c.Close()
	return c.nameSender()
}

func (m *Mailer) connect(ctx context.Context) (*connection, error) {
	socket, err := (&net.Dialer{Timeout: connectTimeout}).DialContext(ctx, "tcp", m.server.String())
	if err != nil {
		return nil, &Failure{Stage: Reaching, Err: err}
	}
	c := &connection{from: m.from, socket: socket}
	c.unwatch = context.AfterFunc(ctx, func() { _ = socket.Close() }) // whatever is under way then fails
	if stage, err := m.greet(ctx, c); err != nil {
		_ = c.drop() // the first error says more
		return nil, &Failure{Stage: stage, Err: err}
	}
	return c, nil
}

// greet makes a new connection ready for mail, or says at which stage it failed.
func (m *Mailer) greet(ctx context.Context, c *connection) (_ Stage, err error) {
	if err := c.socket.SetDeadline(time.Now().Add(connectTimeout)); err != nil {
		return Reaching, err
	}
	config, channel := &tls.Config{ServerName: m.server.host, RootCAs: m.roots}, c.socket
	if m.server.implicitTLS {
		encrypted := tls.Client(c.socket, config)
		if err := encrypted.HandshakeContext(ctx); err != nil {
			return Encrypting, err
		}
		channel = encrypted
	}
	if c.client, err = protocol.NewClient(channel, m.server.host); err != nil {
		return Greeting, err
	}
	if err := c.client.Hello(ownName()); err != nil {
		return Greeting, err
	}
	if !m.server.implicitTLS {
		if err := m.startTLS(c.client, config); err != nil {
			return Encrypting, err
		}
	}
	return SigningIn, m.signIn(c.client)
}

func (m *Mailer) startTLS(client *protocol.Client, config *tls.Config) error {
	switch offered, _ := client.Extension("STARTTLS"); {
	case offered:
		// A relay on this machine seldom has a certificate for "localhost".
		config.InsecureSkipVerify = m.server.loopback
		return client.StartTLS(config)
	case m.server.loopback:
		return nil
	}
	return errors.New("the server does not offer STARTTLS")
}

func (m *Mailer) signIn(client *protocol.Client) error {
	s := m.server
	if s.user == "" {
		return nil
	}
	_, offered := client.Extension("AUTH")
	switch ways := strings.Fields(strings.ToUpper(offered)); {
	case slices.Contains(ways, "PLAIN"):
		return client.Auth(protocol.PlainAuth("", s.user, s.password, s.host, s.loopback))
	case slices.Contains(ways, "LOGIN"):
		return client.Auth(protocol.LoginAuth(s.user, s.password, s.host, s.loopback))
	case slices.Contains(ways, "CRAM-MD5"):
		return client.Auth(protocol.CRAMMD5Auth(s.user, s.password))
	}
	return fmt.Errorf("the server takes no password by PLAIN, LOGIN or CRAM-MD5; it offers %q", offered)
}

func ownName() string {
	if name, err := os.Hostname(); err == nil && name != "" {
		return name
	}
	return "localhost"
}
