package certificates

import (
	"context"
	"slices"

	"laurel/core/access"
	"laurel/core/listing"
)

// Entry is a published win, with the number of its certificate once that has been printed.
type Entry struct {
	Award
	AwardName string `json:"award"`
	UserID    int64  `json:"user_id"`
	StudentID string `json:"student_id"`
	Name      string `json:"name"`
	Class     string `json:"class"`
	Number    string `json:"number"`
}

var entryList = listing.Schema{
	Attributes: slices.Concat(
		listing.Attributes(listing.Integer, "honor_id", "scholar_id"),
		listing.Attributes(listing.Text, "award", "student_id", "name", "class", "number"),
	),
	Search: []string{"name", "student_id", "class", "award", "number"},
}

// Register lists a year's published wins, in the order in which their certificates print.
func (s *Service) Register(ctx context.Context, actor access.Actor, year string, q listing.Query) (listing.Page[Entry], error) {
	if err := s.env.Guard.Require(actor, PrintMany); err != nil {
		return listing.Page[Entry]{}, err
	}
	tx := s.env.DB.View(ctx)
	wins, err := s.winsOfYear(tx, year)
	if err != nil {
		return listing.Page[Entry]{}, err
	}
	found, err := issued(tx, wins)
	if err != nil {
		return listing.Page[Entry]{}, err
	}
	entries := make([]Entry, len(wins))
	for i, w := range wins {
		entries[i] = Entry{Award: w.Award, AwardName: w.name, UserID: w.userID, StudentID: w.studentID, Name: w.student, Class: w.class, Number: found[i].Number}
	}
	return listing.Of(entryList, q, entries)
}
