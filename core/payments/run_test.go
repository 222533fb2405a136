package payments_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"laurel/core"
	"laurel/core/accounts"
	"laurel/core/allocation"
	"laurel/core/fault"
	"laurel/core/internal/coretest"
	"laurel/core/listing"
	"laurel/core/notifications"
	"laurel/core/payments"
	"laurel/core/request"
	"laurel/core/scholarships"
	"laurel/ports"
)

func reasonsByUser(r payments.PaymentRun) map[int64][]payments.Reason {
	reasons := map[int64][]payments.Reason{}
	for _, left := range r.LeftOut {
		reasons[left.UserID] = left.Reasons
	}
	return reasons
}

func TestARunTakesWhatIsReadyAndRemindsTheRest(t *testing.T) {
	t.Parallel()
	d := newDesk(t)
	ready, silent, unbanked, honorary := d.banked(), d.banked(), d.Student(), d.Student()
	d.give(d.fund, ready)
	d.give(d.fund, silent)
	d.give(d.fund, unbanked)
	d.give(d.newFund("荣誉奖学金", 0), honorary)
	require.NoError(t, d.answer(ready, d.fund.ID, true))
	coretest.Refused(t, fault.Conflict, coretest.Err(d.tryRun(thisYear(payments.NeedsLetter))), "No bank account (1)", "The letter is owed (2)")
	coretest.Must(d.Scholarships.SubmitLetter(d.Ctx, ready, ready.ID, d.fund.ID, scholarships.NewLetter{Answers: coretest.Answers(d.thanks, "谢谢")}))(t)

	in := thisYear(payments.NeedsLetter, payments.NeedsAcceptance)
	in.DryRun = true
	dry := coretest.Must(d.tryRun(in))(t)
	assert.Zero(t, dry.ID)
	assert.Equal(t, payments.PaymentSummary{Unpaid: payments.Sum{Count: 3, Total: 2400000}}, d.summary())

	made := d.run(in.Require...)
	assert.Equal(t, []int64{1, 800000, 1, 800000}, []int64{dry.Count, dry.Total, made.Count, made.Total})
	assert.Equal(t, map[int64][]payments.Reason{
		silent.ID:   {payments.NoAcceptance, payments.NoLetter},
		unbanked.ID: {payments.NoAccount, payments.NoAcceptance, payments.NoLetter},
		honorary.ID: {payments.NoAmount},
	}, reasonsByUser(made))
	assert.Equal(t, scholarships.Pending, d.award(ready).PaymentState)

	in.DryRun = false
	preview := payments.NewRun{RunScope: in.RunScope, DryRun: true}
	assert.Equal(t, notifications.Reminded{Notified: 2}, coretest.Must(d.Payments.CreateRun(d.Ctx, d.cashier, preview))(t).ToRemind)
	assert.Equal(t, notifications.Reminded{Notified: 2}, coretest.Must(d.Payments.RemindLeftOut(d.Ctx, d.cashier, in))(t))
	assert.Regexp(t, "(?s)accept.*bank account.*letter", d.news(unbanked).Body)
	again := coretest.Must(d.Notifications.Remind(d.Ctx, d.cashier, notifications.Reminder{Kind: "accounts", Year: "2026"}))(t)
	assert.Equal(t, notifications.Reminded{Skipped: 1}, again)
}

