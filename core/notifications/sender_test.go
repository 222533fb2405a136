package notifications_test

import (
	"context"
	"errors"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"laurel/core"
	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/internal/coretest"
	"laurel/core/notifications"
	"laurel/ports"
)

func TestMailThatIsPutOffIsTriedAgainLaterAndLater(t *testing.T) {
	o := newOffice(t)
	o.mailer.answer = func(ports.Mail) error { return refusal(451) }
	o.award(o.reader())
	o.deliver()
	for i, delay := range []time.Duration{15 * time.Second, 30 * time.Second, time.Minute} {
		o.Clock.Advance(delay - time.Second)
		o.deliver()
		require.Len(t, o.mailer.attempts, i+1)
		o.Clock.Advance(time.Second)
		o.deliver()
		require.Len(t, o.mailer.attempts, i+2)
	}
	assert.Equal(t, notifications.Waiting, o.outbox()[0].State)
	assert.Contains(t, o.outbox()[0].Error, "451 no")

	o.mailer.answer = nil
	o.Clock.Advance(time.Hour)
	assert.Equal(t, o.mailer.attempts[0].ID, o.deliverOne().ID)
	assert.Equal(t, notifications.Sent, o.outbox()[0].State)
	assert.Empty(t, o.outbox()[0].Error)
	coretest.Refused(t, fault.Conflict, coretest.Err(o.Notifications.Retry(o.Ctx, o.Admin, o.outbox()[0].ID)))
}

func TestAPermanentRefusalIsShownAndHoldsNobodyUp(t *testing.T) {
	o := newOffice(t)
	mistyped := o.reader(func(u *accounts.UserInput) { u.Email = "nobody@example.edu" })
	o.mailer.answer = func(m ports.Mail) error { return map[string]error{"nobody@example.edu": refusal(550)}[m.To] }
	o.award(mistyped, o.reader())
	o.deliverOne()
	o.Clock.Advance(24 * time.Hour)
	o.deliver()
	require.Len(t, o.mailer.attempts, 2)
	failed := o.outbox()[1]
	assert.Equal(t, notifications.Failed, failed.State)
	assert.Contains(t, failed.Error, "550 no")

	o.edit(o.Admin, mistyped, func(u *accounts.UserInput) { u.Email = "somebody@example.edu" })
	coretest.Must(o.Notifications.Retry(o.Ctx, o.Admin, failed.ID))(t)
	assert.Equal(t, "somebody@example.edu", o.deliverOne().To)
}

func TestAServerThatIsDownIsLeftAloneUntilItsPauseARetryOrARestart(t *testing.T) {
	o := newOffice(t)
	o.mailer.down = errors.New("connection refused")
	o.award(o.reader(), o.reader())
	tries := func(want int) {
		t.Helper()
		o.deliver()
		o.deliver()
		require.Equal(t, want, o.mailer.connects)
	}
	tries(1)
	for _, row := range o.outbox() {
		assert.Equal(t, notifications.Waiting, row.State)
		assert.Contains(t, row.Error, "connection refused")
	}
	o.Clock.Advance(5 * time.Second)
	tries(2)
	o.Clock.Advance(5 * time.Second)
	tries(2)
	coretest.Must(o.Notifications.Retry(o.Ctx, o.Admin, o.outbox()[0].ID))(t)
	tries(3)
	o.mailer.down, o.send = nil, o.Instance().Notifications.Sender()
	assert.Len(t, o.deliver(), 2)
}

func TestAServerThatIsAwayIsTriedOftenerThanOneThatRefuses(t *testing.T) {
	o := newOffice(t)
	o.award(o.reader())
	triesInTenMinutes := func(down error) int {
		o.mailer.down, o.mailer.connects = down, 0
		for range 20 {
			o.Clock.Advance(30 * time.Second)
			o.deliver()
		}
		return o.mailer.connects
	}
	assert.Equal(t, 20, triesInTenMinutes(ports.ErrUnavailable))
	assert.Equal(t, 1, triesInTenMinutes(errors.New("535 wrong password")))
}

func TestMailThatIsAWeekLateWaitsForTheOffice(t *testing.T) {
	o := newOffice(t)
	o.award(o.reader(), o.reader())
	o.Clock.Advance(8 * 24 * time.Hour)
	assert.Empty(t, o.deliver())
	assert.Contains(t, o.outbox()[0].Error, "within a week")
	assert.Equal(t, 2, coretest.Must(o.Notifications.RetryFailed(o.Ctx, o.Admin))(t))
	assert.Len(t, o.deliver(), 2)
}

func TestAMailThatBreaksTheConnectionDoesNotBlockTheRest(t *testing.T) {
	o := newOffice(t)
	o.mailer.answer = func(m ports.Mail) error { return map[string]error{"bad@example.edu": errors.New("EOF")}[m.To] }
	o.award(o.reader(func(u *accounts.UserInput) { u.Email = "bad@example.edu" }), o.reader())
	assert.Empty(t, o.deliver())
	o.Clock.Advance(time.Minute)
	o.deliverOne()
}

