package accounts

import (
	"context"
	"crypto/rand"
	"strings"
	"time"

	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/internal/check"
	"laurel/core/internal/records"
	"laurel/core/scalar"
	"laurel/ports"
)

const (
	resetLifetime      = 2 * records.Day
	invitationLifetime = 30 * records.Day
)

// Code lets its bearer set one user's password, once. It is shown only when issued.
type Code struct {
	Code      string      `json:"code" example:"K7PD-2MXW-Q4TA-ZB3N"`
	UserID    int64       `json:"user_id"`
	StudentID string      `json:"student_id" example:"2016011067"`
	Name      string      `json:"name" example:"张三"`
	Class     string      `json:"class,omitempty" example:"无66"`
	ExpiresAt scalar.Time `json:"expires_at"`
	Mailed    bool        `json:"mailed,omitempty" example:"-" doc:"The user is also mailed a link, so the code need not be handed out."`
}

// Path is that of the page on which the code is used.
func (c Code) Path() string { return "/activate?code=" + c.Code }

// code is stored under its user's id, so a new one replaces the last.
type code struct {
	ID        int64       `json:"id"`
	Digest    string      `json:"digest"`
	IssuerID  int64       `json:"issuer_id,omitempty"`
	Epoch     int64       `json:"epoch,omitempty"`
	ExpiresAt scalar.Time `json:"expires_at"`
}

var codes = &records.Collection[code]{
	Name:    "codes",
	Noun:    fault.Text{EN: "code", ZH: "激活码"},
	ID:      func(c *code) *int64 { return &c.ID },
	Indexes: []ports.Index{records.Unique("digest")},
	Secrets: []string{"digest"},
	Expires: true,
}

func codeDigest(text string) string {
	_, digest := records.Digest(check.PlainCode(text))
	return digest
}

func newCodeText() string {
	letters := rand.Text() // 16 of them are 80 bits: too many to guess, even from the digest
	return strings.Join([]string{letters[:4], letters[4:8], letters[8:12], letters[12:16]}, "-")
}

// issueCodes gives each user a code, which replaces all that they had.
func issueCodes(tx *records.Tx, issuer access.Actor, lifetime time.Duration, people ...user) ([]Code, error) {
	ids := records.IDs(people, func(u user) int64 { return u.ID })
	if _, err := codes.ByID(tx, ids); err != nil {
		return nil, err
	}
	issued := make([]Code, len(people))
	for i, u := range people {
		issued[i] = Code{Code: newCodeText(), UserID: u.ID, StudentID: u.StudentID, Name: u.Name, Class: u.Class, ExpiresAt: tx.Now.Add(lifetime)}
		stored := code{ID: u.ID, Digest: codeDigest(issued[i].Code), IssuerID: issuer.ID, Epoch: u.Epoch, ExpiresAt: issued[i].ExpiresAt}
		if err := codes.Save(tx, &stored); err != nil {
			return nil, err
		}
	}
	return issued, voidMailedCodes(tx, ids)
}

// ResetPassword issues a code for one user. Their password works until it is used.
func (s *Service) ResetPassword(ctx context.Context, actor access.Actor, id int64) (issued Code, err error) {
	if err := s.env.Guard.Require(actor, ResetPassword); err != nil {
		return Code{}, err
	}
	err = s.env.DB.Run(ctx, actor, func(tx *records.Tx) error {
		u, _, err := loadManaged(tx, actor, id)
		if err != nil {
			return err
		}
		one, err := issueCodes(tx, actor, resetLifetime, u)
		if err == nil {
			issued = one[0]
		}
		return err
	})
	return issued, err
}