func TestBadRunsAreRefusedByName(t *testing.T) {
	t.Parallel()
	d := newDesk(t)
	old := d.Scholarship(d.thanks, func(in *scholarships.ScholarshipInput) { in.Year = "2025" })
	coretest.Blames(t, fault.Invalid, coretest.Err(d.tryRun(payments.NewRun{})), "year")
	in := thisYear("luck")
	in.ScholarshipIDs = []int64{old.ID, 99}
	coretest.Refused(t, fault.Invalid, coretest.Err(d.tryRun(in)), "luck", "of the year 2025", "no scholarship 99")
	coretest.Refused(t, fault.Conflict, coretest.Err(d.tryRun(thisYear())), "No award")

	awardID := d.give(d.fund, d.banked())
	r := d.run()
	late := func(ids ...int64) error {
		return coretest.Err(d.Payments.RecordFailures(d.Ctx, d.cashier, r.ID, payments.LateFailures{AwardIDs: ids}))
	}
	coretest.Blames(t, fault.Invalid, d.settle(r.ID, "sent"), "state")
	coretest.Blames(t, fault.Invalid, d.settle(r.ID, payments.RunPaid, awardID+1), "failed_apply_ids")
	coretest.Blames(t, fault.Invalid, d.settle(r.ID, payments.RunCancelled, awardID), "failed_apply_ids")
	coretest.Refused(t, fault.Conflict, late(awardID))
	d.pay(r)
	d.pay(r)
	coretest.Blames(t, fault.Invalid, late(), "apply_ids")
	for _, state := range []payments.RunState{payments.RunPending, payments.RunCancelled} {
		coretest.Refused(t, fault.Conflict, d.settle(r.ID, state), "marked as paid")
	}
	coretest.Refused(t, fault.Conflict, d.settle(r.ID, payments.RunPaid, awardID), "marked as paid")
	assert.Equal(t, payments.Sum{Count: 1, Total: 800000}, d.summary().Paid)
}

func TestFailedPaymentsGoIntoALaterRunAndWinnersAreTold(t *testing.T) {
	t.Parallel()
	d := newDesk(t, func(_ *core.Ports, o *core.Options) { o.Currency = "EUR" })
	lucky, unlucky := d.banked(), d.banked()
	luckyID, unluckyID := d.give(d.fund, lucky), d.give(d.fund, unlucky)
	first := d.run()
	d.pay(first, unluckyID)
	assert.Contains(t, d.news(lucky).Body, "8,000.00 EUR for 国家奖学金 has been paid")
	assert.Equal(t, "payment_failed", d.news(unlucky).Kind)

	second := d.run()
	assert.Equal(t, []payments.Doubt{payments.FailedBefore}, second.Warnings[0].Doubts)
	for range 2 {
		first = coretest.Must(d.Payments.RecordFailures(d.Ctx, d.cashier, first.ID, payments.LateFailures{AwardIDs: []int64{luckyID, unluckyID}}))(t)
	}
	assert.Equal(t, first.Total, first.FailedTotal)
	assert.Equal(t, scholarships.Unpaid, d.award(lucky).PaymentState)
	assert.Equal(t, scholarships.Pending, d.award(unlucky).PaymentState, "an old failure does not touch the new run")
	own := coretest.Must(d.Payments.UserPayments(d.Ctx, unlucky, unlucky.ID, listing.Query{}))(t).Items
	assert.Equal(t, []string{"failed ****0002", "pending ****0002"}, coretest.Each(own, func(p payments.Payment) string { return string(p.State) + " " + p.BankAccount }))
	d.RequireSound()
}

func TestAnAwardThatMoneyRestsOnStandsByEveryPath(t *testing.T) {
	t.Parallel()
	d := newDesk(t)
	winner := d.banked()
	coretest.Must(d.Accounts.UpdateUser(d.Ctx, d.Admin, winner.ID, func(in *accounts.UserInput) { in.GPA = new(90.0) }))(t)
	edit := func(change func(*scholarships.ScholarshipInput)) {
		coretest.Must(d.Scholarships.UpdateScholarship(d.Ctx, d.Admin, d.fund.ID, change))(t)
	}
	edit(func(in *scholarships.ScholarshipInput) { in.Budget = new(in.Amount) })
	plan := coretest.Must(d.Allocation.CreatePlan(d.Ctx, d.Admin, allocation.PlanInput{Year: "2026", RankBy: "gpa"}, fault.English))(t)
	coretest.Must(d.Allocation.Apply(d.Ctx, d.Admin, plan.ID))(t)
	requireStands := func(why string) {
		coretest.Refused(t, fault.Conflict, d.Scholarships.Revoke(d.Ctx, d.Admin, winner.ID, d.fund.ID), why)
		coretest.Refused(t, fault.Conflict, d.Allocation.Undo(d.Ctx, d.Admin, plan.ID), why)
		coretest.Refused(t, fault.Conflict, d.answer(winner, d.fund.ID, false), why)
		coretest.Refused(t, fault.Conflict, d.Scholarships.DeleteScholarship(d.Ctx, d.Admin, d.fund.ID))
		coretest.Refused(t, fault.Conflict, d.Accounts.DeleteUser(d.Ctx, d.Admin, winner.ID))
	}

	r := d.run()
	requireStands("is being paid")
	edit(func(in *scholarships.ScholarshipInput) { in.Amount = 1 })
	d.pay(r)
	requireStands("has been paid")
	assert.EqualValues(t, 800000, d.summary().Paid.Total, "a new amount is for new awards")

	coretest.Must(d.Payments.RecordFailures(d.Ctx, d.cashier, r.ID, payments.LateFailures{AwardIDs: []int64{d.award(winner).ID}}))(t)
	require.NoError(t, d.Allocation.Undo(d.Ctx, d.Admin, plan.ID))
	d.RequireSound()
}