func TestEachMailGoesOnceHoweverManyInstancesRun(t *testing.T) {
	o := newOffice(t)
	var winners []access.Actor
	for range 60 { // more than one connection takes
		winners = append(winners, o.reader())
	}
	o.award(winners...)
	var instances sync.WaitGroup
	for range 4 {
		send := o.Instance().Notifications.Sender()
		instances.Go(func() {
			for range 20 {
				assert.NoError(t, send(o.Ctx))
			}
		})
	}
	instances.Wait()
	addresses := map[string]bool{}
	for _, m := range o.mailer.attempts {
		addresses[m.To] = true
	}
	assert.Len(t, addresses, len(winners))
	assert.Len(t, o.mailer.attempts, len(winners))
}

// failingStore refuses some commits, as a store that is down does.
type failingStore struct {
	ports.Store
	refusals atomic.Int64
	with     error
}

func (s *failingStore) Commit(ctx context.Context, writes []ports.Write) error {
	if s.refusals.Add(-1) >= 0 {
		return s.with
	}
	return s.Store.Commit(ctx, writes)
}

func (s *failingStore) option(p *core.Ports, _ *core.Options) { s.Store, p.Store = p.Store, s }

func TestAStoreThatFailsAfterAMailHasGoneDoesNotRepeatIt(t *testing.T) {
	store := &failingStore{with: ports.ErrUnavailable}
	o := newOffice(t, store.option)
	o.award(o.reader())
	o.mailer.answer = func(ports.Mail) error { store.refusals.Store(1); return nil }
	o.deliverOne()
	assert.Equal(t, notifications.Sent, o.outbox()[0].State)
}

func TestACrashInMidSendRepeatsAMailUnderItsIDWithBothCodesGood(t *testing.T) {
	store := &failingStore{with: errors.New("the process is dead")}
	o := newOffice(t, store.option)
	student := o.reader()
	o.forget(student)
	o.mailer.answer = func(ports.Mail) error { store.refusals.Store(1000); return nil }
	require.Error(t, o.send(o.Ctx))
	store.refusals.Store(0)
	first := o.mailer.taken[0]

	o.mailer.answer, o.send = nil, o.Instance().Notifications.Sender()
	assert.Empty(t, o.deliver(), "the lease still runs")
	o.Clock.Advance(16 * time.Second)
	second := o.deliverOne()
	assert.Equal(t, first.ID, second.ID)
	require.NoError(t, o.activate(first), "a mail program may show only the first copy")
	require.Error(t, o.activate(second))
}

func TestTheRateHoldsAcrossInstances(t *testing.T) {
	const interval = 50 * time.Millisecond
	o := newOffice(t, func(_ *core.Ports, options *core.Options) { options.Mail.Rate = int(time.Minute / interval) })
	o.award(o.reader(), o.reader(), o.reader())
	began := time.Now()
	require.Len(t, o.deliver(), 3)
	assert.GreaterOrEqual(t, time.Since(began), 2*interval)

	o.award(o.reader())
	o.send, began = o.Instance().Notifications.Sender(), time.Now()
	o.deliverOne()
	assert.GreaterOrEqual(t, time.Since(began), interval, "the department's clock has not moved since the last mail")
}

func TestShuttingDownFinishesTheMailInHandAndBeginsNoOther(t *testing.T) {
	o := newOffice(t)
	o.award(o.reader(), o.reader())
	ctx, stop := context.WithCancel(o.Ctx)
	o.mailer.answer = func(ports.Mail) error { stop(); return nil }
	require.NoError(t, o.send(ctx))
	require.Len(t, o.mailer.taken, 1)
	assert.NotEqual(t, o.mailer.taken[0].To, o.deliverOne().To)
}

func TestMailGoesOnlyToThoseWhoCanAndWantToHaveIt(t *testing.T) {
	o := newOffice(t)
	off := o.reader(func(u *accounts.UserInput) { u.MailOff = true })
	disabled := o.reader(func(u *accounts.UserInput) { u.Permissions = []access.Permission{} })
	late := o.reader()
	o.award(off, disabled, o.Student(), late)
	o.edit(late, late, func(u *accounts.UserInput) { u.MailOff = true })
	assert.Empty(t, o.deliver())
	require.Len(t, o.outbox(), 1)
	assert.Contains(t, o.outbox()[0].Error, "turned mail off")
	assert.Len(t, o.inbox(off), 1)

	o.forget(off)
	assert.Contains(t, o.deliverOne().Subject, "password")
}

func TestOneUserCannotUseUpTheRate(t *testing.T) {
	o := newOffice(t)
	busy, fund := o.reader(), o.Scholarship(o.thanks)
	for range 102 {
		o.allocate(o.Ctx, fund, busy)
		require.NoError(t, o.Scholarships.Revoke(o.Ctx, o.Admin, busy.ID, fund.ID))
	}
	assert.Len(t, o.deliver(), 100)
	assert.Contains(t, o.outbox()[0].Error, "too many")
}
