package payments

import (
	"context"
	"slices"

	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/internal/check"
	"laurel/core/internal/events"
	"laurel/core/internal/records"
	"laurel/core/scholarships"
)

// SettleRun marks a pending run as paid or cancelled, as edit says. Saying again
// what already holds changes nothing.
func (s *Service) SettleRun(ctx context.Context, actor access.Actor, id int64, edit func(*Settlement)) (PaymentRun, error) {
	return s.changeRun(ctx, actor, id, func(tx *records.Tx, r *run, lines []Payment) error {
		in := Settlement{State: r.State, FailedAwardIDs: slices.Clone(r.FailedAwardIDs)}
		edit(&in)
		var problems fault.Problems
		check.RequiredOneOf(&problems, "state", in.State)
		in.FailedAwardIDs = amongPayments(&problems, "failed_apply_ids", in.FailedAwardIDs, lines)
		if r.State == RunPending && in.State != RunPaid && len(in.FailedAwardIDs) > 0 {
			problems.Invalid("failed_apply_ids", "is only for a run that is marked as paid", "仅适用于标记为已发放的批次")
		}
		switch {
		case len(problems) > 0:
			return problems.Err()
		case in.State == r.State && slices.Equal(in.FailedAwardIDs, r.FailedAwardIDs):
			return nil
		case r.State == RunPaid:
			return errSettled.Because("It was marked as paid at %s. A payment that the bank sends back later can still be recorded as failed.",
				"该批次已于 %s 标记为已发放。如有款项事后被银行退回，可单独登记为发放失败。", r.SettledAt.Clock(s.env.Zone))
		case r.State == RunCancelled:
			return errSettled.Because("It was cancelled at %s, and its awards may be in another run by now.",
				"该批次已于 %s 取消，其中的奖学金可能已列入其他批次。", r.SettledAt.Clock(s.env.Zone))
		}
		r.State, r.SettledAt = in.State, tx.Now
		return r.settle(tx, lines, in.FailedAwardIDs)
	})
}

// LateFailures names payments that the bank sent back after their run was marked as paid.
type LateFailures struct {
	AwardIDs []int64 `json:"apply_ids"`
}

// RecordFailures marks more of a paid run's payments as failed.
func (s *Service) RecordFailures(ctx context.Context, actor access.Actor, id int64, in LateFailures) (PaymentRun, error) {
	return s.changeRun(ctx, actor, id, func(tx *records.Tx, r *run, lines []Payment) error {
		var problems fault.Problems
		if len(in.AwardIDs) == 0 {
			problems.Missing("apply_ids")
		}
		failed := amongPayments(&problems, "apply_ids", in.AwardIDs, lines)
		if err := problems.Err(); err != nil {
			return err
		}
		if r.State != RunPaid {
			return errNotPaid.Because("A payment can fail only in a run that is marked as paid.", "只有已标记为已发放的批次才能登记发放失败。")
		}
		return r.settle(tx, lines, inOrder(slices.Concat(r.FailedAwardIDs, failed)))
	})
}

// changeRun writes the run, so of two changes to it at once, one runs again.
func (s *Service) changeRun(ctx context.Context, actor access.Actor, id int64, change func(*records.Tx, *run, []Payment) error) (PaymentRun, error) {
	if err := s.env.Guard.Require(actor, WriteRuns); err != nil {
		return PaymentRun{}, err
	}
	return records.Do(ctx, s.env.DB, actor, func(tx *records.Tx) (none PaymentRun, _ error) {
		r, lines, err := loadRun(tx, id)
		if err != nil {
			return none, err
		}
		if err := change(tx, &r, lines); err != nil {
			return none, err
		}
		if err := runs.Update(tx, &r); err != nil {
			return none, err
		}
		return show(tx, r, lines)
	})
}

// amongPayments checks that each id is that of an award of the run, and returns them in order.
func amongPayments(p *fault.Problems, attribute string, ids []int64, lines []Payment) []int64 {
	ids, known := inOrder(ids), inOrder(awardIDs(lines))
	if at := slices.IndexFunc(ids, func(id int64) bool { return !has(known, id) }); at >= 0 {
		p.Add(fault.MissingResource, attribute, "the run has no payment for the award %d", "该批次中没有获奖记录 %d 的款项", ids[at])
	}
	return ids
}

func inOrder(ids []int64) []int64 { return slices.Compact(slices.Sorted(slices.Values(ids))) }

func has(ordered []int64, id int64) bool {
	_, found := slices.BinarySearch(ordered, id)
	return found
}

// stateOf is the state that a run gives its payment of an award.
func (r run) stateOf(awardID int64) State {
	if has(r.FailedAwardIDs, awardID) {
		return Failed
	}
	return State(r.State)
}

// settle brings the payments and their awards into line with the run, and tells the winners.
func (r *run) settle(tx *records.Tx, lines []Payment, failedIDs []int64) error {
	r.FailedAwardIDs = failedIDs
	changed := slices.DeleteFunc(slices.Clone(lines), func(p Payment) bool { return p.State == r.stateOf(p.AwardID) })
	// Read in one query, for the writes below.
	if _, err := scholarships.AwardsByID(tx, awardIDs(changed)); err != nil {
		return err
	}
	for _, p := range changed {
		if p.State, p.SettledAt = r.stateOf(p.AwardID), tx.Now; p.State == Failed {
			r.FailedTotal += p.Amount
		}
		if err := payments.Update(tx, &p); err != nil {
			return err
		}
		if err := scholarships.SetPaymentState(tx, []int64{p.AwardID}, p.State.ofAward()); err != nil {
			return err
		}
		if kind := outcomeKinds[p.State]; kind != nil {
			tx.Tell(p.UserID, kind, events.Facts{ID: p.ScholarshipID, Name: p.Name, Amount: p.Amount})
		}
	}
	return nil
}
