package certificates

import (
	"fmt"
	"maps"
	"slices"

	"laurel/core/internal/module"
	"laurel/core/internal/records"
)

// numbersHold is the module.Invariant that each number which a year has given out is
// on one certificate, that none has another number, and that no win has two.
func numbersHold(tx *records.Tx, report func(module.Breach)) error {
	breach := func(format string, args ...any) {
		report(module.Breach{
			Problem: fmt.Sprintf(format, args...),
			Remedy:  "Print no new certificate, and restore the last backup that passes this check.",
		})
	}
	count, _, err := serials.Lookup(tx, serialID)
	if err != nil {
		return err
	}
	unseen := map[string]bool{}
	for _, year := range count.Years {
		for n := range year.Last {
			unseen[number(year.Year, n+1)] = true
		}
	}
	numbers := map[holding]string{}
	err = certificates.Each(tx, func(c certificate) error {
		if !unseen[c.Number] {
			breach("certificate %d has the number %s, which another has or will be given", c.ID, c.Number)
		}
		delete(unseen, c.Number)
		if other, twice := numbers[c.holding()]; twice {
			breach("user %d has two certificates for one win, %s and %s", c.UserID, other, c.Number)
		}
		numbers[c.holding()] = c.Number
		return nil
	})
	if err == nil && len(unseen) > 0 {
		breach("certificates are missing for %d of the numbers that were given out, such as %s", len(unseen), slices.Min(slices.Collect(maps.Keys(unseen))))
	}
	return err
}
