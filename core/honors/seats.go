package honors

import (
	"fmt"

	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/internal/module"
	"laurel/core/internal/records"
	"laurel/ports"
)

// takenSeats is the seats of one honor that are taken.
type takenSeats struct {
	byCohort map[accounts.Cohort]int64
	total    int64
}

// seatsTaken counts. The step must have read the honor, and go on to lock or
// update it.
func seatsTaken(tx *records.Tx, honorID int64) (*takenSeats, error) {
	winners, err := applications.All(tx, ports.Equal("honor_id", honorID), ports.Equal("state", string(Success)))
	t := &takenSeats{byCohort: map[accounts.Cohort]int64{}, total: int64(len(winners))}
	for _, winner := range winners {
		t.byCohort[winner.Cohort]++
	}
	return t, err
}

// take adds a seat for the cohort, if the honor has one left.
func (t *takenSeats) take(h Honor, cohort accounts.Cohort) error {
	if seats, _ := h.seats(cohort); t.byCohort[cohort] >= seats {
		return errNoSeat.Because("All %d seats for %s are taken.", "%[2]s的 %[1]d 个名额已用完。", seats, cohort.Text())
	}
	if h.Quota != nil && t.total >= *h.Quota {
		return errNoSeat.Because("All %d seats of %s are taken.", "%[2]s的 %[1]d 个总名额已用完。", *h.Quota, h.Name)
	}
	t.byCohort[cohort]++
	t.total++
	return nil
}

// requireWithin refuses quotas that are lower than what is awarded.
func (t *takenSeats) requireWithin(h Honor) error {
	if h.Quota != nil && t.total > *h.Quota {
		return errQuotaTooLow.Because("%d seats are awarded, so the quota cannot be %d.", "已授予 %d 个名额，总名额不能改为 %d。",
			t.total, *h.Quota).On("quota", fault.Custom)
	}
	for cohort, taken := range t.byCohort {
		if seats, _ := h.seats(cohort); taken > seats {
			return errQuotaTooLow.Because("%s has %d seats awarded, so its quota cannot be %d.", "%s已授予 %d 个名额，其名额不能改为 %d。",
				cohort.Text(), taken, seats).On("group_quota", fault.Custom)
		}
	}
	return nil
}

// quotasHold is the module.Invariant that no honor is over-awarded.
func quotasHold(tx *records.Tx, report func(module.Breach)) error {
	all, err := honors.All(tx)
	if err != nil {
		return err
	}
	for _, h := range all {
		taken, err := seatsTaken(tx, h.ID)
		if err != nil {
			return err
		}
		if breach := taken.requireWithin(h); breach != nil {
			report(module.Breach{
				Problem: fmt.Sprintf("honor %d (%s): %v", h.ID, h.Name, breach),
				Remedy:  "Raise the honor's quota, or set some of its successful applications back to applied.",
			})
		}
	}
	return nil
}
