package years

import (
	"cmp"
	"context"
	"slices"

	"laurel/core/access"
	"laurel/core/honors"
	"laurel/core/internal/records"
	"laurel/core/scholarships"
	"laurel/ports"
)

// knownYears is the years after so many changes to honors and scholarships.
type knownYears struct {
	changes int64
	years   []YearSummary
}

// Names returns the years that have honors or scholarships, the latest first.
func (s *Service) Names(ctx context.Context, actor access.Actor) ([]string, error) {
	if err := s.env.Guard.Require(actor, honors.ReadHonors); err != nil {
		return nil, err
	}
	all, err := s.summaries(s.env.DB.View(ctx))
	var names []string
	for _, summary := range all {
		names = append(names, summary.Year)
	}
	return names, err
}

// summaries looks for the years again only when the audit trail has a new change, which any instance may have made.
func (s *Service) summaries(tx *records.Tx) ([]YearSummary, error) {
	changes, err := records.AuditTrail.Count(tx, ports.In("resource", []string{honors.Collection, scholarships.Collection}))
	if err != nil {
		return nil, err
	}
	known := s.known.Load()
	if known == nil || known.changes != changes {
		known = &knownYears{changes: changes}
		if known.years, err = findYears(tx); err != nil {
			return nil, err
		}
		s.known.Store(known)
	}
	return slices.Clone(known.years), nil
}

func findYears(tx *records.Tx) (all []YearSummary, _ error) {
	ofHonors, err := honors.Years(tx)
	ofScholarships, failure := scholarships.Years(tx)
	if err = cmp.Or(err, failure); err != nil {
		return nil, err
	}
	names := slices.Concat(ofHonors, ofScholarships)
	slices.SortFunc(names, func(a, b string) int { return cmp.Or(cmp.Compare(firstYearIn(b), firstYearIn(a)), cmp.Compare(b, a)) })
	for _, name := range slices.Compact(names) {
		offered, err := honors.CountYear(tx, name)
		funds, failure := scholarships.CountYear(tx, name)
		if err = cmp.Or(err, failure); err != nil {
			return nil, err
		}
		all = append(all, YearSummary{Year: name, HonorCount: int(offered), ScholarshipCount: int(funds)})
	}
	return all, nil
}
