package smtp

import (
	"context"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"io"
	"log"
	"net"
	"net/http/httptest"
	"net/mail"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/emersion/go-sasl"
	server "github.com/emersion/go-smtp"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"laurel/internal/testmail"
	"laurel/ports"
)

// postOffice is a mail server that refuses by the address's local part.
type postOffice struct {
	mu         sync.Mutex
	recipients []string
	received   [][]byte
	encrypted  bool
}

type session struct {
	*postOffice
	conn *server.Conn
	to   string
}

func (p *postOffice) NewSession(conn *server.Conn) (server.Session, error) {
	return &session{postOffice: p, conn: conn}, nil
}

func (*session) Reset()                   {}
func (*session) Logout() error            { return nil }
func (*session) AuthMechanisms() []string { return []string{sasl.Plain} }

func (*session) Auth(string) (sasl.Server, error) {
	return sasl.NewPlainServer(func(_, user, password string) error {
		if user != "awards@example.edu" || password != "p@ss/word" {
			return server.ErrAuthFailed
		}
		return nil
	}), nil
}

func (*session) Mail(from string, _ *server.MailOptions) error {
	if from != testmail.From {
		return &server.SMTPError{Code: 553, Message: "not your address"}
	}
	return nil
}

func (s *session) Rcpt(to string, _ *server.RcptOptions) error {
	s.to, _, _ = strings.Cut(to, "@")
	if code := map[string]int{"unknown": 550, "full": 452, "closing": 421}[s.to]; code != 0 {
		return &server.SMTPError{Code: code, Message: s.to}
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.recipients = append(s.recipients, to)
	return nil
}

func (s *session) Data(r io.Reader) error {
	raw, err := io.ReadAll(r)
	switch s.to {
	case "spam":
		return &server.SMTPError{Code: 554, Message: "spam"}
	case "dropped":
		return s.conn.Conn().Close()
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.received = append(s.received, raw)
	_, s.encrypted = s.conn.TLSConnectionState()
	return err
}

// serve starts a server that speaks "plain", "starttls" or "tls", and returns a
// mailer that trusts it and treats it as one on another machine.
func serve(t *testing.T, encryption, account string) (*postOffice, *Mailer) {
	certified := httptest.NewTLSServer(nil)
	certified.Close()
	config := &tls.Config{Certificates: certified.TLS.Certificates}
	listener, err := new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0")
	require.NoError(t, err)

	office, scheme := new(postOffice), "smtp://"
	s := server.NewServer(office)
	s.AllowInsecureAuth, s.ErrorLog = true, log.New(io.Discard, "", 0)
	switch encryption {
	case "starttls":
		s.TLSConfig = config
	case "tls":
		listener, scheme = tls.NewListener(listener, config), "smtps://"
	}
	go s.Serve(listener) //nolint:errcheck // it ends when it is closed
	t.Cleanup(func() { _ = s.Close() })

	address, err := ParseAddress(scheme + account + listener.Addr().String())
	require.NoError(t, err)
	address.loopback = false
	mailer := New(address, mail.Address{Name: "评奖办公室", Address: testmail.From})
	mailer.roots = x509.NewCertPool()
	mailer.roots.AddCert(certified.Certificate())
	return office, mailer
}

const account = "awards%40example.edu:p%40ss%2Fword@"

func letter(to string) ports.Mail {
	return ports.Mail{ID: "ABC123", To: to, ToName: "张三", Subject: "您获得了国家奖学金", Text: "祝贺\n.\n再见", HTML: "<p>祝贺</p>", Date: time.Now()}
}

func connect(t *testing.T, mailer *Mailer) ports.MailConnection {
	connection, err := mailer.Connect(t.Context())
	require.NoError(t, err)
	t.Cleanup(func() { _ = connection.Close() })
	return connection
}

func requireFails(t *testing.T, stage Stage, err error) {
	t.Helper()
	failure, ok := errors.AsType[*Failure](err)
	require.True(t, ok, "%v", err)
	require.Equal(t, stage, failure.Stage, "%v", err)
	require.NotContains(t, err.Error(), "p@ss")
}

func TestMailArrivesEncryptedAndWhole(t *testing.T) {
	for _, encryption := range []string{"starttls", "tls"} {
		office, mailer := serve(t, encryption, account)
		require.NoError(t, mailer.Check(t.Context()))
		require.Empty(t, office.recipients, "a check sends nothing")
		require.NoError(t, connect(t, mailer).Send(letter("zhang@example.edu")))

		got := testmail.Parse(t, office.received[0])
		assert.True(t, office.encrypted)
		assert.Contains(t, string(office.received[0]), "\r\nSubject: =?")
		assert.Equal(t, mail.Address{Name: "张三", Address: "zhang@example.edu"}, got.To)
		assert.Equal(t, []string{"<ABC123@example.edu>", "您获得了国家奖学金", "祝贺\n.\n再见", "<p>祝贺</p>"}, []string{got.ID, got.Subject, got.Text, got.HTML})
	}
}

func TestOnlyAServerOnThisMachineMayGoWithoutEncryption(t *testing.T) {
	for _, encryption := range []string{"plain", "starttls", "tls"} {
		_, mailer := serve(t, encryption, account)
		mailer.roots = x509.NewCertPool()
		requireFails(t, Encrypting, mailer.Check(t.Context()))
		if mailer.server.loopback = true; encryption == "tls" {
			requireFails(t, Encrypting, mailer.Check(t.Context()))
		} else {
			require.NoError(t, mailer.Check(t.Context()))
		}
	}
}

func TestTroubleWithTheSettingsIsNoRefusalOfAMail(t *testing.T) {
	_, mailer := serve(t, "tls", "awards%40example.edu:p%40ss@")
	requireFails(t, SigningIn, mailer.Check(t.Context()))
	require.NotErrorIs(t, mailer.Check(t.Context()), ports.ErrUnavailable)
	stopped, err := ParseAddress("smtp://" + testmail.Stopped(t).Address)
	require.NoError(t, err)
	require.ErrorIs(t, New(stopped, mailer.from).Check(t.Context()), ports.ErrUnavailable)

	_, mailer = serve(t, "tls", account)
	mailer.from.Address = "rector@example.edu"
	requireFails(t, NamingSender, mailer.Check(t.Context()))
	requireFails(t, NamingSender, connect(t, mailer).Send(letter("zhang@example.edu")))

	// A server that expects TLS at once never greets.
	mailer.server.implicitTLS = false
	ctx, cancel := context.WithTimeout(t.Context(), time.Second)
	defer cancel()
	requireFails(t, Greeting, mailer.Check(ctx))
}

func TestARefusalConcernsOneMail(t *testing.T) {
	office, mailer := serve(t, "starttls", "")
	connection := connect(t, mailer)
	for to, permanent := range map[string]bool{
		"unknown@example.edu": true, "spam@example.edu": true, "full@example.edu": false,
		"张三@example.edu": true, "a@example.edu>\r\nRCPT TO:<b@example.edu": true,
	} {
		refusal, ok := errors.AsType[*ports.MailRefusal](connection.Send(letter(to)))
		require.True(t, ok, to)
		assert.Equal(t, permanent, refusal.Permanent, to)
		require.NoError(t, connection.Send(letter("zhang@example.edu")), "after %s", to)
	}
	assert.Len(t, office.received, 5)

	for _, to := range []string{"closing@example.edu", "dropped@example.edu"} {
		err := connect(t, mailer).Send(letter(to))
		require.Error(t, err)
		assert.NotErrorAs(t, err, new(*ports.MailRefusal), to)
	}
}

func TestNamesStayText(t *testing.T) {
	office, mailer := serve(t, "starttls", "")
	connection := connect(t, mailer)
	for i, name := range []string{"Ann\r\nBcc: b@example.edu", `"Ann" <b@example.edu>, Bo`, "张\n\n三 <b@example.edu>;", strings.Repeat("奖", 200), strings.Repeat("x", 200)} {
		m := letter("zhang@example.edu")
		m.ToName, m.Subject = name, name
		require.NoError(t, connection.Send(m))
		got := testmail.Parse(t, office.received[i])
		assert.Equal(t, mail.Address{Name: oneLine(name), Address: m.To}, got.To)
		assert.Equal(t, oneLine(name), got.Subject)
		assert.Empty(t, got.Header.Get("Bcc"))
	}
	assert.NotContains(t, office.recipients, "b@example.edu")
}

func TestParseAddress(t *testing.T) {
	for text, want := range map[string]Address{
		"smtps://u:p@mail.example.edu":               {host: "mail.example.edu", port: "465", user: "u", password: "p", implicitTLS: true},
		"smtp://a@example.edu:p@ss@mail.example.edu": {host: "mail.example.edu", port: "587", user: "a@example.edu", password: "p@ss"},
		"smtp://localhost:25/":                       {host: "localhost", port: "25", loopback: true},
		"smtp://[::1]:25":                            {host: "::1", port: "25", loopback: true},
		"smtp://localhost.example.edu":               {host: "localhost.example.edu", port: "587"},
	} {
		got, err := ParseAddress(text)
		require.NoError(t, err, text)
		assert.Equal(t, want, got)
	}
	for _, text := range []string{"mail.example.edu:465", "https://u:secret@h", "smtp://u:secret#1@h", "smtp://u:1/secret@h", "smtp://secret@h", "smtp://u:secret@h:99999", "smtp://"} {
		_, err := ParseAddress(text)
		require.Error(t, err, text)
		assert.NotContains(t, err.Error(), "secret")
	}
}
