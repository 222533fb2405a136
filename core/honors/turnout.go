package honors

import (
	"context"
	"slices"

	"laurel/core/access"
	"laurel/core/internal/records"
	"laurel/core/scalar"
	"laurel/ports"
)

// Turnout is how students answered all the honors of a year.
type Turnout struct {
	// Closes is the last of the deadlines, or 0 for a year without honors.
	Closes scalar.Time
	// AppliedAt has the time of each application, the earliest first.
	AppliedAt  []scalar.Time
	Applicants int64
	Won        int64
}

// Turnout counts the applications of a year.
func (s *Service) Turnout(ctx context.Context, actor access.Actor, year string) (Turnout, error) {
	if err := s.env.Guard.Require(actor, ExamineApplications); err != nil {
		return Turnout{}, err
	}
	tx := s.env.DB.View(ctx)
	offered, err := honors.All(tx, ports.Equal("year", year))
	if err != nil {
		return Turnout{}, err
	}
	var turnout Turnout
	for _, h := range offered {
		turnout.Closes = max(turnout.Closes, h.EndTime)
	}
	applicants := map[int64]bool{}
	err = applications.Each(tx, func(a application) error {
		turnout.AppliedAt, applicants[a.UserID] = append(turnout.AppliedAt, a.CreatedAt), true
		if a.State == Success {
			turnout.Won++
		}
		return nil
	}, ports.In("honor_id", records.IDs(offered, func(h Honor) int64 { return h.ID })))
	slices.Sort(turnout.AppliedAt)
	turnout.Applicants = int64(len(applicants))
	return turnout, err
}
