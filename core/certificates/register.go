package certificates

import (
	"cmp"
	"context"
	"slices"

	"laurel/core/access"
	"laurel/core/listing"
	"laurel/core/scalar"
	"laurel/ports"
)

// Certificate is a published win, with its number and address once it has been printed.
type Certificate struct {
	Number    string `json:"number,omitempty" example:"2026-0001" doc:"Given when it is first printed."`
	StudentID string `json:"student_id" example:"2016011067"`
	Name      string `json:"name" example:"张三"`
	Class     string `json:"class,omitempty" example:"无66"`
	AwardName string `json:"award" example:"学业优秀奖"`
	Year      string `json:"year" example:"2026"`
	Address   string `json:"verify_url,omitempty" example:"-" doc:"What its QR code holds."`
	UserID    int64  `json:"user_id"`
	Award
}

// CertificateList says how a year's certificates can be filtered and sorted.
var CertificateList = listing.Schema{
	Attributes: slices.Concat(
		listing.Attributes(listing.Integer, "user_id", "honor_id", "scholar_id"),
		listing.Attributes(listing.Text, "award", "student_id", "name", "class", "number"),
	),
	Search: []string{"name", "student_id", "class", "award", "number"},
}

// Register lists the certificates of a year, or of this one, in the order in which they print.
func (s *Service) Register(ctx context.Context, actor access.Actor, year string, q listing.Query) (listing.Page[Certificate], error) {
	var none listing.Page[Certificate]
	if err := s.env.Guard.Require(actor, PrintMany); err != nil {
		return none, err
	}
	tx := s.env.DB.View(ctx)
	wins, err := s.winsOfYear(tx, cmp.Or(scalar.Plain(year), s.thisYear(tx)))
	if err != nil {
		return none, err
	}
	found, err := issued(tx, wins)
	if err != nil {
		return none, err
	}
	all := make([]Certificate, len(wins))
	for i, w := range wins {
		all[i] = Certificate{Award: w.Award, AwardName: w.name, Year: w.year, UserID: w.userID, StudentID: w.studentID, Name: w.student, Class: w.class}
		if c := found[i]; c.ID != 0 {
			all[i].Number, all[i].Address = c.Number, s.addressOf(c)
		}
	}
	return listing.Of(CertificateList, q, all)
}

// Issued counts the certificates of a year that the office or their winners have printed.
func (s *Service) Issued(ctx context.Context, actor access.Actor, year string) (int64, error) {
	if err := s.env.Guard.Require(actor, PrintMany); err != nil {
		return 0, err
	}
	return certificates.Count(s.env.DB.View(ctx), ports.Equal("year", year))
}

// IssueYear numbers the certificates of a year as printing them all would, and prints none.
func (s *Service) IssueYear(ctx context.Context, actor access.Actor, year string) error {
	if err := s.env.Guard.Require(actor, PrintMany); err != nil {
		return err
	}
	wins, err := s.winsOfYear(s.env.DB.View(ctx), year)
	if err == nil {
		_, err = s.issue(ctx, actor, wins)
	}
	return err
}
