package honors

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/internal/assign"
	"laurel/core/internal/records"
)

// ReviewRequest asks for another review of some applications.
type ReviewRequest struct {
	ApplyIDs []int64 `json:"apply_ids,omitempty" example:"-" doc:"The close calls, unless given."`
}

// RequestedReviews sorts the applications of a ReviewRequest.
type RequestedReviews struct {
	Assigned  []ReviewAssignment `json:"assigned" doc:"These have a further reviewer."`
	Reminded  []int64            `json:"reminded" doc:"These were waiting for a review already, and its reviewer is asked for it."`
	Exhausted []int64            `json:"exhausted" doc:"Nobody is left who could review these."`
}

// RequestReviews asks for one more review of each close call. An application that
// waits for a review gets no further reviewer, so asking twice adds nothing.
func (s *Service) RequestReviews(ctx context.Context, actor access.Actor, honorID int64, in ReviewRequest) (RequestedReviews, error) {
	return organise(ctx, s, actor, honorID, func(tx *records.Tx, h Honor, all []application) (RequestedReviews, error) {
		wanted, err := s.wantedFor(tx, actor, h, all, in)
		if err != nil {
			return RequestedReviews{}, err
		}
		plan, err := s.newSharePlan(tx, h, all)
		if err != nil {
			return RequestedReviews{}, err
		}
		out := RequestedReviews{Assigned: []ReviewAssignment{}, Reminded: []int64{}, Exhausted: []int64{}}
		panels, competing, asked := h.panels(), h.rivalsAmong(all), map[int64]int64{}
		for i, a := range all {
			// Nobody loses an application to this.
			has := &plan.problem.Applications[i]
			*has = assign.Application{Fixed: append(has.Fixed, has.Earlier...)}
			if !wanted[a.ID] {
				continue
			}
			p := lastReached(panels, a)
			awaited := p.awaited(a, competing)
			for _, id := range awaited {
				asked[id]++
			}
			if len(awaited) > 0 {
				out.Reminded, wanted[a.ID] = append(out.Reminded, a.ID), false
			} else if p.shared && p.takesReviews(a) {
				has.Need = len(has.Fixed) + 1
			}
		}
		for i, reviewers := range assign.Solve(plan.problem).Reviewers {
			a, had := &all[i], plan.problem.Applications[i].Fixed
			further := slices.IndexFunc(reviewers, func(r int) bool { return !slices.Contains(had, r) })
			if further >= 0 {
				id := plan.rules[reviewers[further]].ReviewerID
				a.Assigned, a.MoreReviews = append(a.Assigned, assignee{ReviewerID: id}), max(a.MoreReviews, len(reviewers)-h.PerApplication)
				out.Assigned, err = append(out.Assigned, ReviewAssignment{ApplyID: a.ID, ReviewerID: id, State: AssignmentWaiting}), cmp.Or(err, applications.Update(tx, a))
				asked[id]++
			} else if wanted[a.ID] {
				out.Exhausted = append(out.Exhausted, a.ID)
			}
		}
		tellReviewers(tx, h, reviewsWanted, slices.Sorted(maps.Keys(asked)), asked)
		return out, cmp.Or(err, lock(tx, h))
	})
}

// wantedFor returns the applications that a request means.
func (s *Service) wantedFor(tx *records.Tx, actor access.Actor, h Honor, all []application, in ReviewRequest) (map[int64]bool, error) {
	if in.ApplyIDs == nil {
		c, err := s.contestOf(tx, h, all)
		if err != nil {
			return nil, err
		}
		for _, call := range c.calls() {
			if call.Close {
				in.ApplyIDs = append(in.ApplyIDs, call.ApplyID)
			}
		}
	}
	var problems fault.Problems
	place := placesOf(all)
	for _, id := range in.ApplyIDs {
		switch i, found := place[id]; {
		case !found || all[i].State != Applied || !h.admits(all[i]):
			problems.Invalid("apply_ids", "application %d is not among the undecided of this honor's ranking", "申请 %d 不是此荣誉排名中的待定申请", id)
		case all[i].UserID == actor.ID:
			return nil, ownApplicationAmong()
		}
	}
	return setOf(in.ApplyIDs), problems.Err()
}
