package notifications

import (
	"context"
	"slices"
	"strings"

	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/internal/check"
	"laurel/core/internal/records"
	"laurel/core/listing"
	"laurel/core/scalar"
	"laurel/ports"
)

// Mail is a row of the outbox as the office sees it: never with a body or a code.
type Mail struct {
	ID        int64       `json:"id"`
	UserID    int64       `json:"user_id"`
	Subject   string      `json:"subject" example:"You have been awarded 国家奖学金" doc:"As the user gets it."`
	Address   string      `json:"address,omitempty" example:"-" doc:"Only for mail about an account, which is tied to one address. Other mail goes to the user's present one."`
	State     MailState   `json:"state"`
	Error     string      `json:"error,omitempty" example:"-" doc:"Why it failed, or why it still waits."`
	Attempts  int         `json:"attempts,omitempty" example:"1"`
	CreatedAt scalar.Time `json:"created_at"`
	SentAt    scalar.Time `json:"sent_at,omitempty"`
}

// MailList says how the outbox can be filtered and sorted.
var MailList = listing.Schema{
	Attributes: slices.Concat(
		listing.Attributes(listing.Integer, "id", "user_id"), listing.Attributes(listing.Time, "created_at", "sent_at"),
		[]listing.Attribute{{Name: "state", OneOf: check.Names[MailState]()}},
	),
	Order: []string{"-id"},
}

// showMail blames a mail's wait on the server's outage, if there is one.
func (s *Service) showMail(m mail, server lease, language fault.Language) Mail {
	if m.State == Waiting && server.Outage != "" {
		m.Obstacle, m.Reply = serverDown, server.Outage
	}
	return Mail{
		ID: m.ID, UserID: m.UserID, Subject: s.subjectOf(m), State: m.State, Attempts: m.Attempts, CreatedAt: m.CreatedAt, SentAt: m.SentAt,
		Address: m.Events[0].Address, Error: strings.TrimSpace(obstacles[m.Obstacle].In(language) + " " + m.Reply),
	}
}

// Outbox lists the mail of all users, the newest first. Errors are in the language.
func (s *Service) Outbox(ctx context.Context, actor access.Actor, language fault.Language, q listing.Query) (listing.Page[Mail], error) {
	if err := s.env.Guard.Require(actor, ReadMail); err != nil {
		return listing.Page[Mail]{}, err
	}
	tx := s.env.DB.View(ctx)
	server, err := loadLease(tx)
	if err != nil {
		return listing.Page[Mail]{}, err
	}
	page, err := outbox.List(tx, MailList, q, ports.Missing("confidential"))
	return listing.Map(page, func(m mail) Mail { return s.showMail(m, server, language) }), err
}

// Mail returns one row of the outbox.
func (s *Service) Mail(ctx context.Context, actor access.Actor, id int64, language fault.Language) (Mail, error) {
	if err := s.env.Guard.Require(actor, ReadMail); err != nil {
		return Mail{}, err
	}
	tx := s.env.DB.View(ctx)
	m, err := loadListed(tx, id)
	if err != nil {
		return Mail{}, err
	}
	server, err := loadLease(tx)
	return s.showMail(m, server, language), err
}

// loadListed returns a mail, unless the outbox does not show it.
func loadListed(tx *records.Tx, id int64) (mail, error) {
	m, err := outbox.Get(tx, id)
	if m.Confidential {
		return mail{}, outbox.NotFound(id)
	}
	return m, err
}

// Retry has a mail that failed, or that waits, tried at once. It goes to the
// address that its user has by then.
func (s *Service) Retry(ctx context.Context, actor access.Actor, id int64) (Mail, error) {
	if err := s.env.Guard.Require(actor, RetryMail); err != nil {
		return Mail{}, err
	}
	return records.Do(ctx, s.env.DB, actor, func(tx *records.Tx) (Mail, error) {
		m, err := loadListed(tx, id)
		if err != nil {
			return Mail{}, err
		}
		if m.State == Sent {
			return Mail{}, errSent.Because("The mail server took it at %s.", "邮件服务器已于 %s 接收。", m.SentAt.Clock(s.env.Zone))
		}
		err = requeue(tx, &m)
		return s.showMail(m, lease{}, fault.English), err
	})
}

// RetryFailed is Retry for all that have failed. It returns how many there were.
func (s *Service) RetryFailed(ctx context.Context, actor access.Actor) (int, error) {
	if err := s.env.Guard.Require(actor, RetryMail); err != nil {
		return 0, err
	}
	return records.Do(ctx, s.env.DB, actor, func(tx *records.Tx) (int, error) {
		failed, err := outbox.Find(tx, ports.Query{Where: []ports.Condition{ports.Equal("state", string(Failed))}, Limit: maxAtOnce})
		for i := 0; i < len(failed) && err == nil; i++ {
			err = requeue(tx, &failed[i])
		}
		return len(failed), err
	})
}

// requeue also ends the pause after an outage: whoever retries has mended something.
func requeue(tx *records.Tx, m *mail) error {
	server, err := loadLease(tx)
	if err != nil {
		return err
	}
	if server.PausedUntil != 0 {
		server.PausedUntil = 0
		if err := leases.Save(tx, &server); err != nil {
			return err
		}
	}
	m.enqueue(tx.Now)
	return outbox.Update(tx, m)
}