func TestARunKeepsItsAccountsAndPointsOutDoubts(t *testing.T) {
	t.Parallel()
	d := newDesk(t)
	sound, mover, sharer, mistyper, bystander := d.banked(), d.banked(), d.banked(), d.Student(), d.Student()
	d.setAccount(bystander, "00975310003")
	d.setAccount(mistyper, "6222020200112233447")
	d.give(d.fund, sound)
	d.give(d.newFund("校友奖学金", 100), sound)
	d.give(d.fund, mover)
	d.give(d.fund, sharer)
	d.give(d.fund, mistyper)
	once := request.With(d.Ctx, request.Terms{Once: &request.Once{Key: "k", Fingerprint: func() string { return "f" }}})
	r := coretest.Must(d.Payments.CreateRun(once, d.cashier, thisYear()))(t)
	d.setAccount(mover, "00975319999")

	doubts := map[int64][]payments.Doubt{}
	warnings := coretest.Must(d.Payments.Run(d.Ctx, d.cashier, r.ID))(t).Warnings
	for _, w := range warnings {
		doubts[w.UserID] = w.Doubts
	}
	assert.Equal(t, map[int64][]payments.Doubt{
		mover.ID: {payments.AccountChanged}, sharer.ID: {payments.AccountShared}, mistyper.ID: {payments.FailedCheck},
	}, doubts)
	assert.Equal(t, "学生6 (2024000006)", warnings[1].SharedWith)
	assert.Equal(t, "00975310002", d.lines(r.ID)[1].BankAccount)

	d.pay(r)
	for _, collection := range []string{"audit", "receipts", "notifications", "payment_runs"} {
		docs := coretest.Must(d.Ports.Store.Find(d.Ctx, collection, ports.Query{}))(t)
		require.NotEmpty(t, docs, collection)
		for _, doc := range docs {
			assert.NotContains(t, string(doc.Body), "0097531", collection)
		}
	}
	coretest.Refused(t, fault.Malformed, coretest.Err(d.Payments.Payments(d.Ctx, d.cashier, r.ID, listing.Query{}.Where("bank_account", "00975310002"))))
}

func TestWinnersAreAskedOnlyForWhatTheDepartmentUses(t *testing.T) {
	t.Parallel()
	d := newDesk(t)
	winner := d.Student()
	awardID := d.give(d.fund, winner)
	owes := func() [2]bool {
		p := coretest.Must(d.Payments.Progress(d.Ctx, winner, []scholarships.Award{d.award(winner)}))(t)[0]
		return [2]bool{p.OwesAnswer, p.OwesAccount}
	}
	remind := func(kind string, dryRun bool) {
		coretest.Must(d.Notifications.Remind(d.Ctx, d.Admin, notifications.Reminder{Kind: kind, Year: "2026", DryRun: dryRun}))(t)
	}
	remind("accounts", true)
	assert.Equal(t, [2]bool{false, false}, owes())
	remind("accounts", false)
	assert.Equal(t, [2]bool{false, true}, owes())
	remind("acceptance", false)
	d.setAccount(winner, "12345678")
	assert.Equal(t, [2]bool{true, false}, owes())

	require.NoError(t, d.answer(winner, d.fund.ID, true))
	d.pay(d.run(), awardID)
	assert.Equal(t, [2]bool{false, true}, owes(), "the account failed")
	d.setAccount(winner, "12345679")
	assert.Equal(t, [2]bool{false, false}, owes())
}
