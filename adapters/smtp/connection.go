package smtp

import (
	"bytes"
	"errors"
	"fmt"
	"net"
	"net/mail"
	"net/textproto"
	"strings"
	"time"
	"unicode"

	mime "github.com/wneessen/go-mail"
	protocol "github.com/wneessen/go-mail/smtp"

	"laurel/ports"
)

// The replies that are about the connection, whichever command they answer.
const (
	closing     = 421
	needsSignIn = 530
)

type connection struct {
	from    mail.Address
	socket  net.Conn
	client  *protocol.Client
	unwatch func() bool
	// unfinished is set while the server holds part of a mail that it refused.
	unfinished bool
}

// Send implements ports.MailConnection.
func (c *connection) Send(m ports.Mail) error {
	international, _ := c.client.Extension("SMTPUTF8")
	if to, err := mail.ParseAddress(m.To); err != nil || to.Address != m.To || (!international && !isASCII(m.To)) {
		return &ports.MailRefusal{Permanent: true, Reply: "the server cannot take this address"}
	}
	message, err := c.encode(m)
	if err != nil {
		return &ports.MailRefusal{Permanent: true, Reply: err.Error()}
	}
	if err := c.socket.SetDeadline(time.Now().Add(sendTimeout)); err != nil {
		return err
	}
	if c.unfinished {
		if err := c.client.Reset(); err != nil {
			return err
		}
	}
	c.client.SkipSMTPUTF8(isASCII(m.To + c.from.Address))
	// A sender who is refused is refused for every mail, so none is given up for it.
	if err := c.nameSender(); err != nil {
		return err
	}
	err = c.deliver(m.To, message)
	c.unfinished = err != nil
	if reply, ok := errors.AsType[*textproto.Error](err); ok && reply.Code != closing && reply.Code != needsSignIn {
		return &ports.MailRefusal{Permanent: reply.Code >= 500, Reply: fmt.Sprintf("%d %s", reply.Code, reply.Msg)}
	}
	return err
}

func (c *connection) nameSender() error {
	if err := c.client.Mail(bare(c.from.Address)); err != nil {
		return &Failure{Stage: NamingSender, Err: err}
	}
	return nil
}

func (c *connection) deliver(to string, message []byte) error {
	if err := c.client.Rcpt(bare(to)); err != nil {
		return err
	}
	data, err := c.client.Data()
	if err != nil {
		return err
	}
	if _, err := data.Write(message); err != nil {
		return err
	}
	return data.Close()
}

func (c *connection) encode(m ports.Mail) ([]byte, error) {
	message := mime.NewMsg(mime.WithNoDefaultUserAgent())
	message.FromMailAddress(&c.from)
	message.ToMailAddress(&mail.Address{Name: oneLine(m.ToName), Address: m.To})
	message.Subject(oneLine(m.Subject))
	message.SetDateWithValue(m.Date)
	message.SetMessageIDWithValue(m.ID + c.from.Address[strings.LastIndex(c.from.Address, "@"):])
	message.SetGenHeader("Auto-Submitted", "auto-generated") // no out-of-office replies
	message.SetBodyString(mime.TypeTextPlain, m.Text)
	message.AddAlternativeString(mime.TypeTextHTML, m.HTML)
	var encoded bytes.Buffer
	_, err := message.WriteTo(&encoded)
	// The library folds before a long first word, which some readers show as a leading space.
	return bytes.Replace(encoded.Bytes(), []byte("\r\nSubject:\r\n "), []byte("\r\nSubject: "), 1), err
}

// Close implements ports.MailConnection.
func (c *connection) Close() error {
	if c.socket.SetDeadline(time.Now().Add(quitTimeout)) == nil && c.client.Quit() == nil {
		c.unwatch()
		return nil
	}
	return c.drop()
}

func (c *connection) drop() error {
	c.unwatch()
	return c.socket.Close()
}

// bare writes an address as the envelope takes it.
func bare(address string) string { return (&mail.Address{Address: address}).String() }

// oneLine is text for a header. Encoded line breaks would be harmless here, but
// not in every program that decodes them.
func oneLine(text string) string {
	return strings.Join(strings.FieldsFunc(text, func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) }), " ")
}

func isASCII(text string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool { return r > unicode.MaxASCII })
}
