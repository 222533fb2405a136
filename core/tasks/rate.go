package tasks

import (
	"context"

	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/internal/check"
	"laurel/core/internal/records"
	"laurel/core/organizations"
)

// Feedback is a worker's rating of whoever posted a task.
type Feedback struct {
	Rating int64 `json:"rating" example:"5" doc:"From 1 to 5."`
}

// Rate lets the actor rate, once, the poster of a task that paid them.
func (s *Service) Rate(ctx context.Context, actor access.Actor, id, userID int64, feedback Feedback) (Task, error) {
	if err := s.env.Guard.Require(actor, DoWork, actor.Self(userID)); err != nil {
		return Task{}, err
	}
	var problems fault.Problems
	if check.Between(&problems, "rating", &feedback.Rating, 1, maxRating); len(problems) > 0 {
		return Task{}, problems.Err()
	}
	return s.changed(ctx, actor, func(tx *records.Tx) (int64, error) {
		t, err := loadTask(tx, id)
		if err != nil {
			return 0, err
		}
		w, err := requireWork(tx, id, userID)
		switch {
		case err != nil || w.TaskRating == feedback.Rating:
			return id, err
		case w.State != Accepted || w.TaskRating != 0:
			return 0, errWorkState.Because("A task is rated once, after your work on it is accepted.", "成果通过审核后才能评价，且只能评价一次。")
		}
		w.TaskRating = feedback.Rating
		if err := works.Update(tx, w); err != nil {
			return 0, err
		}
		if t.OrganizationID != 0 {
			return id, organizations.Rate(tx, t.OrganizationID, feedback.Rating)
		}
		return id, accounts.Commend(tx, t.CreatorID, 0, feedback.Rating)
	})
}
