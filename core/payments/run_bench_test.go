package payments_test

import (
	"testing"
	"time"

	"laurel/core/internal/coretest"
	"laurel/core/payments"
	"laurel/core/scholarships"
)

// BenchmarkARunOf2000 makes a run and marks it as paid. All payments then fail, so that they can be made again.
func BenchmarkARunOf2000(b *testing.B) {
	d := newDesk(b)
	var in scholarships.NewRecipients
	for range 2000 {
		in.StudentIDs = append(in.StudentIDs, coretest.Must(d.Accounts.User(d.Ctx, d.Admin, d.banked().ID))(b).StudentID)
	}
	added := coretest.Must(d.Scholarships.AddRecipients(d.Ctx, d.Admin, d.fund.ID, in))(b)
	all := payments.LateFailures{AwardIDs: coretest.Each(added.Recipients, func(r scholarships.NewRecipient) int64 { return r.ApplyID })}
	var making, paying time.Duration
	for b.Loop() {
		began := time.Now()
		r := d.run()
		made := time.Now()
		d.pay(r)
		making, paying = making+made.Sub(began), paying+time.Since(made)
		coretest.Must(d.Payments.RecordFailures(d.Ctx, d.cashier, r.ID, all))(b)
	}
	b.ReportMetric(making.Seconds()/float64(b.N), "s/run")
	b.ReportMetric(paying.Seconds()/float64(b.N), "s/paid")
}
