package web

import (
	"laurel/core/listing"
	"laurel/core/payments"
)

// paymentStates are those of awards, runs and single payments alike.
var paymentStates = terms{
	{"unpaid", say("Unpaid", "未发放"), plain},
	{"pending", say("Being paid", "发放中"), waiting},
	{"paid", say("Paid", "已发放"), good},
	{"failed", say("Failed", "发放失败"), bad},
	{"cancelled", say("Cancelled", "已取消"), plain},
}

var paymentRequirements = terms{
	{value: "acceptance", label: say("Has accepted the scholarship", "已确认接受奖学金")},
	{value: "letter", label: say("Has handed in the thank-you letter", "已提交感谢信")},
}

func paymentPages() module {
	return module{
		name: "payments",
		routes: []route{
			{path: "/payments", serve: showPayments, action: payments.ReadRuns},
			{path: "/payments/new", serve: chooseRun, action: payments.WriteRuns},
			{path: "/payments/preview", serve: previewRun, action: payments.WriteRuns},
			{path: "/payments/runs/{id}", serve: showRun, action: payments.ReadRuns},
			{path: "/payments/runs/{id}/sheet.xlsx", serve: sendPaymentSheet, data: true},
			{path: "/payments/runs/{id}/sheet.pdf", serve: sendPaymentSheet, data: true},
		},
		menu:  []entry{{group: groupAfter, path: "/payments", label: say("Payments", "奖学金发放"), shown: allowed(payments.ReadRuns)}},
		terms: map[string]terms{"payment_state": paymentStates, "payment_requirement": paymentRequirements},
		home:  paymentsHome,
	}
}

func runsOf(c *call, year string) ([]payments.RunSummary, error) {
	found, err := c.Payments.Runs(c.ctx, c.actor, listing.Query{Sort: []string{"-id"}}.Where("year", year))
	return found.Items, err
}

type paymentsView struct {
	list[payments.PayableAward]
	payments.PaymentSummary
	Runs []payments.RunSummary
	// Owed is what the year before has yet to pay.
	Owed *owedYear
}

func showPayments(c *call) error {
	chosen, err := chosenYear(c)
	if err != nil {
		return err
	}
	year := chosen.Year
	var view paymentsView
	if view.PaymentSummary, err = c.Payments.Summary(c.ctx, c.actor, year); err != nil {
		return err
	}
	if view.Owed, err = owedBefore(c, chosen); err != nil {
		return err
	}
	if view.Runs, err = runsOf(c, year); err != nil {
		return err
	}
	view.list, err = exported(c, "payable_awards", func(q listing.Query) (listing.Page[payments.PayableAward], error) {
		return c.Payments.PayableAwards(c.ctx, c.actor, year, q)
	}, c.search(c.t("Student or scholarship", "学生或奖学金")), c.stateFilter("payment_state", paymentStates[:3]))
	if err != nil {
		return err
	}
	if len(view.Runs) > 0 {
		offerExport(c, "payment_runs", narrowed(fetcher(c, c.Payments.Runs), "year", year)).Label = c.t("Export the runs", "导出批次")
	}
	view.Filters = append(view.Filters, hidden("year", year))
	p := page{Title: c.t("Payments %s", "%s 年度奖学金发放", year), Tabs: chosen.Tabs, Lead: c.t(
		"Make a run, send its sheet to the bank, and mark it as paid. Laurel does not talk to a bank.", "生成发放批次，将发放表交给银行，到账后标记为已发放。本系统不与银行对接。")}
	if view.Unpaid.Count > 0 {
		c.offer(&p, payments.WriteRuns, c.t("New run", "新建批次"), inYear("/payments/new", year))
		p.Actions = append(p.Actions, reminderLink(c, "accounts", year))
	}
	return c.show(p, "payments", view)
}
