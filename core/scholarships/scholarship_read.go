package scholarships

import (
	"context"
	"slices"

	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/internal/records"
	"laurel/core/listing"
	"laurel/ports"
)

// ScholarshipList says how scholarships can be filtered and sorted.
var ScholarshipList = listing.Schema{
	Attributes: slices.Concat(
		listing.Attributes(listing.Integer, "id", "form_id", "amount", "budget"),
		listing.Attributes(listing.Text, "name", "year", "donor"),
		listing.Attributes(listing.Time, "letter_deadline"),
	),
	Search: []string{"name", "donor"},
}

// Scholarships lists scholarships.
func (s *Service) Scholarships(ctx context.Context, actor access.Actor, q listing.Query) (listing.Page[Scholarship], error) {
	if err := s.env.Guard.Require(actor, ReadScholarships); err != nil {
		return listing.Page[Scholarship]{}, err
	}
	return scholarships.List(s.env.DB.View(ctx), ScholarshipList, q)
}

// Scholarship returns one scholarship.
func (s *Service) Scholarship(ctx context.Context, actor access.Actor, id int64) (Scholarship, error) {
	if err := s.env.Guard.Require(actor, ReadScholarships); err != nil {
		return Scholarship{}, err
	}
	return s.LoadScholarship(s.env.DB.View(ctx), id)
}

// ScholarshipsByID returns those of the scholarships that exist and the actor may read.
func (s *Service) ScholarshipsByID(ctx context.Context, actor access.Actor, ids []int64) (map[int64]Scholarship, error) {
	if !s.env.Guard.Allows(actor, ReadScholarships) {
		ids = nil
	}
	return scholarships.ByID(s.env.DB.View(ctx), ids)
}

// LoadScholarship returns a scholarship to another module.
func (s *Service) LoadScholarship(tx *records.Tx, id int64) (Scholarship, error) {
	return scholarships.Get(tx, id)
}

// LoadYear returns a year's scholarships to another module.
func (s *Service) LoadYear(tx *records.Tx, year string) ([]Scholarship, error) {
	return scholarships.All(tx, ports.Equal("year", year))
}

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

// LoadMany returns those of the scholarships that exist to another module.
func LoadMany(tx *records.Tx, ids []int64) (map[int64]Scholarship, error) {
	return scholarships.ByID(tx, ids)
}
