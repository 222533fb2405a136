package web

import (
	"path"
	"slices"
	"strings"

	"laurel/core/content"
	"laurel/core/fault"
	"laurel/core/listing"
	"laurel/core/payments"
	"laurel/core/reports"
	"laurel/core/scalar"
)

type runView struct {
	list[payments.Payment]
	Run payments.PaymentRun
	// Paid is the form that marks a pending run as paid.
	Paid      *form
	MayChange bool
	// Further previews a further run of the same kind, with those who were left out.
	Further string
}

func showRun(c *call) error {
	r, err := c.Payments.Run(c.ctx, c.actor, c.id("id"))
	if err != nil {
		return err
	}
	if c.pressed("cancel") && c.succeeded(settleRun(c, r.ID, payments.Settlement{State: payments.RunCancelled})) {
		return c.done(c.r.URL.Path, c.t("The run is cancelled. Its awards can go into a new one.", "批次已取消，其中的奖学金可列入新的批次。"))
	}
	if c.pressed("fail") && c.succeeded(errorOf(
		c.Payments.RecordFailures(c.ctx, c.actor, r.ID, payments.LateFailures{AwardIDs: []int64{parseID(c.posted.Get("id"))}}))) {
		return c.done(c.here(), c.t("The payment is marked as failed, and the student is told.", "已登记为发放失败，并已通知该学生。"))
	}
	view := runView{Run: r, MayChange: c.may(payments.WriteRuns), Further: previewAddress(r.RunScope)}
	if view.MayChange && (r.State == payments.RunPending || c.pressed("paid")) {
		var accepted bool
		if view.Paid, accepted = paidForm(c, r.ID); accepted {
			return c.done(c.r.URL.Path, c.t("The run is marked as paid, and the students are told.", "批次已标记为已发放，并已通知学生。"))
		}
	}
	view.list, err = listed(c, func(q listing.Query) (listing.Page[payments.Payment], error) {
		found, err := c.Payments.Payments(c.ctx, c.actor, r.ID, q)
		return listing.Map(found, payments.Payment.Masked), err
	}, c.search(c.t("Student or scholarship", "学生或奖学金")), c.stateFilter("state", paymentStates[1:]))
	if err != nil {
		return err
	}
	return c.show(page{Title: c.t("Payment run %d", "第 %d 批发放", r.ID), Back: c.toPayments(r.Year)}, "payment-run", view)
}

func settleRun(c *call, id int64, outcome payments.Settlement) error {
	return errorOf(c.Payments.SettleRun(c.ctx, c.actor, id, func(in *payments.Settlement) { *in = outcome }))
}

func paidForm(c *call, runID int64) (f *form, accepted bool) {
	var pasted string
	f = c.form("paid", c.t("Mark as paid", "标记为已发放"))
	f.Question = c.t("Has the bank paid this run? The students are told, and it can no longer be cancelled.", "银行是否已发放此批次？确认后将通知学生，且批次不能再取消。")
	prose(f.fields, "failed", c.t("Student ids whose payment failed", "发放失败的学号"), &pasted).
		hint(c.t("Leave it empty if all went through. Those who are listed can go into a later run.", "全部成功则留空。发放失败的款项可列入以后的批次。"))
	return f, f.accepted(func() error {
		all, err := c.Payments.Payments(c.ctx, c.actor, runID, listing.Query{})
		if err != nil {
			return err
		}
		failed, err := awardsOfStudents(all.Items, pastedIDs(pasted))
		if err != nil {
			return err
		}
		return settleRun(c, runID, payments.Settlement{State: payments.RunPaid, FailedAwardIDs: failed})
	})
}

// awardsOfStudents returns the awards that a run pays to some students, or names those whom it does not pay.
func awardsOfStudents(lines []payments.Payment, studentIDs []string) (awardIDs []int64, _ error) {
	byStudent := map[string][]int64{}
	for _, p := range lines {
		byStudent[p.StudentID] = append(byStudent[p.StudentID], p.AwardID)
	}
	var unknown []string
	for _, typed := range studentIDs {
		found := byStudent[scalar.Plain(scalar.Visible(typed))]
		if awardIDs = append(awardIDs, found...); found == nil {
			unknown = append(unknown, typed)
		}
	}
	var problems fault.Problems
	if len(unknown) > 0 {
		problems.Invalid("failed", "lists ids that are not in this run: %s", "以下学号不在此批次中：%s", fault.Excerpt(strings.Join(slices.Compact(unknown), ", ")))
	}
	return awardIDs, problems.Err()
}

// sendPaymentSheet serves a run's sheet for the bank, or the printed one to sign.
func sendPaymentSheet(c *call) error {
	r, err := c.Payments.Run(c.ctx, c.actor, c.id("id"))
	if err != nil {
		return err
	}
	title := c.t("Payment sheet of %s, run %d", "%s 年度第 %d 批发放表", r.Year, r.ID)
	if r.State == payments.RunPaid {
		title = c.t("%s (paid)", "%s（已发放）", title)
	}
	var file content.Download
	if by := payments.Grouping(c.param("by")); path.Ext(c.route.path) == ".pdf" {
		file, err = c.Payments.PrintedSheet(c.ctx, c.actor, r.ID, by, c.language)
	} else {
		file, err = c.Payments.Sheet(c.ctx, c.actor, r.ID, listing.Query{}, by, reports.XLSX)
	}
	return c.sendAs(title, file, err)
}
