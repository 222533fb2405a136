package notifications

import (
	"context"
	"crypto/rand"
	"errors"
	"time"

	"laurel/core/access"
	"laurel/core/internal/records"
	"laurel/core/scalar"
)

const (
	// The instance that sends renews its lease. Once that stops, as after a crash,
	// any instance takes over.
	leaseTime, renewEvery = 15 * time.Second, 3 * time.Second
	// A server that cannot be used is left alone for a pause that doubles. Knocking
	// at one that is away costs nothing, but a wrong password may get an account locked.
	firstPause, maxPauseWhileAway, maxPause = 5 * time.Second, 30 * time.Second, 10 * time.Minute
)

var errTakenOver = errors.New("another instance has taken the outbox over")

// lease is the one document that says who sends. With one sender at a time, each
// mail goes once and the rate holds for all instances together.
type lease struct {
	ID     int64       `json:"id"`
	Holder string      `json:"holder,omitempty"`
	Until  scalar.Time `json:"until,omitempty"`
	// LastSendMilli is when the last attempt began, in Unix milliseconds.
	LastSendMilli int64 `json:"last_send_milli,omitempty"`
	// Outage is why the server could not be used, the last Failures times.
	Outage      string      `json:"outage,omitempty"`
	Failures    int         `json:"failures,omitempty"`
	PausedUntil scalar.Time `json:"paused_until,omitempty"`
}

const leaseID = 1

var leases = &records.Collection[lease]{
	Name:      "mail_lease",
	ID:        func(l *lease) *int64 { return &l.ID },
	Unaudited: true,
	Restored:  func(l *lease, _ scalar.Time) { *l = lease{ID: leaseID} },
}

func loadLease(tx *records.Tx) (lease, error) {
	l, _, err := leases.Lookup(tx, leaseID)
	l.ID = leaseID
	return l, err
}

// takeLease reports whether it is this instance's turn. One that has just started
// skips the pause, since its settings may have been mended.
func (s *sender) takeLease(ctx context.Context) (bool, error) {
	holder := rand.Text()
	return records.Do(ctx, s.env.DB, access.Operator(), func(tx *records.Tx) (bool, error) {
		l, err := loadLease(tx)
		if err != nil || l.Until >= tx.Now || (l.PausedUntil > tx.Now && s.tried) {
			return false, err
		}
		l.Holder, l.Until = holder, tx.Now.Add(leaseTime)
		s.holder, s.lastSend = holder, time.UnixMilli(l.LastSendMilli)
		return true, leases.Save(tx, &l)
	})
}

// leased runs a step that also renews the lease, unless that is lost.
func (s *sender) leased(ctx context.Context, step func(*records.Tx, *lease) error) error {
	return s.env.DB.Run(ctx, access.Operator(), func(tx *records.Tx) error {
		l, err := loadLease(tx)
		if err != nil {
			return err
		}
		if l.Holder != s.holder {
			return errTakenOver
		}
		l.Until = tx.Now.Add(leaseTime)
		if err := step(tx, &l); err != nil {
			return err
		}
		return leases.Save(tx, &l)
	})
}

// keepLease renews the lease until the context ends, or calls lose.
func (s *sender) keepLease(ctx context.Context, lose func()) {
	for sleep(ctx, renewEvery) {
		if errors.Is(s.leased(ctx, func(*records.Tx, *lease) error { return nil }), errTakenOver) {
			lose()
		}
	}
}

// releaseLease pauses all instances if the server could not be used.
func (s *sender) releaseLease(ctx context.Context, down *outage) error {
	return s.leased(ctx, func(tx *records.Tx, l *lease) error {
		l.Holder, l.Until = "", 0
		if down != nil {
			l.Outage, l.Failures = down.reply, l.Failures+1
			pause := backoff(l.Failures, firstPause, maxPause)
			if down.away {
				pause = min(pause, maxPauseWhileAway)
			}
			l.PausedUntil = tx.Now.Add(pause)
		}
		return nil
	})
}

// endOutage starts the pauses afresh, once the server has answered for a mail.
func endOutage(tx *records.Tx) error {
	l, err := loadLease(tx)
	if err != nil || l.Failures == 0 {
		return err
	}
	l.Failures = 0
	return leases.Save(tx, &l)
}

// sleep reports false if the context ends first.
func sleep(ctx context.Context, d time.Duration) bool {
	select {
	case <-time.After(d):
		return ctx.Err() == nil
	case <-ctx.Done():
		return false
	}
}
