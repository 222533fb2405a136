package scholarships

import (
	"cmp"
	"math"
	"slices"

	"laurel/core/accounts"
	"laurel/core/internal/records"
	"laurel/core/ledger"
	"laurel/ports"
)

// Limited reports whether seats or money bound how many can win.
func (l Limits) Limited() bool {
	open := func(c CohortLimit) bool { return c.Quota == nil && c.Budget == nil }
	return l.Budget != nil || len(l.GroupQuota) > 0 && !slices.ContainsFunc(l.GroupQuota, open)
}

// Admits reports whether a cohort's students can win.
func (l Limits) Admits(cohort accounts.Cohort) bool {
	return len(l.GroupQuota) == 0 || slices.ContainsFunc(l.GroupQuota, func(c CohortLimit) bool { return c.Cohort == cohort })
}

// Room returns how many more awards of a positive amount fit.
func (u Usage) Room(amount int64) int64 {
	money := *cmp.Or(u.MoneyLeft, new(ledger.MaxAmount-u.MoneyUsed))
	return max(0, min(money/amount, *cmp.Or(u.SeatsLeft, new(int64(math.MaxInt64)))))
}

// Holdings returns, for the funds, what is used of each; and, by user, which of
// those and of some other scholarships they have.
func Holdings(tx *records.Tx, funds []Scholarship, otherIDs []int64) (map[int64]Summary, map[int64][]int64, error) {
	byFund, byUser := map[int64][]award{}, map[int64][]int64{}
	err := awards.Each(tx, func(a award) error {
		byFund[a.ScholarshipID], byUser[a.UserID] = append(byFund[a.ScholarshipID], a), append(byUser[a.UserID], a.ScholarshipID)
		return nil
	}, ports.In("scholar_id", append(records.IDs(funds, func(f Scholarship) int64 { return f.ID }), otherIDs...)))
	summaries := map[int64]Summary{}
	for _, fund := range funds {
		summaries[fund.ID] = summarize(fund, byFund[fund.ID])
	}
	return summaries, byUser, err
}

// LoadMany returns those of the scholarships that exist to another module.
func LoadMany(tx *records.Tx, ids []int64) (map[int64]Scholarship, error) {
	return scholarships.ByID(tx, ids)
}
