package rest

import (
	"fmt"
	"net/http"

	"laurel/core"
	"laurel/core/content"
	"laurel/core/fault"
	"laurel/core/listing"
	"laurel/core/notifications"
	"laurel/core/payments"
)

func paymentModule(s *core.Services) module {
	const (
		run   = "/v1/payment_runs/{run_id}"
		byDoc = "For a sheet: award, which is the default, or student, which sums each student's awards."
	)
	service := s.Payments
	by := func(c *call) payments.Grouping { return payments.Grouping(c.parameter("by")) }
	sheet := func(c *call) (content.Download, error) {
		return service.Sheet(c.ctx, c.actor, c.id("run_id"), c.query, by(c), c.sheet)
	}
	return module{
		name: "Payments",
		routes: []*route{
			list("/v1/payment_runs", payments.ReadRuns, "List payment runs", payments.RunList,
				func(c *call, q listing.Query) (listing.Page[payments.RunSummary], error) {
					return service.Runs(c.ctx, c.actor, q)
				}),
			create("/v1/payment_runs", payments.WriteRuns, "Put the unpaid awards that are ready into a run",
				func(r payments.PaymentRun) string {
					if r.ID == 0 {
						return ""
					}
					return fmt.Sprintf("/v1/payment_runs/%d", r.ID)
				},
				func(c *call, in payments.NewRun) (payments.PaymentRun, error) {
					return service.CreateRun(c.ctx, c.actor, in)
				}).withDryRun(),
			get(run, payments.ReadRuns, "Get a payment run; as a spreadsheet, it is the sheet for the bank",
				func(c *call) (payments.PaymentRun, error) { return service.Run(c.ctx, c.actor, c.id("run_id")) }).
				exporting(sheet).taking("by", listing.Text, byDoc).refusing(http.StatusConflict),
			update(run, payments.WriteRuns, "Mark a run as paid or cancelled",
				func(c *call, edit func(*payments.Settlement)) (payments.PaymentRun, error) {
					return service.SettleRun(c.ctx, c.actor, c.id("run_id"), edit)
				}),
			send(http.MethodPost, run+"/failures", payments.WriteRuns, "Record payments that the bank sent back after the run was marked as paid",
				func(c *call, in payments.LateFailures) (payments.PaymentRun, error) {
					return service.RecordFailures(c.ctx, c.actor, c.id("run_id"), in)
				}),
			list(run+"/payments", payments.ReadRuns, "List a run's payments; as a spreadsheet, it is the sheet for the bank", payments.PaymentList,
				func(c *call, q listing.Query) (listing.Page[payments.Payment], error) {
					return service.Payments(c.ctx, c.actor, c.id("run_id"), q)
				}).
				exporting(sheet).taking("by", listing.Text, byDoc).refusing(http.StatusConflict),
			paper(run+"/payments.pdf", payments.ReadRuns, "Print a run's sheet, to be signed",
				func(c *call, language fault.Language) (content.Download, error) {
					return service.PrintedSheet(c.ctx, c.actor, c.id("run_id"), by(c), language)
				}).taking("by", listing.Text, byDoc).refusing(http.StatusConflict),

			send(http.MethodPost, "/v1/payment_reminders", payments.WriteRuns, "Remind those whom a run would leave out",
				func(c *call, in payments.NewRun) (notifications.Reminded, error) {
					return service.RemindLeftOut(c.ctx, c.actor, in)
				}),
			get("/v1/payment_summary", payments.ReadSummary, "Get what is unpaid, pending and paid in a year",
				func(c *call) (payments.PaymentSummary, error) {
					return service.Summary(c.ctx, c.actor, c.parameter("year"))
				}).taking("year", listing.Text, "Required."),
			list("/v1/payable_awards", payments.ReadRuns, "List a year's awards, and how far each is paid", payments.PayableList,
				func(c *call, q listing.Query) (listing.Page[payments.PayableAward], error) {
					return service.PayableAwards(c.ctx, c.actor, c.parameter("year"), q)
				}).taking("year", listing.Text, "Required."),
			list("/v1/users/{user_id}/payments", payments.ReadPayments, "List a user's payments", payments.PaymentList,
				func(c *call, q listing.Query) (listing.Page[payments.Payment], error) {
					return service.UserPayments(c.ctx, c.actor, c.user(), q)
				}),
		},
	}
}
