package donors

import (
	"cmp"
	"context"
	"slices"

	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/internal/check"
	"laurel/core/internal/records"
	"laurel/core/request"
	"laurel/core/scalar"
	"laurel/core/scholarships"
)

// lastReport is when a scholarship's report was last downloaded or linked. It has the
// scholarship's id but no reference to it, so it does not stand in the way of a deletion.
type lastReport struct {
	ID int64       `json:"id"`
	At scalar.Time `json:"at"`
}

var reported = &records.Collection[lastReport]{
	Name:      "donor_reports",
	Noun:      fault.Text{EN: "donor's report", ZH: "捐赠报告"},
	ID:        func(r *lastReport) *int64 { return &r.ID },
	Unaudited: true,
}

func markReported(tx *records.Tx, scholarshipIDs ...int64) error {
	for _, id := range scholarshipIDs {
		if _, _, err := reported.Lookup(tx, id); err != nil {
			return err
		}
		if err := reported.Save(tx, &lastReport{ID: id, At: tx.Now}); err != nil {
			return err
		}
	}
	return nil
}

// noteReported is markReported for a download, which has no step of its own.
func (s *Service) noteReported(ctx context.Context, actor access.Actor, scholarshipIDs ...int64) error {
	return s.env.DB.Run(request.Unconditional(ctx), actor, func(tx *records.Tx) error { return markReported(tx, scholarshipIDs...) })
}

// loadReported tells when each scholarship's report was last
// downloaded or linked. One that never was is not in the map.
func loadReported(tx *records.Tx, scholarshipIDs []int64) (map[int64]scalar.Time, error) {
	found, err := reported.ByID(tx, scholarshipIDs)
	times := make(map[int64]scalar.Time, len(found))
	for id, report := range found {
		times[id] = report.At
	}
	return times, err
}

// Reported tells, by id, when each of a year's reports was last downloaded or linked, if it was.
func (s *Service) Reported(ctx context.Context, actor access.Actor, year string) (map[int64]scalar.Time, error) {
	if err := s.env.Guard.Require(actor, ReadReports); err != nil {
		return nil, err
	}
	tx := s.env.DB.View(ctx)
	funds, err := s.scholarships.LoadYear(tx, year)
	if err != nil {
		return nil, err
	}
	return loadReported(tx, records.IDs(funds, func(fund scholarships.Scholarship) int64 { return fund.ID }))
}

// Standing is how ready a scholarship's report is.
type Standing struct {
	scholarships.Scholarship
	Winners, AcceptedLetters int
	ReportedAt               scalar.Time
}

// Overview lists a year's scholarships by donor.
func (s *Service) Overview(ctx context.Context, actor access.Actor, year string) ([]Standing, error) {
	if err := s.env.Guard.Require(actor, ReadReports); err != nil {
		return nil, err
	}
	return s.overview(s.env.DB.View(ctx), year)
}

func (s *Service) overview(tx *records.Tx, year string) ([]Standing, error) {
	var problems fault.Problems
	if check.Year(&problems, "year", &year); len(problems) > 0 {
		return nil, problems.Err()
	}
	funds, err := s.scholarships.LoadYear(tx, year)
	if err != nil {
		return nil, err
	}
	awards, err := scholarships.YearAwards(tx, year)
	if err != nil {
		return nil, err
	}
	winners, accepted := map[int64]int{}, map[int64]int{}
	for _, award := range awards {
		if winners[award.ScholarshipID]++; award.LetterState == scholarships.Accepted {
			accepted[award.ScholarshipID]++
		}
	}
	times, err := loadReported(tx, records.IDs(funds, func(fund scholarships.Scholarship) int64 { return fund.ID }))
	standings := make([]Standing, len(funds))
	for i, fund := range funds {
		standings[i] = Standing{Scholarship: fund, Winners: winners[fund.ID], AcceptedLetters: accepted[fund.ID], ReportedAt: times[fund.ID]}
	}
	slices.SortStableFunc(standings, func(a, b Standing) int { return cmp.Or(cmp.Compare(a.Donor, b.Donor), cmp.Compare(a.Name, b.Name)) })
	return standings, err
}
