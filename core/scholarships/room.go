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

// requireRoom refuses new awards that would take a scholarship over its seats or budgets.
// Of the stored awards it counts those of the usual amount, and reads only the others.
func requireRoom(tx *records.Tx, fund Scholarship, added []award) error {
	ofFund, usual, unusual := ports.Equal("scholar_id", fund.ID), ports.Missing("amount"), ports.AtLeast("amount", fund.Amount+1)
	if fund.Amount > 0 {
		usual, unusual = ports.Equal("amount", fund.Amount), ports.AnyOf(ports.Missing("amount"), ports.AtMost("amount", fund.Amount-1), unusual)
	}
	others, err := awards.All(tx, ofFund, unusual)
	sum := summarize(fund, slices.Concat(others, added))
	addUsual := func(u *Usage, where ...ports.Condition) {
		count, failure := awards.Count(tx, append(where, ofFund, usual)...)
		u.SeatsUsed, u.MoneyUsed, err = u.SeatsUsed+count, u.MoneyUsed+count*fund.Amount, cmp.Or(err, failure)
	}
	addUsual(&sum.Usage)
	for i, c := range sum.Cohorts {
		if len(fund.GroupQuota) > 0 && slices.ContainsFunc(added, func(a award) bool { return a.Cohort == c.Cohort }) {
			group := ports.Equal("group", c.Group)
			if c.Group == "" {
				group = ports.AnyOf(group, ports.Missing("group"))
			}
			addUsual(&sum.Cohorts[i].Usage, ports.Equal("type", string(c.Type)), group)
		}
	}
	return cmp.Or(err, sum.requireWithin())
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
