package certificates

import (
	"context"

	"laurel/core/access"
	"laurel/ports"
)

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
