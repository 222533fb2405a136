package payments_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"laurel/core/fault"
	"laurel/core/internal/coretest"
	"laurel/core/notices"
	"laurel/core/payments"
	"laurel/core/scalar"
)

func TestNobodyIsPaidWhileANoticeOrAnObjectionIsOpen(t *testing.T) {
	t.Parallel()
	d := newDesk(t)
	winner, objector := d.banked(), d.Student()
	d.give(d.fund, winner)
	early := d.run()
	notice := coretest.Must(d.Notices.Post(d.Ctx, d.Admin,
		notices.NoticeInput{Title: "公示", ScholarshipIDs: []int64{d.fund.ID}, EndTime: scalar.At(d.Now().Add(time.Hour))}))(t)
	assert.Equal(t, []payments.Doubt{payments.Disputed}, coretest.Must(d.Payments.Run(d.Ctx, d.cashier, early.ID))(t).Warnings[0].Doubts)
	require.NoError(t, d.settle(early.ID, payments.RunCancelled))

	coretest.Refused(t, fault.Conflict, coretest.Err(d.tryRun(thisYear())), "notice is still up")
	objection := coretest.Must(d.Notices.Object(d.Ctx, objector, notice.ID, notices.ObjectionInput{Text: "成绩有误"}))(t)
	d.Clock.Advance(2 * time.Hour)
	coretest.Refused(t, fault.Conflict, coretest.Err(d.tryRun(thisYear())), "objection is open")
	coretest.Must(d.Notices.Withdraw(d.Ctx, objector, notice.ID, objection.ID))(t)
	assert.EqualValues(t, 1, d.run().Count)
}

func TestAWinnerWhomTheNoticeDidNotShowIsPointedOut(t *testing.T) {
	t.Parallel()
	d := newDesk(t)
	d.give(d.fund, d.banked())
	d.give(d.newFund("不公示的奖学金", 100), d.banked())
	coretest.Must(d.Notices.Post(d.Ctx, d.Admin,
		notices.NoticeInput{Title: "公示", ScholarshipIDs: []int64{d.fund.ID}, EndTime: scalar.At(d.Now().Add(time.Hour))}))(t)
	d.Clock.Advance(2 * time.Hour)
	late := d.give(d.fund, d.banked())

	run := d.run()
	assert.EqualValues(t, 3, run.Count)
	require.Len(t, run.Warnings, 1)
	assert.Equal(t, late, run.Warnings[0].AwardID)
	assert.Equal(t, []payments.Doubt{payments.NeverPosted}, run.Warnings[0].Doubts)
}

func TestAnAwardThatStandsAfterAnUpheldObjectionIsPointedOut(t *testing.T) {
	t.Parallel()
	d := newDesk(t)
	first := d.give(d.fund, d.banked())
	d.give(d.fund, d.banked())
	notice := coretest.Must(d.Notices.Post(d.Ctx, d.Admin,
		notices.NoticeInput{Title: "公示", ScholarshipIDs: []int64{d.fund.ID}, EndTime: scalar.At(d.Now().Add(time.Hour))}))(t)
	for entry, state := range map[int]notices.State{1: notices.Upheld, 2: notices.Dismissed} {
		objection := coretest.Must(d.Notices.Object(d.Ctx, d.Student(), notice.ID, notices.ObjectionInput{Text: "成绩有误", Entry: entry}))(t)
		coretest.Must(d.Notices.Answer(d.Ctx, d.Admin, notice.ID, objection.ID, func(v *notices.ObjectionVerdict) { v.State, v.Reply = state, "已核实" }))(t)
	}
	d.Clock.Advance(2 * time.Hour)

	run := d.run()
	require.Len(t, run.Warnings, 1)
	assert.Equal(t, first, run.Warnings[0].AwardID)
	assert.Equal(t, []payments.Doubt{payments.ObjectionUpheld}, run.Warnings[0].Doubts)
}
