package payments

import (
	"context"
	"slices"

	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/internal/check"
	"laurel/core/internal/records"
	"laurel/core/listing"
	"laurel/core/scholarships"
	"laurel/ports"
)

// PaymentSummary is how far a year's awards are paid. Those without an amount are in no sum.
type PaymentSummary struct {
	Unpaid  Sum  `json:"unpaid"`
	Pending Sum  `json:"pending"`
	Paid    Sum  `json:"paid"`
	InUse   bool `json:"in_use" doc:"The year has a run, or its winners were asked for their accounts. Otherwise the department may well pay in another way."`
}

// Summary returns a year's sums.
func (s *Service) Summary(ctx context.Context, actor access.Actor, year string) (PaymentSummary, error) {
	if err := s.env.Guard.Require(actor, ReadSummary); err != nil {
		return PaymentSummary{}, err
	}
	if err := requireYear(&year); err != nil {
		return PaymentSummary{}, err
	}
	return summarizeYear(s.env.DB.View(ctx), year)
}

func summarizeYear(tx *records.Tx, year string) (summary PaymentSummary, err error) {
	given, err := payableAwards(tx, year)
	if err != nil {
		return summary, err
	}
	sums := map[scholarships.PaymentState]*Sum{scholarships.Unpaid: &summary.Unpaid, scholarships.Pending: &summary.Pending, scholarships.Paid: &summary.Paid}
	for _, a := range given {
		sums[a.PaymentState].add(a.Amount)
	}
	asked, err := askedIn(tx, year)
	summary.InUse = asked.account
	return summary, err
}

func payableAwards(tx *records.Tx, year string) ([]scholarships.Award, error) {
	given, err := scholarships.YearAwards(tx, year)
	return slices.DeleteFunc(given, func(a scholarships.Award) bool { return a.Amount == 0 }), err
}

func requireYear(year *string) error {
	var problems fault.Problems
	check.Year(&problems, "year", year)
	return problems.As(fault.ErrBadQuery)
}

// PayableAward is an award as finance sees it.
type PayableAward struct {
	Payee
	PaymentState scholarships.PaymentState `json:"payment_state"`
	RunID        int64                     `json:"run_id,omitempty" doc:"The run in which it is pending or paid."`
}

// PayableList says how payable awards can be filtered and sorted.
var PayableList = listing.Schema{
	Attributes: slices.Concat(payeeAttributes, listing.Attributes(listing.Integer, "run_id"),
		[]listing.Attribute{{Name: "payment_state", OneOf: check.Names[scholarships.PaymentState]()}}),
	Search: payeeSearch,
}

// PayableAwards lists a year's awards that have an amount, and how far each is paid.
func (s *Service) PayableAwards(ctx context.Context, actor access.Actor, year string, q listing.Query) (none listing.Page[PayableAward], _ error) {
	if err := s.env.Guard.Require(actor, ReadRuns); err != nil {
		return none, err
	}
	if err := requireYear(&year); err != nil {
		return none, err
	}
	tx := s.env.DB.View(ctx)
	given, err := payableAwards(tx, year)
	if err != nil {
		return none, err
	}
	payees, err := s.payeesOf(tx, given)
	if err != nil {
		return none, err
	}
	runIDs := map[int64]int64{}
	err = payments.Each(tx, func(p Payment) error {
		if p.stands() {
			runIDs[p.AwardID] = p.RunID
		}
		return nil
	}, ports.In("user_id", winnerIDs(given)), ports.In("apply_id", records.IDs(given, func(a scholarships.Award) int64 { return a.ID })))
	if err != nil {
		return none, err
	}
	rows := make([]PayableAward, len(given))
	for i, a := range given {
		rows[i] = PayableAward{Payee: payees[i], PaymentState: a.PaymentState, RunID: runIDs[a.ID]}
	}
	return listing.Of(PayableList, q, rows)
}
