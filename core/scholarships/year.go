package scholarships

import (
	"laurel/core/internal/records"
	"laurel/ports"
)

// This file is for the module that oversees a year, which answers for who sees the figures.

// CountYear returns how many scholarships a year has.
func CountYear(tx *records.Tx, year string) (int64, error) {
	return scholarships.Count(tx, ports.Equal("year", year))
}

// Years returns the years that have scholarships.
func Years(tx *records.Tx) ([]string, error) {
	return scholarships.Distinct(tx, "year", func(s Scholarship) string { return s.Year })
}

// Backlog is a Summary with the letters that wait for the office.
type Backlog struct {
	Summary
	LettersUnread int64
}

// Backlogs has one for each of the funds, by id.
func Backlogs(tx *records.Tx, funds []Scholarship) (map[int64]Backlog, error) {
	won, unread := map[int64][]award{}, map[int64]int64{}
	err := awards.Each(tx, func(a award) error {
		if won[a.ScholarshipID] = append(won[a.ScholarshipID], a); a.LetterState == Submitted {
			unread[a.ScholarshipID]++
		}
		return nil
	}, ports.In("scholar_id", records.IDs(funds, func(f Scholarship) int64 { return f.ID })))
	backlogs := make(map[int64]Backlog, len(funds))
	for _, fund := range funds {
		backlogs[fund.ID] = Backlog{Summary: summarize(fund, won[fund.ID]), LettersUnread: unread[fund.ID]}
	}
	return backlogs, err
}
