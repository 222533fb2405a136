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
