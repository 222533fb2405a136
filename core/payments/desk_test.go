package payments_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/forms"
	"laurel/core/internal/coretest"
	"laurel/core/listing"
	"laurel/core/notifications"
	"laurel/core/payments"
	"laurel/core/scholarships"
)

// desk is a department with a scholarship of 8,000.00 and a cashier who holds only finance.
type desk struct {
	*coretest.Department
	t       testing.TB
	thanks  forms.Form
	fund    scholarships.Scholarship
	cashier access.Actor
	opened  int
}

func newDesk(t testing.TB, changes ...coretest.Option) *desk {
	d := &desk{Department: coretest.New(t, changes...), t: t}
	d.thanks, d.cashier = d.Form(forms.Thanks), d.Staff(access.Finance)
	d.fund = d.newFund("国家奖学金", 800000)
	return d
}

func (d *desk) newFund(name string, amount int64) scholarships.Scholarship {
	return d.Scholarship(d.thanks, func(in *scholarships.ScholarshipInput) { in.Name, in.Amount = name, amount })
}

// banked creates a student with a made-up account of their own, too short to have a check digit.
func (d *desk) banked() access.Actor {
	d.opened++
	return d.Student(func(u *accounts.UserInput) {
		u.Bank = accounts.Bank{BankName: "示例银行", BankAccount: fmt.Sprintf("0097531%04d", d.opened)}
	})
}

func (d *desk) setAccount(student access.Actor, account string) {
	coretest.Must(d.Accounts.UpdateUser(d.Ctx, student, student.ID, func(in *accounts.UserInput) { in.BankAccount = account }))(d.t)
}

// give returns the id of the award.
func (d *desk) give(fund scholarships.Scholarship, student access.Actor) int64 {
	return coretest.Must(d.Scholarships.Allocate(d.Ctx, d.Admin, student.ID, scholarships.Allocation{ScholarshipID: fund.ID}))(d.t).ID
}

func (d *desk) award(student access.Actor) scholarships.Award {
	return coretest.Must(d.Scholarships.Award(d.Ctx, student, student.ID, d.fund.ID))(d.t)
}

func (d *desk) answer(student access.Actor, scholarshipID int64, accepted bool) error {
	return coretest.Err(d.Scholarships.Answer(d.Ctx, student, student.ID, scholarshipID, scholarships.AcceptanceInput{Accepted: &accepted}))
}

func thisYear(require ...payments.Requirement) payments.NewRun {
	return payments.NewRun{RunScope: payments.RunScope{Year: "2026", Require: require}}
}

func (d *desk) tryRun(in payments.NewRun) (payments.PaymentRun, error) {
	return d.Payments.CreateRun(d.Ctx, d.cashier, in)
}

func (d *desk) run(require ...payments.Requirement) payments.PaymentRun {
	return coretest.Must(d.tryRun(thisYear(require...)))(d.t)
}

func (d *desk) settle(runID int64, state payments.RunState, failed ...int64) error {
	return coretest.Err(d.Payments.SettleRun(d.Ctx, d.cashier, runID, func(in *payments.Settlement) {
		*in = payments.Settlement{State: state, FailedAwardIDs: failed}
	}))
}

func (d *desk) pay(r payments.PaymentRun, failed ...int64) {
	require.NoError(d.t, d.settle(r.ID, payments.RunPaid, failed...))
}

func (d *desk) lines(runID int64) []payments.Payment {
	return coretest.Must(d.Payments.Payments(d.Ctx, d.cashier, runID, listing.Query{}))(d.t).Items
}

func (d *desk) summary() payments.PaymentSummary {
	return coretest.Must(d.Payments.Summary(d.Ctx, d.cashier, "2026"))(d.t)
}

// news is the latest that a student was told.
func (d *desk) news(student access.Actor) notifications.Notification {
	return coretest.Must(d.Notifications.Notifications(d.Ctx, student, student.ID, fault.English, listing.Query{}))(d.t).Items[0]
}
