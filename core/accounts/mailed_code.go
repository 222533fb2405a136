package accounts

import (
	"time"

	"laurel/core/fault"
	"laurel/core/internal/events"
	"laurel/core/internal/records"
	"laurel/core/scalar"
	"laurel/ports"
)

// The wording of each mail states its lifetime.
var mailedLifetimes = map[*events.Kind]time.Duration{invited: invitationLifetime, resetAsked: 2 * time.Hour, confirmationAsked: 2 * records.Day}

// mailedCode is a code that went by mail, under an id derived from its digest. It
// stands beside the office's code, which a stranger's request must not replace.
type mailedCode struct {
	ID       int64  `json:"id"`
	Digest   string `json:"digest"`
	UserID   int64  `json:"user_id"`
	MailID   int64  `json:"mail_id"`
	Kind     string `json:"kind"`
	Address  string `json:"address"`
	IssuerID int64  `json:"issuer_id,omitempty"`
	Epoch    int64  `json:"epoch,omitempty"`

	ExpiresAt scalar.Time `json:"expires_at"`
}

var mailedCodes = &records.Collection[mailedCode]{
	Name:      "mailed_codes",
	Noun:      fault.Text{EN: "code", ZH: "激活码"},
	ID:        func(c *mailedCode) *int64 { return &c.ID },
	Indexes:   []ports.Index{records.Index("user_id")},
	Unaudited: true,
	Expires:   true,
}

// CodeToMail makes the code of a secret event as its mail is about to go, so that
// nothing but a digest is ever stored. It returns "" if no code is due any more.
//
// The code replaces those of earlier mails of its kind, but not one from an
// earlier attempt at the same mail: that may be the copy that arrived.
func CodeToMail(tx *records.Tx, mailID, userID int64, kind *events.Kind, facts events.Facts) (string, error) {
	u, found, err := users.Lookup(tx, userID)
	if err != nil || !found || u.Email != facts.Address || (kind == invited && u.PasswordHash != "") {
		return "", err
	}
	earlier, err := mailedCodes.All(tx, ports.Equal("user_id", userID), ports.Equal("kind", kind.Code))
	if err != nil {
		return "", err
	}
	for _, old := range earlier {
		if old.MailID == mailID {
			continue
		}
		if err := mailedCodes.Delete(tx, old.ID); err != nil {
			return "", err
		}
	}
	text := newCodeText()
	stored := mailedCode{
		Digest: codeDigest(text), UserID: userID, MailID: mailID, Kind: kind.Code, Address: u.Email,
		IssuerID: facts.ID, Epoch: u.Epoch, ExpiresAt: tx.Now.Add(mailedLifetimes[kind]),
	}
	stored.ID, _ = records.Digest(stored.Digest)
	return text, mailedCodes.Insert(tx, &stored)
}

// findMailedCode returns a code that is alive, and whose user still has the
// address that it went to.
func findMailedCode(tx *records.Tx, text string) (mailedCode, bool, error) {
	digest := codeDigest(text)
	id, _ := records.Digest(digest)
	stored, _, err := mailedCodes.Lookup(tx, id)
	if err != nil || stored.Digest != digest || stored.ExpiresAt <= tx.Now {
		return mailedCode{}, false, err
	}
	u, _, err := users.Lookup(tx, stored.UserID)
	return stored, err == nil && u.Email == stored.Address, err
}

// findCode returns the code for a password that the text is, printed or mailed.
func findCode(tx *records.Tx, text string) (code, bool, error) {
	printed, found, err := codes.First(tx, ports.Equal("digest", codeDigest(text)))
	if err != nil || found {
		return printed, found, err
	}
	mailed, found, err := findMailedCode(tx, text)
	if err != nil || !found || mailed.Kind == confirmationAsked.Code {
		return code{}, false, err
	}
	// A promotion since the mail went may have ended the trust in its address.
	u, err := users.Get(tx, mailed.UserID)
	if err != nil {
		return code{}, false, err
	}
	trusted, err := trustedAddresses(tx, u)
	return code{ID: u.ID, IssuerID: mailed.IssuerID, Epoch: mailed.Epoch, ExpiresAt: mailed.ExpiresAt}, trusted[u.ID], err
}

// voidMailedCodes is for users to whom the office issues a new code.
func voidMailedCodes(tx *records.Tx, userIDs []int64) error {
	return mailedCodes.DeleteWhere(tx, ports.In("user_id", userIDs), ports.In("kind", []string{invited.Code, resetAsked.Code}))
}
