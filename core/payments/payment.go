package payments

import (
	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/internal/records"
	"laurel/core/scalar"
	"laurel/core/scholarships"
	"laurel/ports"
)

// State is how one payment stands.
type State string

// The states of a payment.
const (
	Pending   State = "pending"
	Paid      State = "paid"
	Failed    State = "failed"
	Cancelled State = "cancelled"
)

// Values lists the valid values.
func (State) Values() []State { return []State{Pending, Paid, Failed, Cancelled} }

// ofAward is the payment state that a payment in this state gives its award.
func (s State) ofAward() scholarships.PaymentState {
	switch s {
	case Pending:
		return scholarships.Pending
	case Paid:
		return scholarships.Paid
	}
	return scholarships.Unpaid
}

// Payee is an award with its winner, named so that finance needs no other permission.
type Payee struct {
	AwardID       int64  `json:"apply_id"`
	UserID        int64  `json:"user_id"`
	ScholarshipID int64  `json:"scholar_id"`
	StudentName   string `json:"student_name" example:"张三"`
	StudentID     string `json:"student_id" example:"2016011067"`
	Name          string `json:"name" example:"国家奖学金" doc:"The scholarship's name."`
	Amount        int64  `json:"amount" example:"800000" doc:"In cents."`
}

// Payment is one line of a run. But for its state, it stays as the run was made.
type Payment struct {
	ID    int64 `json:"id"`
	RunID int64 `json:"run_id"`
	Payee
	BankName    string      `json:"bank_name,omitempty" example:"中国银行北京海淀支行"`
	BankAccount string      `json:"bank_account" example:"6222000000000009" doc:"In full among a run's payments; elsewhere the last four digits."`
	State       State       `json:"state"`
	SettledAt   scalar.Time `json:"settled_at,omitempty" example:"-"`
}

func (p Payment) bank() accounts.Bank {
	return accounts.Bank{BankName: p.BankName, BankAccount: p.BankAccount}
}

// Masked returns the payment with only the last four digits of its account.
func (p Payment) Masked() Payment {
	p.BankAccount = p.bank().Masked().BankAccount
	return p
}

// stands reports whether money has gone, or is to go, by this payment.
func (p Payment) stands() bool { return p.State.ofAward() != scholarships.Unpaid }

// A payment refers only to its run: while it stands its award cannot be deleted, and
// one that has failed must not keep an award from being taken back.
var payments = &records.Collection[Payment]{
	Name:    "payments",
	Noun:    fault.Text{EN: "payment", ZH: "发放记录"},
	ID:      func(p *Payment) *int64 { return &p.ID },
	Indexes: []ports.Index{records.Index("run_id"), records.Index("user_id")},
	Refs:    []records.Ref[Payment]{records.RefTo(runs.Name, "run_id", func(p *Payment) int64 { return p.RunID })},
	// The audit entries of its run and its award tell all but the account.
	Unaudited: true,
}

func paymentsOf(tx *records.Tx, runID int64) ([]Payment, error) {
	return payments.All(tx, ports.Equal("run_id", runID))
}

func awardIDs(lines []Payment) []int64 {
	return records.IDs(lines, func(p Payment) int64 { return p.AwardID })
}

// Sum counts some payments or awards.
type Sum struct {
	Count int64 `json:"count" example:"2"`
	Total int64 `json:"total" example:"1600000" doc:"In cents."`
}

func (s *Sum) add(amount int64) { s.Count, s.Total = s.Count+1, s.Total+amount }

func sumOf(lines []Payment) (sum Sum) {
	for _, p := range lines {
		sum.add(p.Amount)
	}
	return sum
}
