package scholarships

import (
	"laurel/core/accounts"
	"laurel/core/internal/check"
	"laurel/core/internal/records"
	"laurel/core/ledger"
)

func addMigrations(db *records.DB) {
	db.Migrate(2, scholarships.Rewriting(func(fund *Scholarship) (changed bool) {
		fund.GroupQuota, changed = accounts.MergeCohorts(fund.GroupQuota,
			func(limit *CohortLimit) *accounts.Cohort { return &limit.Cohort },
			func(into *CohortLimit, other CohortLimit) {
				into.Quota = sumOfLimits(into.Quota, other.Quota, check.MaxSeats)
				into.Budget = sumOfLimits(into.Budget, other.Budget, ledger.MaxAmount)
			})
		return changed
	}))
	db.Migrate(2, awards.Rewriting(func(a *award) bool { return a.Tidy() }))
}

// sumOfLimits is nil, which is no limit, if either is.
func sumOfLimits(a, b *int64, most int64) *int64 {
	if a == nil || b == nil {
		return nil
	}
	return new(min(*a+*b, most))
}
