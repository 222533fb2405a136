package allocation

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"laurel/core/access"
	"laurel/core/eligibility"
	"laurel/core/fault"
	"laurel/core/honors"
	"laurel/core/internal/records"
)

// CreatePlan works a plan out and stores it. It changes no award.
func (s *Service) CreatePlan(ctx context.Context, actor access.Actor, in PlanInput, language fault.Language) (Plan, error) {
	if err := cmp.Or(s.env.Guard.Require(actor, WritePlans), s.requireScoreAccess(actor, in)); err != nil {
		return Plan{}, err
	}
	var blob records.Blob
	d, failure := s.workOut(ctx, actor, in)
	if failure == nil {
		blob, failure = s.putSnapshot(ctx, &d.snapshot)
	}
	// A failure is returned from the step, so that a repeated request gets its first answer.
	p, err := records.Do(ctx, s.env.DB, actor, func(tx *records.Tx) (plan, error) {
		if failure != nil {
			return plan{}, failure
		}
		p := plan{Snapshot: blob, PlanSummary: PlanSummary{PlanInput: d.in, State: Draft, CreatedAt: tx.Now, ExpiresAt: tx.Now.Add(draftLifetime)}}
		for _, a := range d.awards() {
			p.Count, p.Total = p.Count+1, p.Total+a.Amount
		}
		err := plans.Insert(tx, &p)
		return p, err
	})
	if err != nil && failure == nil {
		s.env.DB.Discard(ctx, blob, err)
	}
	if err == nil && p.Snapshot != blob {
		d, err = s.dataOf(ctx, p)
	}
	if err != nil {
		return Plan{}, err
	}
	return d.shown(p, language), nil
}

func (s *Service) workOut(ctx context.Context, actor access.Actor, in PlanInput) (*planData, error) {
	tx := s.env.DB.View(ctx)
	if err := in.validate(tx); err != nil {
		return nil, err
	}
	endTurn, err := s.working.Take(ctx)
	if err != nil {
		return nil, err
	}
	defer endTurn()
	current, err := s.gather(tx, in)
	if err != nil {
		return nil, err
	}
	d := newPlanData(in, snapshot{basis: *current})
	if err := d.solve(tx); err != nil || in.BasedOn == 0 {
		return d, err
	}
	_, earlier, err := s.loadPlanData(tx, actor, ReadPlans, in.BasedOn)
	if errors.Is(err, fault.ErrNotFound) {
		var problems fault.Problems
		plans.Absent(&problems, "based_on", in.BasedOn)
		err = problems.Err()
	}
	if err != nil {
		return nil, err
	}
	d.Changes = d.changesSince(earlier)
	return d, nil
}

// NextInput returns the input of a plan that follows on from one. After an applied
// plan that fills the seats which have come free, and not with those who left them.
func (s *Service) NextInput(ctx context.Context, actor access.Actor, id int64) (PlanInput, error) {
	tx := s.env.DB.View(ctx)
	p, err := s.loadPlan(tx, actor, WritePlans, id)
	in := p.PlanInput
	if err != nil {
		return in, err
	}
	if in.BasedOn = id; p.State == Draft {
		err := in.dropDeleted(tx)
		return in, err
	}
	in.BasedOn, in.Pins = 0, nil
	if err := s.banLeavers(ctx, tx, &in); err != nil {
		return in, err
	}
	err = in.dropDeleted(tx)
	return in, err
}

// DeletePlan removes a draft.
func (s *Service) DeletePlan(ctx context.Context, actor access.Actor, id int64) error {
	return s.env.DB.Run(ctx, actor, func(tx *records.Tx) error {
		p, err := s.loadPlan(tx, actor, WritePlans, id)
		if err != nil {
			return err
		}
		if p.State == Applied {
			return errApplied.Because("It explains the awards that it made. Undo it first.", "它是已授予奖项的依据，请先撤销。")
		}
		return plans.Delete(tx, id)
	})
}

// Orders returns what the actor can rank students by.
func (s *Service) Orders(ctx context.Context, actor access.Actor) (eligibility.Attributes, error) {
	if err := s.env.Guard.Require(actor, WritePlans); err != nil {
		return nil, err
	}
	all, err := eligibility.LoadAttributes(s.env.DB.View(ctx))
	orders := slices.DeleteFunc(all, func(a eligibility.Attribute) bool { return !rankable(a) })
	if s.env.Guard.Allows(actor, honors.ExamineApplications) {
		orders = append(orders, eligibility.Attribute{Name: ByScore, Label: scoreLabel, Numeric: true})
	}
	return orders, err
}
