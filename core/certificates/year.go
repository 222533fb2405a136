package certificates

import (
	"context"

	"laurel/core/access"
)

// Issued counts the certificates of a year that have been printed.
func (s *Service) Issued(ctx context.Context, actor access.Actor, year string) (int64, error) {
	if err := s.env.Guard.Require(actor, PrintMany); err != nil {
		return 0, err
	}
	return CountIssued(s.env.DB.View(ctx), year)
}
