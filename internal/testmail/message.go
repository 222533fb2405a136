// Package testmail gives a test a real mail server, and reads what arrives at it.
package testmail

import (
	"bytes"
	"io"
	"mime"
	"mime/multipart"
	"net/mail"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// Message is a mail as its reader's program would decode it.
type Message struct {
	Header      mail.Header
	To          mail.Address
	ID, Subject string
	Text, HTML  string
}

// Parse reads a mail that has a plain and an HTML part.
func Parse(t testing.TB, raw []byte) Message {
	t.Helper()
	parsed, err := mail.ReadMessage(bytes.NewReader(raw))
	require.NoError(t, err)
	to, err := mail.ParseAddress(parsed.Header.Get("To"))
	require.NoError(t, err)
	m := Message{Header: parsed.Header, To: *to, ID: parsed.Header.Get("Message-ID")}
	m.Subject, err = new(mime.WordDecoder).DecodeHeader(parsed.Header.Get("Subject"))
	require.NoError(t, err)

	mediaType, parameters, err := mime.ParseMediaType(parsed.Header.Get("Content-Type"))
	require.NoError(t, err)
	require.Equal(t, "multipart/alternative", mediaType)
	parts := multipart.NewReader(parsed.Body, parameters["boundary"])
	next := func(wanted string) string {
		part, err := parts.NextPart()
		require.NoError(t, err)
		require.Contains(t, part.Header.Get("Content-Type"), wanted)
		body, err := io.ReadAll(part)
		require.NoError(t, err)
		return strings.ReplaceAll(string(body), "\r\n", "\n")
	}
	m.Text = next("text/plain")
	m.HTML = next("text/html")
	return m
}

var link = regexp.MustCompile(`https?://\S+`)

// Link returns the first link in the plain text.
func (m Message) Link() string { return link.FindString(m.Text) }
