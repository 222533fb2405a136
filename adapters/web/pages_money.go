package web

import (
	"laurel/core/addon"
	"laurel/core/ledger"
	"laurel/core/listing"
)

var entryKinds = terms{
	{"deposit", say("Deposit", "充值"), good},
	{"payout", say("Payout", "提现"), plain},
	{"grant", say("Grant", "立项经费"), good},
	{"income", say("Income", "收入"), good},
	{"expense", say("Expense", "支出"), plain},
	{"escrow", say("Held for a task", "任务托管"), waiting},
	{"refund", say("Returned by a task", "任务退回"), plain},
	{"reward", say("Reward", "报酬"), good},
	{"reversal", say("Reversal", "冲正"), bad},
}

func moneyPages() module {
	return module{
		name:  "money",
		addon: addon.Tasks,
		routes: []route{
			{path: "/balance", serve: showOwnBalance},
			{path: "/finance", serve: financeDesk(ledger.Deposit), action: ledger.ReadTransfers},
			{path: "/finance/deposits/{id}", serve: reverseTransfer(ledger.Deposit), action: ledger.RecordTransfers},
			{path: "/finance/payouts", serve: financeDesk(ledger.Payout), action: ledger.ReadTransfers},
			{path: "/finance/payouts/{id}", serve: reverseTransfer(ledger.Payout), action: ledger.RecordTransfers},
			{path: "/finance/accounts", serve: findAccount, action: ledger.ReadBalance},
			{path: "/finance/accounts/{user_id}", serve: showUserBalance, action: ledger.ReadBalance},
		},
		menu: []entry{
			{group: groupWork, path: "/balance", label: say("Task balance", "任务余额")},
			{group: groupWork, path: "/finance", label: say("Finance desk", "财务台"), shown: allowed(ledger.ReadTransfers)},
		},
		terms: map[string]terms{"entry_kind": entryKinds},
	}
}

// statementView is an account's entries, the newest first.
type statementView struct {
	list[ledger.Entry]
	// ReverseAt, if set, is the address to which an entry's id is added to reverse it.
	ReverseAt string
}

func statementOf(c *call, name string, fetch fetchFunc[ledger.Entry]) (statementView, error) {
	entries, err := exported(c, name, sorted(fetch, "-sequence"), c.search(c.t("Purpose or note", "用途或备注")),
		c.filter("date_lower", c.t("From", "起始日期")).as("date"), c.filter("date_upper", c.t("To", "结束日期")).as("date"))
	return statementView{list: entries}, err
}

type balanceView struct {
	ledger.Balance
	Statement statementView
}

func balanceOf(c *call, account ledger.Account) (view balanceView, err error) {
	if view.Balance, err = c.Ledger.Balance(c.ctx, c.actor, account); err != nil {
		return view, err
	}
	view.Statement, err = statementOf(c, "statement", func(q listing.Query) (listing.Page[ledger.Entry], error) {
		return c.Ledger.Statement(c.ctx, c.actor, account, q)
	})
	return view, err
}

func showOwnBalance(c *call) error {
	view, err := balanceOf(c, ledger.Account{Holder: ledger.User, ID: c.actor.ID})
	if err != nil {
		return err
	}
	return c.show(page{Title: c.t("Task balance", "任务余额"), Lead: c.t(
		"Rewards arrive here, and your tasks are paid from here. The finance desk takes money in and pays it out. Scholarships do not pass through here: see My results.",
		"任务报酬会计入此处，您发布的任务也从这里支付。充值和提现请到财务台办理。奖学金不计入此余额，请见“我的结果”。")}, "balance", view)
}

func showUserBalance(c *call) error {
	view, err := balanceOf(c, ledger.Account{Holder: ledger.User, ID: c.id("user_id")})
	if err != nil {
		return err
	}
	return c.show(page{Title: view.HolderName, Back: link{Label: c.t("Finance desk", "财务台"), URL: "/finance/accounts"}}, "balance", view)
}

// showReversal asks why an entry is to be undone, and undoes it.
func showReversal(c *call, back link, what string, reversedBy int64, reverse func(ledger.Correction) (ledger.Entry, error)) error {
	if reversedBy != 0 {
		return c.done(back.URL, c.t("The entry is reversed already.", "该记录已经冲正。"))
	}
	var correction ledger.Correction
	f := c.form("reversal", c.t("Reverse it", "冲正"))
	f.Question = c.t("Reverse this entry? Both it and its reversal stay in the books.", "确定冲正此记录吗？原记录和冲正记录都会保留在账目中。")
	text(f.fields, "note", c.t("Why", "原因"), &correction.Note).required().wide()
	if f.accepted(func() error { return errorOf(reverse(correction)) }) {
		return c.done(back.URL, c.t("The entry is reversed.", "记录已冲正。"))
	}
	return c.show(page{Title: c.t("Reverse an entry", "冲正记录"), Lead: what, Back: back}, "form", f)
}
