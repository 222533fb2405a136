package honors

import (
	"cmp"
	"context"
	"slices"

	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/internal/aggregate"
	"laurel/core/internal/assign"
	"laurel/core/internal/check"
	"laurel/core/internal/records"
)

const maxPerApplication = 20

var errCannotShare = fault.Define(1440, fault.Conflict, "The reviews cannot be shared out", "无法分配评审任务")

// ShareOut asks for an honor's applications to be shared among its reviewers.
type ShareOut struct {
	PerApplication int  `json:"per_application" example:"3" doc:"How many reviewers each application gets."`
	Calibrate      bool `json:"calibrate,omitempty" example:"-" doc:"Also sets the honor's aggregate to calibrated, which suits reviewers whose shares differ."`
	DryRun         bool `json:"dry_run,omitempty" example:"-" doc:"Shows the shares and changes nothing."`
}

// Shares is what sharing out has made, or would make.
type Shares struct {
	PerApplication int                `json:"per_application" example:"3"`
	Added          int                `json:"added" example:"90"`
	Removed        int                `json:"removed" example:"0"`
	Assignments    []ReviewAssignment `json:"assignments" doc:"All of them, the earlier ones too."`
	Groups         int                `json:"groups" example:"1" doc:"How many groups of reviewers share no application with each other. Calibration compares only within a group."`
}

// ShareOut gives each application its number of reviewers, with loads as even as
// the rules allow. Run again, it keeps what was scored and moves as little else as it can.
func (s *Service) ShareOut(ctx context.Context, actor access.Actor, honorID int64, in ShareOut) (Shares, error) {
	return organise(ctx, s, actor, honorID, func(tx *records.Tx, h Honor, all []application) (Shares, error) {
		var problems fault.Problems
		if check.Required(&problems, "per_application", in.PerApplication); in.PerApplication != 0 {
			check.Between(&problems, "per_application", &in.PerApplication, 1, maxPerApplication)
		}
		switch {
		case len(problems) > 0:
			return Shares{}, problems.Err()
		case in.PerApplication > len(h.ReviewerIDs):
			return Shares{}, errCannotShare.Because("Each application is to have %d reviewers, and the committee has only %d.",
				"每份申请需要 %d 位评审人，但目前只有 %d 位。", in.PerApplication, len(h.ReviewerIDs))
		}
		h.PerApplication = in.PerApplication
		plan, err := s.newSharePlan(tx, h, all)
		if err != nil {
			return Shares{}, err
		}
		solved := plan.solve()
		if solved.Missing > 0 {
			return Shares{}, s.explain(tx, plan, solved)
		}
		shares, gained := Shares{PerApplication: in.PerApplication, Groups: groupsIn(solved)}, map[int64]int64{}
		for i := range all {
			wished := all[i].MoreReviews
			added, removed := plan.adopt(i, solved.Reviewers[i], gained)
			shares.Added, shares.Removed = shares.Added+added, shares.Removed+removed
			if (added+removed > 0 || all[i].MoreReviews != wished) && !in.DryRun {
				if err := applications.Update(tx, &all[i]); err != nil {
					return Shares{}, err
				}
			}
		}
		if shares.Assignments = h.assignments(all); in.DryRun {
			return shares, nil
		}
		if in.Calibrate {
			h.Aggregate = Calibrated
			err = s.env.Guard.Require(actor, WriteHonors)
		}
		tellReviewers(tx, h, reviewsAssigned, h.ReviewerIDs, gained)
		return shares, cmp.Or(err, honors.Update(tx, &h), lock(tx, h))
	})
}

func groupsIn(solved assign.Result) int {
	read := make([][]aggregate.Mark, len(solved.Reviewers))
	for i, reviewers := range solved.Reviewers {
		for _, r := range reviewers {
			read[i] = append(read[i], aggregate.Mark{Reviewer: int64(r)})
		}
	}
	return len(aggregate.Groups(read))
}

// explain words what makes a sharing impossible.
func (s *Service) explain(tx *records.Tx, plan sharePlan, solved assign.Result) error {
	starved, full := solved.Starved[:min(fault.MaxNamed, len(solved.Starved))], solved.Full[:min(fault.MaxNamed, len(solved.Full))]
	people, err := s.accounts.LoadMany(tx, slices.Concat(plan.ReviewerIDs, records.IDs(starved, func(i int) int64 { return plan.all[i].UserID })))
	if err != nil {
		return err
	}
	var tooFew, atMax []fault.Text
	for _, i := range starved {
		a, allowed := plan.all[i], 0
		for r := range plan.rules {
			if plan.problem.Allowed(i, r) || slices.Contains(plan.problem.Applications[i].Fixed, r) {
				allowed++
			}
		}
		tooFew = append(tooFew, fault.Say("application %d of %s (%s) can have only %d", "申请 %d（%s，%s）只有 %d 位", a.ID, people[a.UserID].Name, a.cohortName(), allowed))
	}
	for _, r := range full {
		atMax = append(atMax, fault.Say("%s (max %d)", "%s（上限 %d 份）", people[plan.rules[r].ReviewerID].Name, plan.problem.Max[r]))
	}
	detail := fault.Say("With %d for each application, the reviews that nobody can take number %d.", "按每份申请 %d 位评审人计算，还有 %d 次评审无人可以承担。", plan.PerApplication, solved.Missing)
	if len(tooFew) > 0 {
		detail = fault.Say("%s The reviewers' rules, conflicts of interest and removals by hand leave too few reviewers: %s.",
			"%s受分配规则、回避和手动移除的限制，以下申请可用的评审人不足：%s。", detail, fault.JoinFirst(tooFew, len(solved.Starved)))
	}
	if len(atMax) > 0 {
		detail = fault.Say("%s All who could take more are at their limit: %s.", "%s可以承担的评审人均已达到上限：%s。", detail, fault.JoinFirst(atMax, len(solved.Full)))
	}
	return errCannotShare.Because("%s Add reviewers, loosen their rules, or ask for fewer reviews. Nothing was changed.",
		"%s请增加评审人、放宽规则或减少每份申请的评审人数。本次未做任何更改。", detail)
}

// UsualReviewers is how many read each application, unless the office says otherwise.
const UsualReviewers = 3

// ReviewersToShare is how many reviewers to give each application if no number is asked for.
func (h Honor) ReviewersToShare() int {
	return cmp.Or(h.PerApplication, min(UsualReviewers, len(h.ReviewerIDs)))
}
