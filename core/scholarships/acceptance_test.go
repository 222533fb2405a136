package scholarships_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/allocation"
	"laurel/core/fault"
	"laurel/core/forms"
	"laurel/core/internal/coretest"
	"laurel/core/listing"
	"laurel/core/notifications"
	"laurel/core/scholarships"
)

// oneSeat is a department with a scholarship that has money for one winner.
type oneSeat struct {
	*coretest.Department
	t    *testing.T
	form forms.Form
	fund scholarships.Scholarship
}

func newOneSeat(t *testing.T) oneSeat {
	t.Parallel()
	d := oneSeat{Department: coretest.New(t), t: t}
	d.form = d.Form(forms.Thanks)
	d.fund = d.Scholarship(d.form, func(in *scholarships.ScholarshipInput) { in.Amount, in.Budget = 500, new(int64(500)) })
	return d
}

func (d oneSeat) give(student access.Actor) error {
	return coretest.Err(d.Scholarships.Allocate(d.Ctx, d.Admin, student.ID, scholarships.Allocation{ScholarshipID: d.fund.ID}))
}

func (d oneSeat) answer(student access.Actor, accepted bool) error {
	return coretest.Err(d.Scholarships.Answer(d.Ctx, student, student.ID, d.fund.ID, scholarships.AcceptanceInput{Accepted: &accepted}))
}

func (d oneSeat) winners(q listing.Query) []int64 {
	found := coretest.Must(d.Scholarships.Recipients(d.Ctx, d.Admin, d.fund.ID, q))(d.t)
	return coretest.Each(found.Items, func(r scholarships.Recipient) int64 { return r.UserID })
}

var whoDeclined = listing.Query{}.Where("acceptance", "declined")

func TestDecliningFreesTheSeatAndTellsTheOffice(t *testing.T) {
	d := newOneSeat(t)
	first, second, secretary, cashier := d.Student(), d.Student(), d.Staff(access.Scholarship), d.Staff(access.Finance)
	inbox := func(who access.Actor) []notifications.Notification {
		return coretest.Must(d.Notifications.Notifications(d.Ctx, who, who.ID, fault.English, listing.Query{}))(t).Items
	}
	remind := func() int {
		return coretest.Must(d.Notifications.Remind(d.Ctx, secretary, notifications.Reminder{Kind: "acceptance", Year: "2026", DryRun: true}))(t).Notified
	}
	coretest.Refused(t, fault.NotFound, d.answer(first, true))
	require.NoError(t, d.give(first))
	coretest.Blames(t, fault.Invalid, coretest.Err(d.Scholarships.Answer(d.Ctx, first, first.ID, d.fund.ID, scholarships.AcceptanceInput{})), "accepted")
	assert.Equal(t, 1, remind())
	require.NoError(t, d.answer(first, true))
	assert.Zero(t, remind())

	for range 2 {
		require.NoError(t, d.answer(first, false))
	}
	require.Len(t, inbox(secretary), 1)
	assert.Contains(t, inbox(secretary)[0].Body, "学生1 (2024000001) has declined 国家奖学金")
	assert.Len(t, inbox(d.Admin), 1)
	assert.Empty(t, inbox(cashier))
	assert.Empty(t, d.winners(listing.Query{}))
	assert.Equal(t, []int64{first.ID}, d.winners(whoDeclined))
	letter := scholarships.NewLetter{Answers: coretest.Answers(d.form, "谢谢")}
	coretest.Refused(t, fault.NotFound, coretest.Err(d.Scholarships.SubmitLetter(d.Ctx, first, first.ID, d.fund.ID, letter)), "declined")

	require.NoError(t, d.give(second))
	coretest.Refused(t, fault.Conflict, d.answer(first, true), "gone to another")
	require.NoError(t, d.answer(second, false))
	require.NoError(t, d.answer(first, true))
	assert.Equal(t, []int64{first.ID}, d.winners(listing.Query{}))

	require.NoError(t, d.Scholarships.Revoke(d.Ctx, d.Admin, first.ID, d.fund.ID))
	require.NoError(t, d.give(second), "the office can give by hand what was declined")
	assert.Empty(t, d.winners(whoDeclined))
	require.NoError(t, d.answer(second, false))
	require.NoError(t, d.Scholarships.Revoke(d.Ctx, d.Admin, second.ID, d.fund.ID))
	coretest.Refused(t, fault.NotFound, d.answer(second, true))
	d.RequireSound()
}

func TestAChangeOfMindAndANewWinnerNeverShareASeat(t *testing.T) {
	d := newOneSeat(t)
	first, second := d.Student(), d.Student()
	require.NoError(t, d.give(first))
	require.NoError(t, d.answer(first, false))
	coretest.Together(6, func(i int) error {
		if i%2 == 0 {
			return d.give(second)
		}
		return d.answer(first, true)
	})
	assert.Len(t, d.winners(listing.Query{}), 1)
}

func TestPlansDoNotOfferWhatWasDeclined(t *testing.T) {
	d := newOneSeat(t)
	graded := func(gpa float64) access.Actor { return d.Student(func(u *accounts.UserInput) { u.GPA = &gpa }) }
	best, next := graded(95), graded(90)
	apply := func() int64 {
		p := coretest.Must(d.Allocation.CreatePlan(d.Ctx, d.Admin, allocation.PlanInput{Year: "2026", RankBy: "gpa"}, fault.English))(t)
		coretest.Must(d.Allocation.Apply(d.Ctx, d.Admin, p.ID))(t)
		return p.ID
	}
	apply()
	require.NoError(t, d.answer(best, false))
	refill := apply()
	assert.Equal(t, []int64{next.ID}, d.winners(listing.Query{}))

	require.NoError(t, d.answer(next, false))
	require.NoError(t, d.Allocation.Undo(d.Ctx, d.Admin, refill))
	coretest.Refused(t, fault.Conflict, d.answer(next, true), "undone")

	other := d.Scholarship(d.form, func(in *scholarships.ScholarshipInput) { in.Name = "校友奖学金" })
	coretest.Must(d.Scholarships.Allocate(d.Ctx, d.Admin, best.ID, scholarships.Allocation{ScholarshipID: other.ID}))(t)
	coretest.Refused(t, fault.Conflict, d.answer(best, true), "校友奖学金")
}
