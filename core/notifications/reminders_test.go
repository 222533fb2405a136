package notifications_test

import (
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/internal/coretest"
	"laurel/core/notifications"
	"laurel/core/scalar"
	"laurel/core/scholarships"
)

const day = 24 * time.Hour

func (o *office) remind(kind string, dryRun bool) notifications.Reminded {
	return coretest.Must(o.Notifications.Remind(o.Ctx, o.Admin, notifications.Reminder{Kind: kind, Year: "2026", DryRun: dryRun}))(o.t)
}

// look runs the watches on two instances at once.
func (o *office) look() {
	var instances sync.WaitGroup
	for _, service := range []*notifications.Service{o.Notifications, o.Instance().Notifications} {
		instances.Go(func() { assert.NoError(o.t, service.Watch(o.Ctx)) })
	}
	instances.Wait()
}

func (o *office) writeLetter(who access.Actor, fund scholarships.Scholarship) {
	coretest.Must(o.Scholarships.SubmitLetter(o.Ctx, who, who.ID, fund.ID, scholarships.NewLetter{Answers: coretest.Answers(o.thanks, "谢谢")}))(o.t)
}

func TestThoseWhoOweALetterAreRemindedAtMostOnceADay(t *testing.T) {
	o := newOffice(t)
	twice, returned, done, lastYear := o.reader(), o.reader(), o.reader(), o.reader()
	o.award(twice)
	fund := o.award(twice, returned, done)
	o.allocate(o.Ctx, o.Scholarship(o.thanks, func(in *scholarships.ScholarshipInput) { in.Year = "2025" }), lastYear)
	o.writeLetter(done, fund)
	o.writeLetter(returned, fund)
	coretest.Must(o.Scholarships.ReviewLetter(o.Ctx, o.Admin, returned.ID, fund.ID, scholarships.Review{State: "returned"}))(t)
	o.deliver()

	assert.Equal(t, notifications.Reminded{Notified: 2}, o.remind("letters", true))
	assert.Empty(t, o.deliver())
	var clicks sync.WaitGroup
	for range 4 {
		clicks.Go(func() { o.remind("letters", false) })
	}
	clicks.Wait()
	assert.Len(t, o.deliver(), 2)
	assert.Equal(t, "Reminder: your letter for 国家奖学金, and 1 more", o.inbox(twice)[0].Subject)

	o.Clock.Advance(day - time.Second)
	assert.Equal(t, notifications.Reminded{Skipped: 2}, o.remind("letters", false))
	o.Clock.Advance(time.Second)
	o.writeLetter(returned, fund)
	assert.Equal(t, notifications.Reminded{Notified: 1}, o.remind("letters", false))

	coretest.Refused(t, fault.Forbidden, coretest.Err(o.Notifications.Remind(o.Ctx, done, notifications.Reminder{Kind: "letters", Year: "2026", DryRun: true})))
	coretest.Refused(t, fault.Invalid, coretest.Err(o.Notifications.Remind(o.Ctx, o.Admin, notifications.Reminder{Kind: "dues"})), "letters", "year")
}

func TestALettersDeadlineIsToldOnceThreeDaysAhead(t *testing.T) {
	o := newOffice(t)
	slow, quick := o.reader(), o.reader()
	deadline := scalar.At(o.Clock.Now().Add(4 * day))
	fund := o.Scholarship(o.thanks, func(in *scholarships.ScholarshipInput) { in.LetterDeadline = deadline })
	o.allocate(o.Ctx, fund, slow, quick)
	o.writeLetter(quick, fund)
	for _, told := range []int{1, 2, 2} {
		o.look()
		require.Len(t, o.inbox(slow), told)
		o.Clock.Advance(day)
	}
	assert.Contains(t, o.inbox(slow)[0].Body, "due at 2026-10-05 10:00 +08:00")
	assert.Len(t, o.inbox(quick), 1)

	coretest.Must(o.Scholarships.UpdateScholarship(o.Ctx, o.Admin, fund.ID, func(in *scholarships.ScholarshipInput) { in.LetterDeadline = deadline.Add(day) }))(t)
	o.look()
	assert.Len(t, o.inbox(slow), 3, "a new deadline is news")
}
