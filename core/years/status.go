package years

import (
	"cmp"
	"context"
	"slices"

	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/honors"
	"laurel/core/internal/records"
	"laurel/core/listing"
	"laurel/core/scalar"
	"laurel/core/scholarships"
)

// YearSummary is a year that has honors or scholarships.
type YearSummary struct {
	Year             string `json:"year" example:"2026"`
	HonorCount       int    `json:"honor_count" example:"30"`
	ScholarshipCount int    `json:"scholar_count" example:"60"`
}

// Year is where each of a year's honors and scholarships stands.
type Year struct {
	YearSummary
	Honors       []HonorStatus       `json:"honors"`
	Scholarships []ScholarshipStatus `json:"scholars"`
}

// HonorStatus is where an honor stands.
type HonorStatus struct {
	HonorID      int64       `json:"honor_id"`
	Name         string      `json:"name" example:"学业优秀奖"`
	Status       Status      `json:"status" example:"reviews" doc:"The first thing that it waits for, or finished."`
	WaitsFor     []Wait      `json:"waits_for,omitempty" doc:"Only for holders of honor."`
	StartTime    scalar.Time `json:"start_time"`
	EndTime      scalar.Time `json:"end_time" example:"1791590399"`
	Seats        int64       `json:"seats" example:"15"`
	Applications *int64      `json:"applications,omitempty" example:"42" doc:"Only for holders of user and honor."`
	Success      *int64      `json:"success,omitempty" example:"15" doc:"Only for holders of user and honor."`
	// Honor is for the pages.
	Honor honors.Honor `json:"-"`
}

// ScholarshipStatus is where a scholarship stands.
type ScholarshipStatus struct {
	ScholarshipID int64               `json:"scholar_id"`
	Name          string              `json:"name" example:"国家奖学金"`
	Status        Status              `json:"status" example:"letters" doc:"The first thing that it waits for, or finished."`
	WaitsFor      []Wait              `json:"waits_for,omitempty" doc:"Only for those who may list its recipients."`
	Usage         *scholarships.Usage `json:"usage,omitempty" doc:"Only for those who may list its recipients."`
	// Scholarship is for the pages.
	Scholarship scholarships.Scholarship `json:"-"`
}

// YearList says how years can be filtered and sorted.
var YearList = listing.Schema{
	Attributes: append(listing.Attributes(listing.Integer, "honor_count", "scholar_count"), listing.Attribute{Name: "year"}),
	Search:     []string{"year"},
}

// Years lists the years, the latest first.
func (s *Service) Years(ctx context.Context, actor access.Actor, q listing.Query) (listing.Page[YearSummary], error) {
	if err := s.env.Guard.Require(actor, ReadYears); err != nil {
		return listing.Page[YearSummary]{}, err
	}
	summaries, err := s.summaries(s.env.DB.View(ctx))
	if err != nil {
		return listing.Page[YearSummary]{}, err
	}
	return listing.Of(YearList, q, summaries)
}

func (a awards) summary(year string) YearSummary {
	return YearSummary{Year: year, HonorCount: len(a.honors), ScholarshipCount: len(a.funds)}
}

// Year says where each honor and scholarship of a year stands. It reads nothing of other years.
func (s *Service) Year(ctx context.Context, actor access.Actor, year string, language fault.Language) (Year, error) {
	if err := s.env.Guard.Require(actor, ReadYears); err != nil {
		return Year{}, err
	}
	tx, year := s.env.DB.View(ctx), scalar.Plain(year)
	a, err := s.requireAwards(tx, year)
	if err != nil {
		return Year{}, err
	}
	return s.statusOfAll(tx, actor, year, a, language)
}

// Honors is the honors of Year, and none for a year that has none.
func (s *Service) Honors(ctx context.Context, actor access.Actor, year string, language fault.Language) ([]HonorStatus, error) {
	if err := s.env.Guard.Require(actor, honors.WriteHonors); err != nil {
		return nil, err
	}
	tx := s.env.DB.View(ctx)
	offered, err := honors.LoadYear(tx, year)
	if err != nil {
		return nil, err
	}
	whole, err := s.statusOfAll(tx, actor, year, awards{honors: offered}, language)
	return whole.Honors, err
}

// Scholarships is likewise its scholarships.
func (s *Service) Scholarships(ctx context.Context, actor access.Actor, year string, language fault.Language) ([]ScholarshipStatus, error) {
	if err := s.env.Guard.Require(actor, scholarships.ListRecipients); err != nil {
		return nil, err
	}
	tx := s.env.DB.View(ctx)
	a, err := s.loadAwards(tx, year)
	if err != nil {
		return nil, err
	}
	a.honors = slices.DeleteFunc(a.honors, func(h honors.Honor) bool {
		return !slices.ContainsFunc(a.funds, func(fund scholarships.Scholarship) bool { return slices.Contains(fund.RequiresHonorIDs, h.ID) })
	})
	whole, err := s.statusOfAll(tx, actor, year, a, language)
	return whole.Scholarships, err
}

func (s *Service) statusOfAll(tx *records.Tx, actor access.Actor, year string, a awards, language fault.Language) (Year, error) {
	kept, err := loadRecord(tx, year)
	if err != nil {
		return Year{}, err
	}
	whole := Year{YearSummary: a.summary(year), Honors: []HonorStatus{}, Scholarships: []ScholarshipStatus{}}
	m, unfinished := moment{now: tx.Now, zone: s.env.Zone, language: language}, map[int64]bool{}
	setsUp, examines := s.env.Guard.Allows(actor, honors.WriteHonors), s.env.Guard.Allows(actor, honors.ExamineApplications)
	for _, h := range a.honors {
		backlog, err := s.honors.Backlog(tx, h)
		if err != nil {
			return Year{}, err
		}
		waits := m.honorWaits(h, backlog, kept)
		row := HonorStatus{HonorID: h.ID, Name: h.Name, Status: statusOf(waits), StartTime: h.StartTime, EndTime: h.EndTime, Seats: seatsOf(h)}
		if setsUp {
			row.WaitsFor, row.Honor = waits, h
		}
		if examines {
			row.Applications, row.Success = &backlog.Applications, &backlog.Success
		}
		whole.Honors, unfinished[h.ID] = append(whole.Honors, row), row.Status != Finished
	}
	backlogs, err := scholarships.Backlogs(tx, a.funds)
	lists := s.env.Guard.Allows(actor, scholarships.ListRecipients)
	for _, fund := range a.funds {
		waits := m.fundWaits(fund, backlogs[fund.ID], unfinished)
		row := ScholarshipStatus{ScholarshipID: fund.ID, Name: fund.Name, Status: statusOf(waits), Scholarship: fund}
		if lists {
			row.WaitsFor, row.Usage = waits, new(backlogs[fund.ID].Usage)
		}
		whole.Scholarships = append(whole.Scholarships, row)
	}
	return whole, err
}

func seatsOf(h honors.Honor) (seats int64) {
	for _, quota := range h.GroupQuota {
		seats += quota.Quota
	}
	return min(seats, *cmp.Or(h.Quota, &seats))
}
