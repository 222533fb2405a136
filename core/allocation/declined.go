package allocation

import (
	"laurel/core/internal/records"
	"laurel/core/scholarships"
)

func declinedPairs(tx *records.Tx, scholarshipIDs []int64) ([]Pair, error) {
	found, err := scholarships.Declined(tx, scholarshipIDs)
	pairs := make([]Pair, len(found))
	for i, a := range found {
		pairs[i] = Pair{UserID: a.UserID, ScholarshipID: a.ScholarshipID}
	}
	return pairs, err
}

// requireNotUndone keeps a winner who declined from bringing back the award of a plan that is undone.
func requireNotUndone(tx *records.Tx, a scholarships.Award) error {
	if a.PlanID == 0 {
		return nil
	}
	p, _, err := plans.Lookup(tx, a.PlanID)
	if err != nil {
		return err
	}
	if p.State != Applied {
		return scholarships.ErrOfferGone.Because("The office has undone the allocation that gave you %s.", "院系已撤销授予您%s的分配方案。", a.Name)
	}
	_, err = plans.Hold(tx, p.ID)
	return err
}
