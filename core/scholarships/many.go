package scholarships

import (
	"laurel/core/internal/records"
	"laurel/ports"
)

// AwardsOf returns the awards of some scholarships to another module.
func AwardsOf(tx *records.Tx, ids []int64) ([]Award, error) {
	return shownAwards(tx, ports.In("scholar_id", ids))
}

// Lock guards, within another module's step, a rule over all the awards of some scholarships.
func Lock(tx *records.Tx, ids []int64) error {
	found, err := scholarships.ByID(tx, ids)
	if err != nil {
		return err
	}
	return lockAll(tx, found)
}

func lockAll(tx *records.Tx, funds map[int64]Scholarship) error {
	for _, fund := range inOrder(funds) {
		if _, err := scholarships.Lock(tx, fund.ID); err != nil {
			return err
		}
	}
	return nil
}
