package scholarships

import (
	"laurel/core/fault"
	"laurel/core/internal/records"
)

// CheckOfYear records a problem for each of some scholar_ids that is not of a scholarship of the year.
func CheckOfYear(tx *records.Tx, p *fault.Problems, ids []int64, year string) error {
	found, err := scholarships.ByID(tx, ids)
	for _, id := range ids {
		if fund, exists := found[id]; !exists {
			scholarships.Absent(p, "scholar_ids", id)
		} else if fund.Year != year {
			p.Invalid("scholar_ids", "%s (%d) is of the year %s", "%s（%d）属于 %s 年度", fund.Name, id, fund.Year)
		}
	}
	return err
}
