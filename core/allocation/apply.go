package allocation

import (
	"context"
	"errors"

	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/internal/records"
	"laurel/core/scholarships"
)

// Apply makes all of a plan's awards in one commit, unless anything that the plan
// rested on has changed.
func (s *Service) Apply(ctx context.Context, actor access.Actor, id int64) (PlanSummary, error) {
	if err := s.env.Guard.Require(actor, ApplyPlans); err != nil {
		return PlanSummary{}, err
	}
	endTurn, err := s.working.Take(ctx)
	if err != nil {
		return PlanSummary{}, err
	}
	defer endTurn()
	return records.Do(ctx, s.env.DB, actor, func(tx *records.Tx) (none PlanSummary, _ error) {
		p, d, err := s.loadPlanData(tx, actor, ApplyPlans, id)
		if err != nil {
			return none, err
		}
		if p.State == Applied {
			return none, errApplied.Because("Its awards have been made already.", "其中的奖项已经授予。")
		}
		var grants []scholarships.Grant
		for _, a := range d.awards() {
			grants = append(grants, scholarships.Grant{UserID: a.UserID, Allocation: scholarships.Allocation{ScholarshipID: a.ScholarshipID}, PlanID: id})
		}
		// Locked before the awards are counted, so that max_awards holds too.
		if _, err := scholarships.Reserve(tx, grants); err != nil {
			return none, err
		}
		if err := s.requireCurrent(tx, d); err != nil {
			return none, err
		}
		if _, err := s.scholarships.Give(tx, grants); err != nil {
			return none, err
		}
		p.State, p.AppliedAt, p.ExpiresAt = Applied, tx.Now, 0
		return p.PlanSummary, plans.Update(tx, &p)
	})
}

func (s *Service) requireCurrent(tx *records.Tx, d *planData) error {
	now, err := s.gather(tx, d.in)
	if refusal, ok := errors.AsType[*fault.Error](err); ok && (refusal.Code.Kind == fault.Conflict || refusal.Code == fault.ErrInvalid) {
		why := refusal.Detail
		if refusal.Code == fault.ErrInvalid {
			why = fault.Say("One of its scholarships has been deleted or moved to another year.", "其中有奖学金已被删除或改到其他年度。")
		}
		return errOutdated.Because("The plan could not be made now. %s", "现在已无法生成此方案。%s", why)
	}
	if err != nil {
		return err
	}
	if change, changed := d.changeTo(now); changed {
		return errOutdated.Because("Since the plan was made, %s. Plan again.", "方案生成之后，%s。请重新生成方案。", change)
	}
	return nil
}

// Undo takes back all that is left of a plan's awards, and makes it a draft again.
func (s *Service) Undo(ctx context.Context, actor access.Actor, id int64) error {
	if err := s.env.Guard.Require(actor, ApplyPlans); err != nil {
		return err
	}
	endTurn, err := s.working.Take(ctx)
	if err != nil {
		return err
	}
	defer endTurn()
	return s.env.DB.Run(ctx, actor, func(tx *records.Tx) error {
		p, err := s.loadPlan(tx, actor, ApplyPlans, id)
		if err != nil {
			return err
		}
		if p.State != Applied {
			return errNotApplied.Because("It has made no awards to take back.", "它尚未授予任何奖项，无需撤销。")
		}
		given, err := scholarships.PlanAwards(tx, id)
		if err != nil {
			return err
		}
		if err := requireNoLetters(tx, given); err != nil {
			return err
		}
		for _, check := range s.onUndo {
			if err := check(tx, given); err != nil {
				return err
			}
		}
		if err := scholarships.Withdraw(tx, given); err != nil {
			return err
		}
		p.State, p.AppliedAt, p.ExpiresAt = Draft, 0, tx.Now.Add(draftLifetime)
		return plans.Update(tx, &p)
	})
}

func requireNoLetters(tx *records.Tx, given []scholarships.Award) error {
	for _, a := range given {
		if a.FillID == 0 {
			continue
		}
		names, err := accounts.Names(tx, []int64{a.UserID})
		if err != nil {
			return err
		}
		return errRestedOn.Because("%s has written a thank-you letter for %s. Take single awards back instead.", "%s 已提交%s的感谢信。请改为逐项收回。", names[a.UserID], a.Name)
	}
	return nil
}
