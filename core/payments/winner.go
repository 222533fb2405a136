package payments

import (
	"context"
	"slices"

	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/internal/records"
	"laurel/core/listing"
	"laurel/core/notifications"
	"laurel/core/scholarships"
	"laurel/ports"
)

// UserPayments lists a user's payments, with the last four digits of each account.
func (s *Service) UserPayments(ctx context.Context, actor access.Actor, userID int64, q listing.Query) (none listing.Page[Payment], _ error) {
	if err := s.env.Guard.Require(actor, ReadPayments, actor.Self(userID)); err != nil {
		return none, err
	}
	tx := s.env.DB.View(ctx)
	if err := accounts.Require(tx, userID); err != nil {
		return none, err
	}
	page, err := payments.List(tx, PaymentList, q, ports.Equal("user_id", userID))
	return listing.Map(page, Payment.Masked), err
}

// asked is what a department wants of a year's winners. Many want neither, so
// winners are asked only once a reminder or a run of that year has shown the need.
type asked struct{ acceptance, account bool }

func askedIn(tx *records.Tx, year string) (a asked, err error) {
	ofYear := ports.Equal("year", year)
	shown := func(reminder string, where ...ports.Condition) (bool, error) {
		if sent, err := notifications.WasSent(tx, reminder, year); err != nil || sent {
			return sent, err
		}
		count, err := runs.Count(tx, where...)
		return count > 0, err
	}
	if a.account, err = shown(accountsReminder, ofYear); err != nil {
		return a, err
	}
	a.acceptance, err = shown(scholarships.AcceptanceReminder, ofYear, ports.Has("require", string(NeedsAcceptance)))
	return a, err
}

// Progress is an award with what its winner has still to do before it is paid.
type Progress struct {
	scholarships.Award
	// OwesAnswer is set while the department waits for the winner to accept or decline.
	OwesAnswer bool
	// ByBank says that the department pays the award into an account given in Laurel.
	ByBank bool
	// OwesAccount is set while there is no such account, or only one that a payment failed to reach.
	OwesAccount bool
	// Bank is the winner's present account, and Payment the latest that was not
	// cancelled, if there is one. Both have only the last four digits.
	Bank    accounts.Bank
	Payment *Payment
}

// Progress returns how each of the actor's own awards stands.
func (s *Service) Progress(ctx context.Context, actor access.Actor, own []scholarships.Award) ([]Progress, error) {
	if err := s.env.Guard.Require(actor, ReadPayments, actor.Self(actor.ID)); err != nil || len(own) == 0 {
		return nil, err
	}
	tx := s.env.DB.View(ctx)
	banks, err := accounts.BankAccounts(tx, []int64{actor.ID})
	if err != nil {
		return nil, err
	}
	history, err := payments.All(tx, ports.Equal("user_id", actor.ID))
	if err != nil {
		return nil, err
	}
	history = slices.DeleteFunc(history, func(p Payment) bool { return p.State == Cancelled })
	all := make([]Progress, len(own))
	for i, a := range own {
		wanted, err := askedIn(tx, a.Year)
		if err != nil {
			return nil, err
		}
		all[i] = progressOf(a, wanted, banks[actor.ID], history)
	}
	return all, nil
}

func progressOf(a scholarships.Award, wanted asked, bank accounts.Bank, history []Payment) Progress {
	p := Progress{Award: a, Bank: bank.Masked()}
	if a.Acceptance == scholarships.AwardDeclined {
		return p
	}
	var latest Payment
	for _, payment := range history {
		if payment.AwardID == a.ID && !latest.stands() {
			latest, p.Payment = payment, new(payment.Masked())
		}
	}
	unpaid := a.PaymentState == scholarships.Unpaid
	p.OwesAnswer = wanted.acceptance && unpaid && a.Acceptance == scholarships.Unanswered
	p.ByBank = !unpaid || (wanted.account && a.Amount > 0)
	p.OwesAccount = p.ByBank && unpaid && (bank.BankAccount == "" || latest.bank() == bank)
	return p
}
