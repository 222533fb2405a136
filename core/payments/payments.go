// Package payments pays scholarships, in runs: a run takes the awards that are ready,
// gives the sheet for the bank, and is then marked as paid or cancelled.
//
// Each step that changes a payment also writes its award's payment state. So two steps
// about one award clash, and the later one sees what the earlier did.
package payments

import (
	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/internal/module"
	"laurel/core/letterhead"
	"laurel/ports"
)

// The actions on payments.
const (
	ReadRuns  access.Action = "payment_runs.read"
	WriteRuns access.Action = "payment_runs.write"
	// ReadSummary gives a year's sums, and no person's.
	ReadSummary access.Action = "payments.summarize"
	// ReadPayments gives one user's payments, without their whole account.
	ReadPayments access.Action = "payments.read"
	// askForAccounts reminds the winners who have given no account.
	askForAccounts access.Action = "payments.ask_for_accounts"
)

var (
	errNothing  = fault.Define(1560, fault.Conflict, "There is nothing to pay", "没有可发放的奖学金")
	errSettled  = fault.Define(1561, fault.Conflict, "The payment run is closed", "发放批次已结束")
	errNotPaid  = fault.Define(1562, fault.Conflict, "The payment run is not paid", "发放批次未标记为已发放")
	errTooLarge = fault.Define(1563, fault.Conflict, "The payment run would be too large", "发放批次规模超出上限")
)

// Service makes and settles payment runs.
type Service struct {
	env        *module.Env
	sheets     ports.Sheets
	accounts   *accounts.Service
	letterhead *letterhead.Service
}

// New returns the service.
func New(env *module.Env, sheets ports.Sheets, people *accounts.Service, paper *letterhead.Service) *Service {
	env.DB.Declare(runs, payments)
	s := &Service{env: env, sheets: sheets, accounts: people, letterhead: paper}
	env.AddInvariant(sumsHold)
	env.AddReminder(accountsReminder, s.accountsOwed)
	return s
}
