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

// knownYears is the names of the years after so many changes to honors and scholarships.
type knownYears struct {
	changes int64
	names   []string
}

// Names returns the years that have honors or scholarships, the latest first. It looks
// for them again only when the audit trail has a new change, which any instance may have made.
func (s *Service) Names(ctx context.Context, actor access.Actor) ([]string, error) {
	if err := s.env.Guard.Require(actor, honors.ReadHonors); err != nil {
		return nil, err
	}
	tx := s.env.DB.View(ctx)
	changes, err := records.AuditTrail.Count(tx, ports.In("resource", []string{honors.Collection, scholarships.Collection}))
	if err != nil {
		return nil, err
	}
	known := s.known.Load()
	if known == nil || known.changes != changes {
		ofHonors, err := honors.Years(tx)
		ofScholarships, failure := scholarships.Years(tx)
		if err = cmp.Or(err, failure); err != nil {
			return nil, err
		}
		names := slices.Concat(ofHonors, ofScholarships)
		slices.SortFunc(names, func(a, b string) int { return cmp.Or(cmp.Compare(firstYearIn(b), firstYearIn(a)), cmp.Compare(b, a)) })
		known = &knownYears{changes: changes, names: slices.Compact(names)}
		s.known.Store(known)
	}
	return slices.Clone(known.names), nil
}
