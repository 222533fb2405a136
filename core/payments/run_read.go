package payments

import (
	"context"
	"slices"

	"laurel/core/access"
	"laurel/core/internal/check"
	"laurel/core/internal/records"
	"laurel/core/listing"
)

// RunList says how runs can be filtered and sorted.
var RunList = listing.Schema{
	Attributes: slices.Concat(
		listing.Attributes(listing.Integer, "id", "total"),
		listing.Attributes(listing.Text, "year"),
		listing.Attributes(listing.Time, "created_at", "settled_at"),
		[]listing.Attribute{{Name: "state", OneOf: check.Names[RunState]()}},
	),
}

var payeeAttributes = slices.Concat(
	listing.Attributes(listing.Integer, "apply_id", "user_id", "scholar_id", "amount"),
	listing.Attributes(listing.Text, "student_name", "student_id", "name"),
)

var payeeSearch = []string{"student_name", "student_id", "name"}

// PaymentList says how payments can be filtered and sorted: never by their account.
var PaymentList = listing.Schema{
	Attributes: slices.Concat(payeeAttributes, listing.Attributes(listing.Integer, "id", "run_id"),
		[]listing.Attribute{{Name: "state", OneOf: check.Names[State]()}}),
	Search: payeeSearch,
}

// Runs lists runs.
func (s *Service) Runs(ctx context.Context, actor access.Actor, q listing.Query) (listing.Page[RunSummary], error) {
	if err := s.env.Guard.Require(actor, ReadRuns); err != nil {
		return listing.Page[RunSummary]{}, err
	}
	found, err := runs.List(s.env.DB.View(ctx), RunList, q)
	return listing.Map(found, func(r run) RunSummary { return r.RunSummary }), err
}

// Run returns one run.
func (s *Service) Run(ctx context.Context, actor access.Actor, id int64) (PaymentRun, error) {
	if err := s.env.Guard.Require(actor, ReadRuns); err != nil {
		return PaymentRun{}, err
	}
	tx := s.env.DB.View(ctx)
	r, lines, err := loadRun(tx, id)
	if err != nil {
		return PaymentRun{}, err
	}
	return show(tx, r, lines)
}

// Payments lists a run's payments, with their whole accounts.
func (s *Service) Payments(ctx context.Context, actor access.Actor, runID int64, q listing.Query) (listing.Page[Payment], error) {
	_, page, err := s.listRun(ctx, actor, runID, q)
	return page, err
}

func (s *Service) listRun(ctx context.Context, actor access.Actor, id int64, q listing.Query) (r run, page listing.Page[Payment], err error) {
	if err := s.env.Guard.Require(actor, ReadRuns); err != nil {
		return r, page, err
	}
	r, lines, err := loadRun(s.env.DB.View(ctx), id)
	if err == nil {
		page, err = listing.Of(PaymentList, q, lines)
	}
	return r, page, err
}

func loadRun(tx *records.Tx, id int64) (run, []Payment, error) {
	r, err := runs.Get(tx, id)
	if err != nil {
		return r, nil, err
	}
	lines, err := paymentsOf(tx, id)
	return r, lines, err
}

func show(tx *records.Tx, r run, lines []Payment) (shown PaymentRun, err error) {
	shown = PaymentRun{RunSummary: r.RunSummary, LeftOut: append([]LeftOut{}, r.LeftOut...)}
	if r.State == RunPending {
		shown.Warnings, err = warningsOf(tx, lines)
	}
	return shown, err
}
