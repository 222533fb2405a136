package honors

import (
	"context"
	"slices"

	"laurel/core/access"
	"laurel/core/formula"
	"laurel/core/internal/aggregate"
)

// Calibration is how harsh or kind the first round's reviewers are. Only the
// aggregate calibrated takes it out of the scores.
type Calibration struct {
	HonorID   int64            `json:"honor_id"`
	Reviewers []ReviewerOffset `json:"reviewers" doc:"Those who have a review that counts."`
	Groups    int              `json:"groups" example:"1" doc:"How many groups of reviewers share no application with each other. Above 1, one group's harshness cannot be told from its applicants' weakness."`
	Shrinkage float64          `json:"shrinkage" example:"0.2" doc:"The variance of the noise over that of the offsets, as the reviews show them. The higher, the nearer to 0 the offsets are kept."`
}

// ReviewerOffset is one reviewer's habit.
type ReviewerOffset struct {
	ReviewerID   int64   `json:"reviewer_id"`
	ReviewerName string  `json:"reviewer_name" example:"李四"`
	Reviews      int     `json:"reviews" example:"24"`
	Mean         float64 `json:"mean" example:"78.2" doc:"Of their totals, as given."`
	Offset       float64 `json:"offset" example:"-4.1" doc:"How many points above the others they score the same application."`
	Group        int     `json:"group" example:"1" doc:"Counted from 1."`
}

// Calibration fits each reviewer's offset, whatever the honor's aggregate is.
func (s *Service) Calibration(ctx context.Context, actor access.Actor, honorID int64) (Calibration, error) {
	if err := s.env.Guard.Require(actor, ExamineApplications); err != nil {
		return Calibration{}, err
	}
	tx := s.env.DB.View(ctx)
	h, all, err := loadApplications(tx, honorID)
	if err != nil {
		return Calibration{}, err
	}
	marks, _ := h.panels()[0].marks(all, h.rivalsAmong(all))
	fit, groups, given := aggregate.Calibrate(marks), aggregate.Groups(marks), map[int64][]float64{}
	for _, m := range slices.Concat(marks...) {
		given[m.Reviewer] = append(given[m.Reviewer], m.Total)
	}
	people, err := s.accounts.LoadMany(tx, h.ReviewerIDs)
	c := Calibration{HonorID: h.ID, Reviewers: []ReviewerOffset{}, Groups: len(groups), Shrinkage: formula.Round(fit.Shrinkage)}
	for i, group := range groups {
		for _, id := range group {
			c.Reviewers = append(c.Reviewers, ReviewerOffset{
				ReviewerID: id, ReviewerName: people[id].Name, Reviews: len(given[id]),
				Mean: formula.Round(aggregate.Mean(given[id])), Offset: formula.Round(fit.Offsets[id]), Group: i + 1,
			})
		}
	}
	return c, err
}
