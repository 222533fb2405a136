package notifications

import (
	"context"
	"errors"
	"strings"
	"sync"
	"time"

	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/internal/records"
	"laurel/ports"
)

const (
	// maxPerConnection stays under what servers commonly allow.
	maxPerConnection = 50
	// maxPerDay keeps one user who repeats an action from using up everyone's rate.
	maxPerDay = 100
	// stopGrace lets the mail in hand go out when Laurel shuts down, since one that
	// is cut off may have to be repeated.
	stopGrace = 10 * time.Second
	maxReply  = 300
)

// sender works the outbox off. It is one instance's, and does one thing at a time.
type sender struct {
	*Service
	holder   string
	lastSend time.Time
	// tried is set once this instance has turned to the mail server.
	tried bool
}

// outage is a failure of the mail server as a whole.
type outage struct {
	reply string
	// away is set if the server could not even be reached.
	away bool
}

func (o *outage) Error() string { return "the mail server cannot be used: " + o.reply }

// run sends all that is due, if no other instance is at it.
func (s *sender) run(stop context.Context) error {
	if _, due, err := nextDue(s.env.DB.View(stop)); err != nil || !due {
		return err
	}
	if taken, err := s.takeLease(stop); err != nil || !taken {
		return err
	}
	s.tried = true

	lasting, end := context.WithCancel(context.WithoutCancel(stop))
	defer end()
	defer context.AfterFunc(stop, func() { time.AfterFunc(stopGrace, end) })()
	working, finish := context.WithCancel(lasting)
	var renewing sync.WaitGroup
	renewing.Go(func() { s.keepLease(working, finish) })
	var err error
	for more := true; more && err == nil; {
		more, err = s.sendSome(stop, working, lasting)
	}
	finish()
	renewing.Wait()

	down, _ := errors.AsType[*outage](err)
	if down != nil {
		s.env.Log.Warn("the mail server cannot be used, and mail waits", "error", down.reply)
		err = nil
	}
	return errors.Join(err, s.releaseLease(lasting, down))
}

func nextDue(tx *records.Tx) (mail, bool, error) {
	due, err := outbox.Find(tx, ports.Query{
		Where: []ports.Condition{ports.AtMost("due_at", int64(tx.Now))}, Sort: []ports.Order{{Field: "due_at"}}, Limit: 1,
	})
	if err != nil || len(due) == 0 {
		return mail{}, false, err
	}
	return due[0], true, nil
}

// sendSome uses one connection, and reports whether more mail is due. It begins no
// mail after stop, sends while working lasts, and records outcomes while lasting does.
func (s *sender) sendSome(stop, working, lasting context.Context) (more bool, err error) {
	connected, disconnect := context.WithCancel(working)
	defer disconnect()
	dialled := context.AfterFunc(stop, disconnect)
	connection, err := s.mailer.Connect(connected)
	if dialled(); stop.Err() != nil {
		return false, nil // shutting down is no outage
	}
	if err != nil {
		return false, &outage{reply: replyOf(err, ""), away: errors.Is(err, ports.ErrUnavailable)}
	}
	defer connection.Close()

	for sent := 0; ; {
		if _, due, err := nextDue(s.env.DB.View(working)); err != nil || !due {
			return false, err
		}
		if sent == maxPerConnection {
			return true, nil
		}
		if !sleep(stop, s.untilNextSend()) {
			return false, nil
		}
		next, err := s.prepareNext(working)
		if err != nil {
			return false, err
		}
		if next == nil {
			continue
		}
		sent++
		if err := s.record(lasting, next, connection.Send(next.Mail)); err != nil {
			return false, err
		}
	}
}

func (s *sender) untilNextSend() time.Duration {
	if s.options.Rate == 0 {
		return 0
	}
	interval := time.Minute / time.Duration(s.options.Rate)
	return min(interval, s.lastSend.Add(interval).Sub(s.clock.Now()))
}

// prepared is a mail that is about to be sent.
type prepared struct {
	ports.Mail
	id   int64
	code string
}

// prepareNext counts an attempt at the next mail and words it. It returns nil if
// that mail is not to be sent after all.
func (s *sender) prepareNext(ctx context.Context) (next *prepared, err error) {
	err = s.leased(ctx, func(tx *records.Tx, l *lease) error {
		next = nil
		m, due, err := nextDue(tx)
		if err != nil || !due {
			return err
		}
		if next, err = s.prepare(tx, &m); err != nil {
			return err
		}
		if l.Outage, l.PausedUntil = "", 0; next != nil {
			s.lastSend = s.clock.Now()
			l.LastSendMilli = s.lastSend.UnixMilli()
		}
		return outbox.Update(tx, &m)
	})
	return next, err
}

func (s *sender) prepare(tx *records.Tx, m *mail) (*prepared, error) {
	contacts, err := accounts.Contacts(tx, []int64{m.UserID})
	if err != nil {
		return nil, err
	}
	today, err := outbox.Count(tx, ports.Equal("user_id", m.UserID), ports.AtLeast("sent_at", int64(tx.Now.Add(-records.Day))))
	if err != nil {
		return nil, err
	}
	reader, kind, code := contacts[m.UserID], m.Events.kind(), ""
	address, why := m.destination(reader)
	switch {
	case why != "":
	case tx.Now > m.QueuedAt.Add(maxWait):
		why = tooOld
	case today >= maxPerDay && !kind.Secret:
		why = tooMany
	case kind.Secret:
		if code, err = accounts.CodeToMail(tx, m.ID, m.UserID, kind, m.Events[0].Facts); err != nil {
			return nil, err
		}
		if code == "" {
			why = codeVoid
		}
	}
	if why != "" {
		m.giveUp(tx.Now, why, "")
		return nil, nil
	}
	m.Language, m.Attempts = reader.Language, m.Attempts+1
	return &prepared{Mail: s.compose(*m, reader, address, code), id: m.ID, code: code}, nil
}

// record stores what came of an attempt, and returns an *outage if the connection
// is of no more use. It outwaits a store that is down, or the mail would go twice.
func (s *sender) record(ctx context.Context, attempt *prepared, outcome error) error {
	refusal, answered := errors.AsType[*ports.MailRefusal](outcome)
	step := func(tx *records.Tx) error {
		m, err := outbox.Get(tx, attempt.id)
		if err != nil || m.State == Sent {
			return err
		}
		switch {
		case outcome == nil:
			m.markSent(tx.Now)
		case !answered:
			m.postpone(tx.Now, serverDown, replyOf(outcome, attempt.code))
		case refusal.Permanent:
			m.giveUp(tx.Now, refused, replyOf(outcome, attempt.code))
		default:
			m.postpone(tx.Now, putOff, replyOf(outcome, attempt.code))
		}
		if outcome == nil || answered {
			if err := endOutage(tx); err != nil {
				return err
			}
		}
		return outbox.Update(tx, &m)
	}
	err := s.env.DB.Run(ctx, access.Operator(), step)
	for err != nil && fault.From(err).Code == fault.ErrUnavailable && sleep(ctx, time.Second) {
		err = s.env.DB.Run(ctx, access.Operator(), step)
	}
	if err == nil && outcome != nil && !answered {
		return &outage{reply: replyOf(outcome, attempt.code)}
	}
	return err
}

// replyOf makes a server's words fit to store. A spam filter may quote the mail.
func replyOf(err error, code string) string {
	reply := strings.Join(strings.Fields(strings.ToValidUTF8(err.Error(), "?")), " ")
	if code != "" {
		reply = strings.ReplaceAll(reply, code, "…")
	}
	return shorten(reply, maxReply)
}
