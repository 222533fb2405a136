package honors

import (
	"context"
	"fmt"
	"slices"

	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/internal/apportion"
	"laurel/core/internal/check"
	"laurel/core/listing"
)

// QuotaRule says how seats are to be divided among cohorts.
type QuotaRule struct {
	Cohorts []accounts.Cohort `json:"cohorts"`
	Percent *float64          `json:"percent,omitempty" example:"10" doc:"Of each cohort's students."`
	Seats   *int64            `json:"seats,omitempty" example:"-" doc:"Instead of percent: so many in all, in proportion to the cohorts' students."`
}

// QuotaProposal is seats for an honor's group_quota.
type QuotaProposal struct {
	GroupQuota []CohortQuota `json:"group_quota" doc:"In the order of the cohorts."`
	Students   []int64       `json:"students" doc:"How many each cohort has."`
}

// ProposeQuotas divides seats by the largest remainder. It stores nothing.
func (s *Service) ProposeQuotas(ctx context.Context, actor access.Actor, rule QuotaRule) (QuotaProposal, error) {
	if err := s.env.Guard.Require(actor, WriteHonors); err != nil {
		return QuotaProposal{}, err
	}
	if err := rule.validate(); err != nil {
		return QuotaProposal{}, err
	}
	known, err := s.accounts.Cohorts(ctx, actor, listing.Query{})
	if err != nil {
		return QuotaProposal{}, err
	}
	proposal := QuotaProposal{Students: make([]int64, len(rule.Cohorts))}
	for _, size := range known.Items {
		if i := slices.Index(rule.Cohorts, size.Cohort); i >= 0 {
			proposal.Students[i] = size.Students
		}
	}
	if slices.Max(proposal.Students) == 0 {
		var problems fault.Problems
		problems.Invalid("cohorts", "none of these cohorts has any students", "所选年级都还没有学生")
		return QuotaProposal{}, problems.Err()
	}
	var seats []int64
	if rule.Percent != nil {
		seats = apportion.Percent(*rule.Percent, proposal.Students)
	} else {
		seats = apportion.Seats(*rule.Seats, proposal.Students)
	}
	for i, cohort := range rule.Cohorts {
		proposal.GroupQuota = append(proposal.GroupQuota, CohortQuota{Cohort: cohort, Quota: seats[i]})
	}
	return proposal, nil
}

func (r *QuotaRule) validate() error {
	var problems fault.Problems
	switch {
	case r.Percent == nil && r.Seats == nil:
		problems.Add(fault.MissingAttribute, "percent", "give percent or seats", "请提供 percent 或 seats")
	case r.Percent != nil && r.Seats != nil:
		problems.Add(fault.Custom, "percent", "give only one of percent and seats", "percent 和 seats 只能提供一个")
	}
	check.Between(&problems, "percent", r.Percent, 0, 100)
	check.Between(&problems, "seats", r.Seats, 0, check.MaxSeats)
	if check.Required(&problems, "cohorts", len(r.Cohorts)); check.Count(&problems, "cohorts", len(r.Cohorts), maxCohorts) {
		r.Cohorts = slices.Clone(r.Cohorts)
		seen := map[accounts.Cohort]bool{}
		for i := range r.Cohorts {
			r.Cohorts[i].ValidateOnce(&problems, fmt.Sprintf("cohorts.%d.", i), seen)
		}
	}
	return problems.Err()
}
