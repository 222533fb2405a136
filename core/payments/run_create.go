package payments

import (
	"context"

	"laurel/core/access"
	"laurel/core/internal/records"
	"laurel/core/notifications"
	"laurel/core/scholarships"
)

// NewRun asks for a run.
type NewRun struct {
	RunScope
	DryRun bool `json:"dry_run,omitempty" example:"-" doc:"Tells what the run would be, and makes none."`
}

// CreateRun puts each unpaid award that is ready into a new run, in one commit.
func (s *Service) CreateRun(ctx context.Context, actor access.Actor, in NewRun) (PaymentRun, error) {
	if err := s.env.Guard.Require(actor, WriteRuns); err != nil {
		return PaymentRun{}, err
	}
	// The step's result may be stored for a repeated request, so it holds no payment.
	return records.Do(ctx, s.env.DB, actor, func(tx *records.Tx) (none PaymentRun, _ error) {
		if in.DryRun {
			tx = s.env.DB.View(ctx) // so that it locks nothing
		}
		scope, err := in.validated(tx)
		if err != nil {
			return none, err
		}
		chosen, err := s.choose(tx, scope)
		if err != nil {
			return none, err
		}
		sum := sumOf(chosen.ready)
		r := run{LeftOut: chosen.leftOut, RunSummary: RunSummary{
			RunScope: scope, Settlement: Settlement{State: RunPending}, Count: sum.Count, Total: sum.Total, CreatedAt: tx.Now,
		}}
		if !in.DryRun {
			if err := insertRun(tx, &r, chosen); err != nil {
				return none, err
			}
		}
		shown, err := show(tx, r, chosen.ready)
		if err != nil || !in.DryRun {
			return shown, err
		}
		for _, p := range chosen.ready {
			shown.Payees = append(shown.Payees, p.Payee)
		}
		shown.ToRemind, err = notifications.RemindOf(tx, scope.Year, chosen.owed(), in.DryRun)
		return shown, err
	})
}

func insertRun(tx *records.Tx, r *run, chosen choice) error {
	if len(chosen.ready) == 0 {
		return chosen.whyNothing(r.Year)
	}
	if err := scholarships.SetPaymentState(tx, awardIDs(chosen.ready), scholarships.Pending); err != nil {
		return err
	}
	if err := runs.Insert(tx, r); err != nil {
		return err
	}
	for _, p := range chosen.ready {
		p.RunID = r.ID
		if err := payments.Insert(tx, &p); err != nil {
			return err
		}
	}
	return nil
}
