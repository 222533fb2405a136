package allocation

import (
	"context"
	"slices"

	"laurel/core/internal/records"
	"laurel/core/scholarships"
	"laurel/ports"
)

// banLeavers keeps those whose planned award of the year was taken back from every free seat.
// They rank above those next in line, so they would otherwise only change scholarships.
// One who declined is kept from that scholarship alone.
func (s *Service) banLeavers(ctx context.Context, tx *records.Tx, in *PlanInput) error {
	lost, err := s.lostAwards(ctx, tx, in.Year)
	if err != nil {
		return err
	}
	free, err := s.fundsWithRoom(tx, *in)
	if err != nil {
		return err
	}
	declined, err := declinedPairs(tx, records.IDs(lost, func(p Pair) int64 { return p.ScholarshipID }))
	for _, left := range lost {
		for _, id := range free {
			if id == left.ScholarshipID || !slices.Contains(declined, left) {
				in.Ban(Pair{UserID: left.UserID, ScholarshipID: id})
			}
		}
	}
	return err
}

// lostAwards returns the awards of a year's applied plans that no longer stand.
func (s *Service) lostAwards(ctx context.Context, tx *records.Tx, year string) (lost []Pair, _ error) {
	applied, err := plans.All(tx, ports.Equal("year", year), ports.Equal("state", string(Applied)))
	if err != nil {
		return nil, err
	}
	for _, p := range applied {
		d, err := s.dataOf(ctx, p)
		if err != nil {
			return nil, err
		}
		standing, err := scholarships.PlanAwards(tx, p.ID)
		if err != nil {
			return nil, err
		}
		kept := map[int64]bool{}
		for _, a := range standing {
			kept[a.UserID] = true
		}
		for _, a := range d.awards() {
			if !kept[a.UserID] {
				lost = append(lost, a.Pair)
			}
		}
	}
	return lost, nil
}

// fundsWithRoom returns the ids of a plan's scholarships that could have another winner.
func (s *Service) fundsWithRoom(tx *records.Tx, in PlanInput) (ids []int64, _ error) {
	funds, err := s.scholarships.LoadYear(tx, in.Year)
	if err != nil {
		return nil, err
	}
	backlogs, err := scholarships.Backlogs(tx, funds)
	for _, fund := range funds {
		if fund.Amount > 0 && backlogs[fund.ID].Room(fund.Amount) > 0 && (len(in.ScholarshipIDs) == 0 || slices.Contains(in.ScholarshipIDs, fund.ID)) {
			ids = append(ids, fund.ID)
		}
	}
	return ids, err
}
