package web

import (
	"slices"
	"strings"

	"laurel/core/accounts"
)

// bankView is a user's bank account, as far as the reader may see it.
type bankView struct {
	accounts.User
	// SharedWith names the others who have the same account.
	SharedWith []string
	MayEdit    bool
	Form       *form
}

// Number is the account in groups of four, as on a card.
func (v bankView) Number() string {
	return strings.Join(collect(slices.Collect(slices.Chunk([]byte(v.BankAccount), 4)), func(group []byte) string { return string(group) }), " ")
}

// bankOf returns nil for a reader who sees nothing of accounts.
func bankOf(c *call, u accounts.User, mayEdit bool) (*bankView, error) {
	if !c.may(accounts.ReadBankEnding) {
		return nil, nil
	}
	shared, err := c.Accounts.SharingBankAccount(c.ctx, c.actor, u.ID)
	return &bankView{User: u, SharedWith: shared, MayEdit: mayEdit && c.may(accounts.UpdateUser)}, err
}

func bankForm(c *call, u accounts.User) (view bankView, saved bool) {
	view = bankView{User: u, Form: c.form("bank", c.t("Save", "保存"))}
	in, f := accounts.Bank{BankName: u.BankName, BankAccount: view.Number()}, view.Form
	text(f.fields, "bank_name", c.t("Bank and branch", "开户行"), &in.BankName).wide()
	number := text(f.fields, "bank_account", c.t("Card or account number", "银行卡号"), &in.BankAccount).completes("off").wide().
		hint(c.t("It must be in your own name. Spaces do not matter. Only you and those who pay can see all of it.", "须为本人名下的账户，可以带空格。只有您本人和财务人员能看到完整卡号。"))
	if u.ID != c.actor.ID {
		number.hint(c.t("Leave it as it is to keep the account, or type a whole new one. Its owner is told of a change.", "不修改则保留原卡号；如需更换，请填写完整卡号。修改后会通知本人。"))
	}
	return view, f.updated(func() error {
		return errorOf(c.Accounts.UpdateUser(c.ctx, c.actor, u.ID, func(stored *accounts.UserInput) { stored.Bank = in }))
	})
}

func editOwnBank(c *call) error {
	me, err := c.me()
	if err != nil {
		return err
	}
	view, saved := bankForm(c, me)
	if saved {
		return c.done(c.here(), c.t("Your bank account is saved.", "银行账户已保存。"))
	}
	return c.show(profilePage(c), "bank", view)
}

func editBank(c *call) error {
	u, err := c.Accounts.User(c.ctx, c.actor, c.id("id"))
	if err != nil {
		return err
	}
	view, saved := bankForm(c, u)
	if saved {
		return c.done(at("users", u.ID), c.t("The bank account is saved.", "银行账户已保存。"))
	}
	return c.show(page{Title: c.t("Bank account", "银行账户"), Back: link{Label: u.Name, URL: at("users", u.ID)}}, "bank", view)
}
