package accounts

import (
	"context"

	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/internal/bank"
	"laurel/core/internal/check"
	"laurel/core/internal/events"
	"laurel/core/internal/records"
	"laurel/ports"
)

// A user leaves this package without a bank account, unless it goes to a known
// reader through showBank. So no other module can show, store or print one by
// accident: one that pays people asks for BankAccounts.

// The actions on bank accounts.
const (
	readBankAccount access.Action = "bank_accounts.read"
	// ReadBankEnding gives the bank's name and the account's last four digits.
	ReadBankEnding access.Action = "bank_accounts.read_ending"
)

// Bank is where a user is paid.
type Bank struct {
	BankName    string `json:"bank_name,omitempty" example:"中国银行北京海淀支行"`
	BankAccount string `json:"bank_account,omitempty" secret:"true" export:"-" example:"6222000000000009" doc:"In full for the user and for holders of finance. The office gets the last four digits, as in ****0009, and sending those back changes nothing."`
}

// BankWarning says why an account may be mistyped. It is stored all the same.
type BankWarning string

// FailedCheck is a card's number that fails the Luhn check, or an IBAN that fails its own.
const FailedCheck BankWarning = "failed_check"

// Values lists the valid values.
func (BankWarning) Values() []BankWarning { return []BankWarning{FailedCheck} }

var bankChanged = events.Define(events.Kind{
	Code: "bank_account_changed", Security: true, Link: "/profile/bank",
	Subject: fault.Text{EN: "Your bank account in Laurel was changed", ZH: "您在 Laurel 中的银行账户已更改"},
	Body: fault.Text{
		EN: "The bank account to which your scholarships are paid was changed. Please check it, and tell the department's office at once if it is wrong.",
		ZH: "您用于领取奖学金的银行账户已更改。请核对，如有错误请立即联系院系管理员。",
	},
})

// Masked returns the account with only its last four digits.
func (b Bank) Masked() Bank {
	b.BankAccount = bank.Mask(b.BankAccount)
	return b
}

// Doubtful reports whether an account, which must be whole, may be mistyped.
func (b Bank) Doubtful() bool { return bank.Doubtful(b.BankAccount) }

// over returns what is stored when b is sent in place of another.
func (b Bank) over(p *fault.Problems, stored Bank) Bank {
	check.Line(p, "bank_name", &b.BankName, check.MaxName)
	// Everyone in the office reads the name, so an account must not hide in it.
	if bank.Within(b.BankName) {
		p.Invalid("bank_name", "holds an account number; give only the bank's name here", "含有银行账号；此处只填写开户行名称")
	}
	var wrong *fault.Text
	if b.BankAccount, wrong = bank.Read(b.BankAccount, stored.BankAccount); wrong != nil {
		p.Invalid("bank_account", "%s", "%s", *wrong)
	}
	return b
}

// showBank adds to a user as much of their bank account as the actor may read.
// Call it outside a step, whose result may be stored.
func (s *Service) showBank(actor access.Actor, u User, stored Bank) User {
	switch {
	case stored == Bank{}:
		return u
	case s.env.Guard.Allows(actor, readBankAccount, actor.Self(u.ID)):
		u.Bank = stored
	case s.env.Guard.Allows(actor, ReadBankEnding):
		u.Bank = stored.Masked()
	default:
		return u
	}
	if stored.Doubtful() {
		u.BankWarning = FailedCheck
	}
	return u
}

// BankAccounts returns, in full, the accounts of those of the users who have given
// one. The module that asks answers for who sees them.
func BankAccounts(tx *records.Tx, userIDs []int64) (map[int64]Bank, error) {
	stored, err := users.ByID(tx, userIDs)
	banks := make(map[int64]Bank, len(stored))
	for id, u := range stored {
		if u.BankAccount != "" {
			banks[id] = u.Bank
		}
	}
	return banks, err
}

// SharingBankAccount names the other users who have given the same account as one has.
func (s *Service) SharingBankAccount(ctx context.Context, actor access.Actor, id int64) ([]string, error) {
	if err := s.env.Guard.Require(actor, ReadBankEnding); err != nil {
		return nil, err
	}
	tx := s.env.DB.View(ctx)
	u, err := users.Get(tx, id)
	if err != nil || u.BankAccount == "" {
		return nil, err
	}
	holders, err := users.All(tx, ports.Equal("bank_account", u.BankAccount))
	var names []string
	for _, other := range holders {
		if other.ID != id {
			names = append(names, other.StudentID+" "+other.Name)
		}
	}
	return names, err
}
