package web

import (
	"net/url"

	"laurel/core/listing"
	"laurel/core/payments"
	"laurel/core/scholarships"
)

// chooseRun asks what a run is for. The preview carries the answers in its address.
func chooseRun(c *call) error {
	chosen, err := chosenYear(c)
	if err != nil {
		return err
	}
	year := chosen.Year
	funds, err := c.Scholarships.Scholarships(c.ctx, c.actor, listing.Query{Sort: []string{"name"}}.Where("year", year))
	if err != nil {
		return err
	}
	earlier, err := runsOf(c, year)
	if err != nil {
		return err
	}
	in := askedRun(c).RunScope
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
func askedRun(c *call) payments.NewRun {
	query := c.r.URL.Query()
	return payments.NewRun{RunScope: payments.RunScope{
		Year: query.Get("year"), ScholarshipIDs: splitIDs(query["scholar_ids"]),
		Require: collect(query["require"], func(name string) payments.Requirement { return payments.Requirement(name) }),
	}}
}

type runPreviewView struct {
	payments.PaymentRun
	Left leftOutView
}

func previewRun(c *call) (err error) {
	in := askedRun(c)
	if c.pressed("make") {
		if made, err := c.Payments.CreateRun(c.once(), c.actor, in); c.succeeded(err) {
			return c.done(at("payments", "runs", made.ID), c.t("The run is made, for %s. Send its sheet to the bank.", "批次已生成，共 %s。请将发放表交给银行。", c.sum(made.Total)))
		}
	}
	if c.pressed("remind") {
		if done, err := c.Payments.RemindLeftOut(c.once(), c.actor, in); c.succeeded(err) {
			return c.done(c.here(), remindedNotice(c.locale, done))
		}
	}
	var view runPreviewView
	in.DryRun = true
	if view.PaymentRun, err = c.Payments.CreateRun(c.ctx, c.actor, in); err != nil {
		return err
	}
	if view.Left, err = leftOutOf(c, view.PaymentRun); err != nil {
		return err
	}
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

func leftOutOf(c *call, r payments.PaymentRun) (v leftOutView, err error) {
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
