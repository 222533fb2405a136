package payments

import (
	"context"

	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/internal/events"
	"laurel/core/internal/records"
	"laurel/core/notifications"
	"laurel/core/scholarships"
)

const accountsReminder = "accounts"

// What winners are told.
var (
	outcomeKinds = map[State]*events.Kind{
		Paid: events.Define(events.Kind{
			Code: "payment_made", Link: "/results/scholarships/{id}",
			Subject: fault.Text{EN: "{name} has been paid", ZH: "{name}已发放"},
			Body:    fault.Text{EN: "{amount} for {name} has been paid into your bank account.", ZH: "{name} {amount}已发放至您的银行账户，请注意查收。"},
		}),
		Failed: events.Define(events.Kind{
			Code: "payment_failed", Link: "/results/scholarships/{id}",
			Subject: fault.Text{EN: "{name} could not be paid", ZH: "{name}发放失败"},
			Body: fault.Text{
				EN: "The bank could not pay {amount} for {name} into your account. Please check the account, so that it can be paid again.",
				ZH: "{name} {amount}未能汇入您的银行账户。请核对账户信息，以便重新发放。",
			},
		}),
	}
	accountOwed = events.Define(events.Kind{
		Code: "account_reminder", Link: "/results/scholarships/{id}",
		Subject: fault.Text{EN: "Please give a bank account for {name}", ZH: "请填写领取{name}的银行账户"},
		Body:    fault.Text{EN: "{name} can be paid once you have given a bank account in Laurel.", ZH: "请在 Laurel 中填写银行账户，以便发放{name}。"},
	})
)

// reminderKinds has the reasons that a winner can do something about.
var reminderKinds = map[Reason]struct {
	name  string
	event *events.Kind
}{
	NoAccount:    {accountsReminder, accountOwed},
	NoAcceptance: {scholarships.AcceptanceReminder, scholarships.AcceptanceOwed},
	NoLetter:     {scholarships.LetterReminder, scholarships.LetterOwed},
}

// owed returns, by kind of reminder, what those who are left out have to do.
func (c choice) owed() map[string][]events.Event {
	owed := map[string][]events.Event{}
	for _, left := range c.leftOut {
		for _, reason := range left.Reasons {
			if kind, known := reminderKinds[reason]; known {
				owed[kind.name] = append(owed[kind.name], events.Event{UserID: left.UserID, Kind: kind.event, Facts: events.Facts{ID: left.ScholarshipID, Name: left.Name}})
			}
		}
	}
	return owed
}

// accountsOwed is the reminder of unpaid winners who have given no account.
func (s *Service) accountsOwed(tx *records.Tx, actor access.Actor, year string) ([]events.Event, error) {
	if err := s.env.Guard.Require(actor, askForAccounts); err != nil {
		return nil, err
	}
	chosen, err := s.choose(s.env.DB.View(tx.Context()), RunScope{Year: year})
	return chosen.owed()[accountsReminder], err
}

// RemindLeftOut tells everyone whom a run would now leave out what they have to do,
// but nobody of the same thing twice in a day.
func (s *Service) RemindLeftOut(ctx context.Context, actor access.Actor, in NewRun) (notifications.Reminded, error) {
	if err := s.env.Guard.Require(actor, WriteRuns); err != nil {
		return notifications.Reminded{}, err
	}
	return records.Do(ctx, s.env.DB, actor, func(tx *records.Tx) (none notifications.Reminded, _ error) {
		scope, err := in.validated(tx)
		if err != nil {
			return none, err
		}
		chosen, err := s.choose(s.env.DB.View(ctx), scope)
		if err != nil {
			return none, err
		}
		return notifications.RemindOf(tx, scope.Year, chosen.owed(), in.DryRun)
	})
}
