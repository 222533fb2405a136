package web

import (
	"cmp"
	"net/url"
	"strings"

	"laurel/core/listing"
	"laurel/core/payments"
	"laurel/core/scholarships"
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

func (c *call) toPayments(year string) link {
	return link{Label: c.t("Payments", "奖学金发放"), URL: inYear("/payments", year)}
}

// paymentYear returns the year that the address asks for, or else the latest, and all the years.
func (c *call) paymentYear() (string, []string, error) {
	years, err := c.awardYears()
	if err != nil {
		return "", nil, err
	}
	return cmp.Or(strings.TrimSpace(c.param("year")), years[0]), years, nil
}

func (c *call) runsOf(year string) ([]payments.RunSummary, error) {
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
	year, years, err := c.paymentYear()
	if err != nil {
		return err
	}
	var view paymentsView
	if view.PaymentSummary, err = c.Payments.Summary(c.ctx, c.actor, year); err != nil {
		return err
	}
	if view.Owed, err = c.owedBefore(yearSwitch{Year: year, All: years}); err != nil {
		return err
	}
	if view.Runs, err = c.runsOf(year); err != nil {
		return err
	}
	view.list, err = exported(c, "payable_awards", func(q listing.Query) (listing.Page[payments.PayableAward], error) {
		return c.Payments.PayableAwards(c.ctx, c.actor, year, q)
	}, c.search(c.t("Student or scholarship", "学生或奖学金")), c.filter("payment_state", c.t("State", "状态"), c.options(paymentStates[:3])...))
	if err != nil {
		return err
	}
	if len(view.Runs) > 0 {
		offerExport(c, "payment_runs", narrowed(fetcher(c, c.Payments.Runs), "year", year)).Label = c.t("Export the runs", "导出批次")
	}
	view.Filters = append(view.Filters, &control{Kind: "hidden", Name: "year", Value: year})
	p := page{Title: c.t("Payments %s", "%s 年度奖学金发放", year), Lead: c.t(
		"Make a run, send its sheet to the bank, and mark it as paid. Laurel does not talk to a bank.", "生成发放批次，将发放表交给银行，到账后标记为已发放。本系统不与银行对接。")}
	p.Tabs = collect(years, func(y string) link { return link{Label: y, URL: c.toPayments(y).URL, Current: y == year} })
	if view.Unpaid.Count > 0 {
		c.offer(&p, payments.WriteRuns, c.t("New run", "新建批次"), inYear("/payments/new", year))
		p.Actions = append(p.Actions, reminderLink(c, "accounts", year))
	}
	return c.show(p, "payments", view)
}

// chooseRun asks what a run is for. The preview carries the answers in its address.
func chooseRun(c *call) error {
	year, _, err := c.paymentYear()
	if err != nil {
		return err
	}
	funds, err := c.Scholarships.Scholarships(c.ctx, c.actor, listing.Query{Sort: []string{"name"}}.Where("year", year))
	if err != nil {
		return err
	}
	earlier, err := c.runsOf(year)
	if err != nil {
		return err
	}
	in := c.askedRun().RunScope
	in.Year = year
	if !c.r.URL.Query().Has("scholar_ids") && len(earlier) > 0 {
		in.Require = earlier[0].Require
	}
	f := c.form("run", c.t("Preview the run", "预览批次"))
	choices(f.fields, "require", c.t("Pay only a winner who", "仅发放给满足以下条件的学生"), &in.Require, c.options(paymentRequirements)).
		hint(c.t("A bank account is always needed, and nobody is paid while a notice or an objection is open.", "学生必须已填写银行账户；公示期内或异议未处理的奖学金不会发放。"))
	which := "all"
	if len(in.ScholarshipIDs) > 0 {
		which = "some"
	}
	scope := choice(f.fields, "which", c.t("Scholarships", "奖学金范围"), &which,
		[]option{{Value: "all", Label: c.t("All of %s", "%s 年度的全部奖学金", year)}, {Value: "some", Label: c.t("Only some", "部分奖学金")}})
	choicesOfIDs(f.fields, "scholar_ids", c.t("These", "选择奖学金"), &in.ScholarshipIDs,
		collect(funds.Items, func(s scholarships.Scholarship) option { return option{Value: digits(s.ID), Label: s.Name} })).when(scope, "some")
	if which == "all" {
		in.ScholarshipIDs = nil
	} else if len(in.ScholarshipIDs) == 0 {
		f.problems.Missing("scholar_ids")
	}
	if f.accepted(func() error { return nil }) {
		return c.redirect(previewAddress(in))
	}
	return c.show(page{Title: c.t("New payment run", "新建发放批次"), Back: c.toPayments(year)}, "form", f)
}

func previewAddress(in payments.RunScope) string {
	return "/payments/preview?" + url.Values{
		"year": {in.Year}, "scholar_ids": {joinIDs(in.ScholarshipIDs)},
		"require": collect(in.Require, func(r payments.Requirement) string { return string(r) }),
	}.Encode()
}

// askedRun reads what previewAddress writes.
func (c *call) askedRun() payments.NewRun {
	query := c.r.URL.Query()
	return payments.NewRun{RunScope: payments.RunScope{
		Year: query.Get("year"), ScholarshipIDs: splitIDs(query["scholar_ids"]),
		Require: collect(query["require"], func(name string) payments.Requirement { return payments.Requirement(name) }),
	}}
}

type previewView struct {
	payments.PaymentRun
	Left leftOutView
	// ToRemind and Reminded count those who can do something about being left out.
	ToRemind, Reminded int
}

func previewRun(c *call) (err error) {
	in := c.askedRun()
	if c.pressed("make") {
		if made, err := c.Payments.CreateRun(c.once(), c.actor, in); c.succeeded(err) {
			return c.done(at("payments", "runs", made.ID), c.t("The run is made, for %s. Send its sheet to the bank.", "批次已生成，共 %s。请将发放表交给银行。", c.sum(made.Total)))
		}
	}
	if c.pressed("remind") {
		if done, err := c.Payments.RemindLeftOut(c.once(), c.actor, in); c.succeeded(err) {
			return c.done(c.here(), c.count(int64(done.Notified), "%d person is reminded.", "%d people are reminded.", "已提醒 %d 人。"))
		}
	}
	var view previewView
	in.DryRun = true
	if view.PaymentRun, err = c.Payments.CreateRun(c.ctx, c.actor, in); err != nil {
		return err
	}
	if view.Left, err = c.leftOutOf(view.PaymentRun); err != nil {
		return err
	}
	owing, err := c.Payments.RemindLeftOut(c.ctx, c.actor, in)
	if err != nil {
		return err
	}
	view.ToRemind, view.Reminded = owing.Notified, owing.Skipped
	back := link{Label: c.t("Change the choice", "修改条件"), URL: "/payments/new?" + c.r.URL.RawQuery}
	return c.show(page{Title: c.t("Preview of the run", "批次预览"), Back: back}, "payment-preview", view)
}

type leftOutView struct {
	list[payments.LeftOut]
	Reasons []reasonCount
}

type reasonCount struct {
	payments.Reason
	Count int64
}

func (c *call) leftOutOf(r payments.PaymentRun) (v leftOutView, err error) {
	counts := map[payments.Reason]int64{}
	for _, left := range r.LeftOut {
		for _, reason := range left.Reasons {
			counts[reason]++
		}
	}
	for _, reason := range payments.Reason("").Values() {
		if counts[reason] > 0 {
			v.Reasons = append(v.Reasons, reasonCount{reason, counts[reason]})
		}
	}
	v.list, err = listed(c, func(q listing.Query) (listing.Page[payments.LeftOut], error) {
		return listing.Of(listing.Schema{}, q, r.LeftOut)
	})
	return v, err
}
