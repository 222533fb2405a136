package accounts

import (
	"context"

	"laurel/core/access"
	"laurel/ports"
)

// AwaitsCodes reports whether a cohort has students and none of them has a way in:
// a password, a one-time code or the campus's sign-on.
func (s *Service) AwaitsCodes(ctx context.Context, actor access.Actor, cohort Cohort) (bool, error) {
	if err := s.env.Guard.Require(actor, ResetPassword); err != nil || s.HasSignOn() {
		return false, err
	}
	tx, group, kind := s.env.DB.View(ctx), ports.Equal("group", cohort.Group), ports.Equal("type", string(cohort.Type))
	if _, active, err := users.First(tx, group, kind, ports.AtLeast("password_hash", "")); err != nil || active {
		return false, err
	}
	ids, err := users.Matching(tx, group, kind)
	if err != nil {
		return false, err
	}
	issued, err := codes.ByID(tx, ids)
	for _, c := range issued {
		if c.ExpiresAt >= tx.Now {
			return false, err
		}
	}
	return len(ids) > 0, err
}
