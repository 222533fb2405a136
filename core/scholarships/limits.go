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

const maxListed = 200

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
	l.RequiresHonorIDs = check.IDs(p, "requires_honor_ids", l.RequiresHonorIDs, maxListed)
	l.ExclusiveWith = check.IDs(p, "exclusive_with", l.ExclusiveWith, maxListed)
	if !check.Count(p, "group_quota", len(l.GroupQuota), maxListed) {
		return
	}
	l.GroupQuota = slices.Clone(l.GroupQuota)
	seen := map[accounts.Cohort]bool{}
	for i := range l.GroupQuota {
		limit, at := &l.GroupQuota[i], fmt.Sprintf("group_quota.%d.", i)
		limit.ValidateOnce(p, at, seen)
		check.Between(p, at+"quota", limit.Quota, 0, check.MaxSeats)
		check.Between(p, at+"budget", limit.Budget, 0, ledger.MaxAmount)
	}
}

func (fund Scholarship) checkReferences(tx *records.Tx, p *fault.Problems) error {
	if slices.Contains(fund.ExclusiveWith, fund.ID) {
		p.Add(fault.Custom, "exclusive_with", "cannot name the scholarship itself", "不能包含此奖学金自身")
	}
	return cmp.Or(tx.Exists(p, "requires_honor_ids", honors.Collection, fund.RequiresHonorIDs...),
		tx.Exists(p, "exclusive_with", Collection, fund.ExclusiveWith...))
}
