package notifications

import (
	"cmp"
	"time"

	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/internal/records"
	"laurel/core/scalar"
	"laurel/ports"
)

const (
	// outboxLifetime counts from when a mail is sent or given up.
	outboxLifetime = 90 * records.Day
	// maxWait keeps a long outage from ending in a flood of stale mail.
	maxWait = 7 * records.Day
	// A mail that the server puts off is tried again after a delay that doubles.
	firstDelay, maxDelay = 15 * time.Second, time.Hour
)

// MailState is how a mail stands.
type MailState string

// The states of a mail.
const (
	Waiting MailState = "waiting"
	Sent    MailState = "sent"
	Failed  MailState = "failed"
)

// Values lists the valid values.
func (MailState) Values() []MailState { return []MailState{Waiting, Sent, Failed} }

// obstacle is why a mail has not gone.
type obstacle string

const (
	refused    obstacle = "refused"
	putOff     obstacle = "put_off"
	serverDown obstacle = "server_down"
	tooOld     obstacle = "too_old"
	restored   obstacle = "restored"
	noAddress  obstacle = "no_address"
	unwanted   obstacle = "unwanted"
	tooMany    obstacle = "too_many"
	codeVoid   obstacle = "code_void"
)

var obstacles = map[obstacle]fault.Text{
	refused:    {EN: "The mail server refused it. Check the address.", ZH: "邮件服务器拒收，请核对邮箱地址。"},
	putOff:     {EN: "The mail server put it off. Laurel will try again.", ZH: "邮件服务器暂不接收，Laurel 将自动重试。"},
	serverDown: {EN: "The mail server cannot be used. Laurel will try again.", ZH: "邮件服务器暂时不可用，Laurel 将自动重试。"},
	tooOld:     {EN: "It could not be sent within a week.", ZH: "一周内未能发出。"},
	restored:   {EN: "It was waiting when the backup was made, and may have been sent since.", ZH: "备份时此邮件尚在排队，之后可能已经发出。"},
	noAddress:  {EN: "The account has no address, or is disabled or deleted.", ZH: "该账号没有邮箱，或已停用、删除。"},
	unwanted:   {EN: "The user has turned mail off.", ZH: "该用户已关闭邮件通知。"},
	tooMany:    {EN: "The user has had too many mails in one day.", ZH: "该用户一天内收到的邮件过多。"},
	codeVoid:   {EN: "The account has changed, and its code is no longer to be sent.", ZH: "账号信息已变更，不再发送此激活码。"},
}

// mail is a row of the outbox. It never holds a one-time code.
type mail struct {
	ID        int64          `json:"id"`
	UserID    int64          `json:"user_id"`
	Events    message        `json:"events"`
	Language  fault.Language `json:"language,omitempty"`
	MessageID string         `json:"message_id"`
	State     MailState      `json:"state"`
	Obstacle  obstacle       `json:"obstacle,omitempty"`
	// Confidential is that of the kind of its events.
	Confidential bool `json:"confidential,omitempty"`
	// Reply is what the mail server said against it.
	Reply     string      `json:"reply,omitempty"`
	Attempts  int         `json:"attempts,omitempty"`
	CreatedAt scalar.Time `json:"created_at"`
	QueuedAt  scalar.Time `json:"queued_at"`
	// DueAt is set only while the mail waits, and is its place in the queue.
	DueAt     scalar.Time `json:"due_at,omitempty"`
	SentAt    scalar.Time `json:"sent_at,omitempty"`
	ExpiresAt scalar.Time `json:"expires_at,omitempty"`
}

var outbox = &records.Collection[mail]{
	Name:      "mail",
	Noun:      fault.Text{EN: "mail", ZH: "邮件"},
	ID:        func(m *mail) *int64 { return &m.ID },
	Indexes:   []ports.Index{records.Index("due_at"), records.Index("user_id")},
	Unaudited: true,
	Expires:   true,
	// What waited in a backup has most likely been sent by the original since.
	Restored: func(m *mail, now scalar.Time) {
		if m.State == Waiting {
			m.giveUp(now, restored, "")
		}
	},
}

func (m *mail) enqueue(now scalar.Time) {
	m.State, m.QueuedAt, m.DueAt = Waiting, now, now
	m.Obstacle, m.Reply, m.Attempts, m.ExpiresAt = "", "", 0, 0
	if m.Events.kind().Urgent {
		m.DueAt = 1
	}
}

func (m *mail) postpone(now scalar.Time, why obstacle, reply string) {
	m.Obstacle, m.Reply, m.DueAt = why, reply, now.Add(backoff(m.Attempts, firstDelay, maxDelay))
}

func (m *mail) giveUp(now scalar.Time, why obstacle, reply string) {
	m.State, m.Obstacle, m.Reply, m.DueAt, m.ExpiresAt = Failed, why, reply, 0, now.Add(outboxLifetime)
}

func (m *mail) markSent(now scalar.Time) {
	m.State, m.Obstacle, m.Reply, m.DueAt, m.ExpiresAt, m.SentAt = Sent, "", "", 0, now.Add(outboxLifetime), now
}

// backoff doubles a delay with each failure after the first.
func backoff(failures int, first, most time.Duration) time.Duration {
	return min(first<<min(max(failures-1, 0), 16), most)
}

// destination returns where the mail goes, or why it goes nowhere.
func (m *mail) destination(reader accounts.Contact) (string, obstacle) {
	switch address := cmp.Or(m.Events[0].Address, reader.Email); {
	case address == "" || !reader.Enabled:
		return "", noAddress
	case reader.MailOff && !m.Events.kind().Security:
		return "", unwanted
	default:
		return address, ""
	}
}
