package scholarships

import (
	"cmp"
	"fmt"
	"slices"

	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/honors"
	"laurel/core/internal/check"
	"laurel/core/internal/records"
	"laurel/core/ledger"
)

const (
	maxListed = 200
)

// Limits says who may win a scholarship, how many, and for how much.
type Limits struct {
	Budget           *int64        `json:"budget,omitempty" example:"8000000" doc:"In cents, for all awards together."`
	GroupQuota       []CohortLimit `json:"group_quota,omitempty" doc:"If there are any, only these cohorts can win."`
	RequiresHonorIDs []int64       `json:"requires_honor_ids,omitempty" example:"-" doc:"A winner must have won one of these, with its results published."`
	ExclusiveWith    []int64       `json:"exclusive_with,omitempty" example:"-" doc:"Nobody wins both this and one of these, whichever of the two says so."`
}

// CohortLimit is one cohort's share. What it leaves out has no limit.
type CohortLimit struct {
	accounts.Cohort
	Quota  *int64 `json:"quota,omitempty" example:"5"`
	Budget *int64 `json:"budget,omitempty" example:"4000000"`
}

func (l *Limits) validate(p *fault.Problems) {
	check.Between(p, "budget", l.Budget, 0, ledger.MaxAmount)
	for attribute, ids := range map[string]*[]int64{"requires_honor_ids": &l.RequiresHonorIDs, "exclusive_with": &l.ExclusiveWith} {
		if check.Count(p, attribute, len(*ids), maxListed) {
			*ids = check.IDs(p, attribute, *ids)
		}
	}
	if !check.Count(p, "group_quota", len(l.GroupQuota), maxListed) {
		return
	}
	l.GroupQuota = slices.Clone(l.GroupQuota)
	for i := range l.GroupQuota {
		limit, at := &l.GroupQuota[i], fmt.Sprintf("group_quota.%d.", i)
		limit.Validate(p, at)
		check.Between(p, at+"quota", limit.Quota, 0, check.MaxSeats)
		check.Between(p, at+"budget", limit.Budget, 0, ledger.MaxAmount)
		if slices.ContainsFunc(l.GroupQuota[:i], func(earlier CohortLimit) bool { return earlier.Cohort == limit.Cohort }) {
			p.Add(fault.AlreadyExists, at+"group", "the cohort %s is listed twice", "%s重复出现", limit.Text())
		}
	}
}

func (fund Scholarship) checkReferences(tx *records.Tx, p *fault.Problems) (err error) {
	for _, id := range fund.RequiresHonorIDs {
		err = cmp.Or(err, tx.Exists(p, "requires_honor_ids", honors.Collection, id))
	}
	for _, id := range fund.ExclusiveWith {
		if id == fund.ID {
			p.Add(fault.Custom, "exclusive_with", "cannot name the scholarship itself", "不能包含此奖学金自身")
		}
		err = cmp.Or(err, tx.Exists(p, "exclusive_with", collection, id))
	}
	return err
}
