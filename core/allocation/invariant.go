package allocation

import (
	"fmt"
	"maps"
	"slices"

	"laurel/core/internal/module"
	"laurel/core/internal/records"
	"laurel/core/scholarships"
)

// plansHold is the module.Invariant that the awards of a plan stand only while it is
// applied. It may have fewer than it made, since the office can take single ones back.
func plansHold(tx *records.Tx, report func(module.Breach)) error {
	standing, err := scholarships.CountByPlan(tx)
	if err != nil {
		return err
	}
	for _, id := range slices.Sorted(maps.Keys(standing)) {
		p, _, err := plans.Lookup(tx, id)
		switch {
		case err != nil:
			return err
		case p.State != Applied:
			report(module.Breach{
				Problem: fmt.Sprintf("allocation plan %d is a draft or missing, and %d of its awards stand", id, standing[id]),
				Remedy:  "Take the awards with that plan_id back, and plan again.",
			})
		case standing[id] > p.Count:
			report(module.Breach{
				Problem: fmt.Sprintf("allocation plan %d made %d awards, and %d stand in its name", id, p.Count, standing[id]),
				Remedy:  "Compare the awards with the plan's, and take back those that it does not list.",
			})
		}
	}
	return nil
}
