package notifications

import (
	"context"
	"strings"

	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/internal/records"
	"laurel/core/listing"
	"laurel/core/scalar"
	"laurel/ports"
)

const (
	// inboxLifetime keeps last year's results until this year's are out.
	inboxLifetime = 400 * records.Day
	// maxAtOnce is how many entries or mails one request changes.
	maxAtOnce = 10_000
)

// Notification is an entry of a user's inbox, in one language.
type Notification struct {
	ID      int64  `json:"id"`
	Kind    string `json:"kind" example:"scholarship_won" doc:"What happened. A bulk action makes one entry, which has the kind of its first event."`
	Subject string `json:"subject" example:"You have been awarded 国家奖学金"`
	Body    string `json:"body" example:"You have been awarded 国家奖学金. Please write your thank-you letter."`
	Link    string `json:"link" example:"/results/scholarships/7" doc:"The page that it is about."`
	Reading
	CreatedAt scalar.Time `json:"created_at"`
}

// Reading is what can be written of a notification.
type Reading struct {
	Read bool `json:"read" example:"true"`
}

type notification struct {
	ID     int64   `json:"id"`
	UserID int64   `json:"user_id"`
	Kind   string  `json:"kind"`
	Events message `json:"events"`
	Reading
	CreatedAt scalar.Time `json:"created_at"`
	ExpiresAt scalar.Time `json:"expires_at"`
}

var inbox = &records.Collection[notification]{
	Name:      "notifications",
	Noun:      fault.Text{EN: "notification", ZH: "通知"},
	ID:        func(n *notification) *int64 { return &n.ID },
	Indexes:   []ports.Index{records.Index("user_id", "read"), records.Index("user_id", "created_at")},
	Unaudited: true,
	Expires:   true,
}

// NotificationList says how an inbox can be filtered and sorted.
var NotificationList = listing.Schema{
	Attributes: []listing.Attribute{
		{Name: "id", Kind: listing.Integer}, {Name: "kind"}, {Name: "read", Kind: listing.Boolean}, {Name: "created_at", Kind: listing.Time},
	},
	Order: []string{"-created_at", "-id"},
}

func (s *Service) show(n notification, language fault.Language) Notification {
	return Notification{
		ID: n.ID, Kind: n.Kind, Reading: n.Reading, CreatedAt: n.CreatedAt, Link: n.Events.link(""),
		Subject: n.Events.subject(s.locale(language)), Body: strings.Join(n.Events.paragraphs(s.locale(language), ""), "\n"),
	}
}

// Notifications lists a user's inbox, the newest first.
func (s *Service) Notifications(ctx context.Context, actor access.Actor, userID int64, language fault.Language, q listing.Query) (listing.Page[Notification], error) {
	if err := s.env.Guard.Require(actor, ReadInbox, actor.Self(userID)); err != nil {
		return listing.Page[Notification]{}, err
	}
	page, err := inbox.List(s.env.DB.View(ctx), NotificationList, q, ports.Equal("user_id", userID))
	return listing.Map(page, func(n notification) Notification { return s.show(n, language) }), err
}

// Notification returns one entry of a user's inbox.
func (s *Service) Notification(ctx context.Context, actor access.Actor, userID, id int64, language fault.Language) (Notification, error) {
	if err := s.env.Guard.Require(actor, ReadInbox, actor.Self(userID)); err != nil {
		return Notification{}, err
	}
	n, err := loadOwn(s.env.DB.View(ctx), userID, id)
	if err != nil {
		return Notification{}, err
	}
	return s.show(n, language), nil
}

func loadOwn(tx *records.Tx, userID, id int64) (notification, error) {
	n, err := inbox.Get(tx, id)
	if err == nil && n.UserID != userID {
		err = inbox.NotFound(id)
	}
	return n, err
}

func unread(userID int64) []ports.Condition {
	return []ports.Condition{ports.Equal("user_id", userID), ports.Equal("read", false)}
}

// Unread counts the entries that the actor has not read.
func (s *Service) Unread(ctx context.Context, actor access.Actor) (int64, error) {
	if err := s.env.Guard.Require(actor, ReadInbox, actor.Self(actor.ID)); err != nil {
		return 0, err
	}
	return inbox.Count(s.env.DB.View(ctx), unread(actor.ID)...)
}

// Mark stores what edit makes of whether an entry is read.
func (s *Service) Mark(ctx context.Context, actor access.Actor, userID, id int64, language fault.Language, edit func(*Reading)) (Notification, error) {
	if err := s.env.Guard.Require(actor, MarkRead, actor.Self(userID)); err != nil {
		return Notification{}, err
	}
	return records.Do(ctx, s.env.DB, actor, func(tx *records.Tx) (Notification, error) {
		n, err := loadOwn(tx, userID, id)
		if err != nil {
			return Notification{}, err
		}
		edit(&n.Reading)
		return s.show(n, language), inbox.Update(tx, &n)
	})
}

// MarkAllRead marks a user's whole inbox as read.
func (s *Service) MarkAllRead(ctx context.Context, actor access.Actor, userID int64) error {
	if err := s.env.Guard.Require(actor, MarkRead, actor.Self(userID)); err != nil {
		return err
	}
	return s.env.DB.Run(ctx, actor, func(tx *records.Tx) error {
		entries, err := inbox.Find(tx, ports.Query{Where: unread(userID), Limit: maxAtOnce})
		if err != nil {
			return err
		}
		for _, n := range entries {
			n.Read = true
			if err := inbox.Update(tx, &n); err != nil {
				return err
			}
		}
		return nil
	})
}
