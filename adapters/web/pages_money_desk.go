package web

import (
	"laurel/core/ledger"
	"laurel/core/listing"
	"laurel/core/organizations"
)

func financeTab(c *call, kind ledger.Kind) link {
	if kind == ledger.Payout {
		return link{Label: c.t("Payouts", "提现"), URL: "/finance/payouts"}
	}
	return link{Label: c.t("Deposits", "充值"), URL: "/finance"}
}

func financePage(c *call) page {
	return page{
		Title: c.t("Finance desk", "财务台"),
		Lead:  c.t("Record money once it has really changed hands. Laurel does not talk to a bank.", "请在款项实际收付后登记。本系统不与银行对接。"),
		Tabs:  []link{financeTab(c, ledger.Deposit), financeTab(c, ledger.Payout), {Label: c.t("Statements", "账户明细"), URL: "/finance/accounts"}},
	}
}

// holderControls name an organization or else a person.
func holderControls(f *fields, userID, organizationID *int64) error {
	c := f.c
	clubs, err := c.Organizations.Organizations(c.ctx, c.actor, listing.Query{Sort: []string{"name"}})
	club := choiceOfID(f, "organization_id", c.t("Account of", "账户"), organizationID, orNone(c.t("A person", "个人"),
		collect(clubs.Items, func(o organizations.Organization) option { return option{Value: digits(o.ID), Label: o.Name} })))
	if *organizationID == 0 {
		person(f, "user_id", c.t("Person", "人员"), userID).when(club, "")
	} else { // it is hidden, so whatever it holds is not meant
		text(f, "user_id", c.t("Person", "人员"), new("")).when(club, "")
	}
	return err
}

type financeView struct {
	list[ledger.Transfer]
	Kind ledger.Kind
	Form *form
}

func financeDesk(kind ledger.Kind) func(*call) error {
	return func(c *call) (err error) {
		view := financeView{Kind: kind}
		if c.may(ledger.RecordTransfers) {
			var in ledger.NewTransfer
			label := c.t("Record the deposit", "登记充值")
			if kind == ledger.Payout {
				label = c.t("Record the payout", "登记提现")
			}
			view.Form = c.form("transfer", label)
			f := view.Form.fields
			if err := holderControls(f, &in.UserID, &in.OrganizationID); err != nil {
				return err
			}
			amount(f, "amount", c.t("Amount", "金额"), &in.Amount)
			text(f, "note", c.t("Note", "备注"), &in.Note).hint(c.t("Such as the bank's reference.", "例如银行流水号。"))
			var recorded ledger.Transfer
			if view.Form.accepted(func() (err error) { recorded, err = c.Ledger.Record(c.once(), c.actor, kind, in); return err }) {
				return c.done(c.here(), c.t("It is recorded. %s now has %s.", "已登记，%s 的余额为 %s。", recorded.HolderName, money(recorded.Balance)))
			}
		}
		view.list, err = exported(c, string(kind)+"s", func(q listing.Query) (listing.Page[ledger.Transfer], error) {
			q.Sort = []string{"-id"}
			return c.Ledger.Transfers(c.ctx, c.actor, kind, q)
		}, c.search(c.t("Note", "备注")))
		if err != nil {
			return err
		}
		return c.show(financePage(c), "finance-desk", view)
	}
}

func reverseTransfer(kind ledger.Kind) func(*call) error {
	return func(c *call) error {
		mistake, err := c.Ledger.Transfer(c.ctx, c.actor, kind, c.id("id"))
		if err != nil {
			return err
		}
		what := mistake.HolderName + " · " + money(mistake.Amount) + " · " + c.when(mistake.Time)
		return showReversal(c, financeTab(c, kind), what, mistake.ReversedBy, func(why ledger.Correction) (ledger.Entry, error) {
			return c.Ledger.ReverseTransfer(c.once(), c.actor, kind, mistake.ID, why)
		})
	}
}

func findAccount(c *call) error {
	var userID, organizationID int64
	f := c.form("account", c.t("Show the statement", "查看明细"))
	if err := holderControls(f.fields, &userID, &organizationID); err != nil {
		return err
	}
	switch {
	case !f.accepted(func() error { return nil }):
		return c.show(financePage(c), "form", f)
	case organizationID != 0:
		return c.redirect(at("organizations", organizationID, "balance"))
	}
	return c.redirect(at("finance", "accounts", userID))
}
