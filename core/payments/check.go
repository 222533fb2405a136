package payments

import (
	"fmt"
	"slices"

	"laurel/core/internal/module"
	"laurel/core/internal/records"
	"laurel/core/scholarships"
)

const remedy = "Make no new run. Compare with the bank's statement, and restore the last backup that passes this check."

// sumsHold is the module.Invariant that each run is the sum of its payments, and that
// an award is pending or paid exactly when one payment of its amount is.
func sumsHold(tx *records.Tx, report func(module.Breach)) error {
	breach := func(format string, args ...any) {
		report(module.Breach{Problem: fmt.Sprintf(format, args...), Remedy: remedy})
	}
	var standing []Payment
	err := runs.Each(tx, func(r run) error {
		lines, err := paymentsOf(tx, r.ID)
		r.checkSums(lines, breach)
		standing = append(standing, slices.DeleteFunc(lines, func(p Payment) bool { return !p.stands() })...)
		return err
	})
	if err != nil {
		return err
	}
	inRuns, err := scholarships.AwardsInRuns(tx)
	if err == nil {
		checkAwards(inRuns, standing, breach)
	}
	return err
}

func (r run) checkSums(lines []Payment, breach func(string, ...any)) {
	var failed Sum
	for _, p := range lines {
		if want := r.stateOf(p.AwardID); p.State != want {
			breach("payment %d is %s, and its run %d says %s", p.ID, p.State, r.ID, want)
		}
		if p.State == Failed {
			failed.add(p.Amount)
		}
	}
	if sum := sumOf(lines); sum != (Sum{r.Count, r.Total}) {
		breach("payment run %d is of %d payments and %d cents, and has %d payments of %d cents", r.ID, r.Count, r.Total, sum.Count, sum.Total)
	}
	if failed.Total != r.FailedTotal {
		breach("payment run %d says that %d cents failed, and its failed payments come to %d", r.ID, r.FailedTotal, failed.Total)
	}
}

func checkAwards(inRuns []scholarships.Award, standing []Payment, breach func(string, ...any)) {
	awards := map[int64]scholarships.Award{}
	for _, a := range inRuns {
		awards[a.ID] = a
	}
	runIDs := map[int64]int64{}
	for _, p := range standing {
		switch a, found := awards[p.AwardID]; {
		case runIDs[p.AwardID] != 0:
			breach("award %d is paid twice, in runs %d and %d", p.AwardID, runIDs[p.AwardID], p.RunID)
		case !found || a.PaymentState != p.State.ofAward():
			breach("payment %d is %s, and its award %d is not", p.ID, p.State, p.AwardID)
		case a.Amount != p.Amount || a.UserID != p.UserID:
			breach("payment %d gives %d cents to user %d, and its award %d gives %d to user %d", p.ID, p.Amount, p.UserID, a.ID, a.Amount, a.UserID)
		}
		runIDs[p.AwardID] = p.RunID
	}
	for _, a := range inRuns {
		if runIDs[a.ID] == 0 {
			breach("award %d is %s, and in no payment run", a.ID, a.PaymentState)
		}
	}
}
