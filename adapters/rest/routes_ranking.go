package rest

import (
	"fmt"
	"net/http"

	"laurel/core"
	"laurel/core/honors"
	"laurel/core/listing"
	"laurel/core/scalar"
)

func rankingModule(s *core.Services) module {
	const (
		honor      = "/v1/honors/{honor_id}"
		assignment = honor + "/assignments/{apply_id}/{reviewer_id}"
		round      = honor + "/rounds/{round_id}"
	)
	service, id := s.Honors, func(c *call) int64 { return c.id("honor_id") }
	// What a new round's body leaves out comes from the honor, so it is laid over that.
	openRound := merge(http.MethodPost, honor+"/rounds", honors.OrganiseReviews, "Take the best on to a further round",
		func(c *call, fill func(*honors.RoundInput)) (honors.RoundProgress, error) {
			return service.OpenRound(c.ctx, c.actor, id(c), fill)
		})
	openRound.partial = false
	return module{
		name: "Shares, rounds and close calls",
		routes: []*route{
			send(http.MethodPost, "/v1/quota_proposals", honors.WriteHonors, "Divide seats among cohorts by the largest remainder",
				func(c *call, in honors.QuotaRule) (honors.QuotaProposal, error) {
					return service.ProposeQuotas(c.ctx, c.actor, in)
				}),

			list(honor+"/assignments", honors.ExamineApplications, "List who reviews what", honors.AssignmentList,
				func(c *call, q listing.Query) (listing.Page[honors.ReviewAssignment], error) {
					return service.Assignments(c.ctx, c.actor, id(c), q)
				}),
			send(http.MethodPost, honor+"/assignments", honors.OrganiseReviews, "Share the applications out among the reviewers, or fill the gaps",
				func(c *call, in honors.ShareOut) (honors.Shares, error) {
					return service.ShareOut(c.ctx, c.actor, id(c), in)
				}),
			remove(honor+"/assignments", honors.OrganiseReviews, "Give every reviewer every application again",
				func(c *call) error { return service.StopSharing(c.ctx, c.actor, id(c)) }),
			get(assignment, honors.ExamineApplications, "Get an assignment of a review",
				func(c *call) (honors.ReviewAssignment, error) {
					return service.Assignment(c.ctx, c.actor, id(c), c.id("apply_id"), c.id("reviewer_id"))
				}),
			act(http.MethodPut, assignment, honors.OrganiseReviews, "Give an application to a reviewer",
				func(c *call) (honors.ReviewAssignment, error) {
					return service.Assign(c.ctx, c.actor, id(c), c.id("apply_id"), c.id("reviewer_id"))
				}),
			remove(assignment, honors.OrganiseReviews, "Take an application from a reviewer",
				func(c *call) error {
					return service.Unassign(c.ctx, c.actor, id(c), c.id("apply_id"), c.id("reviewer_id"))
				}),

			get(honor+"/calibration", honors.ExamineApplications, "Show how harsh or kind each reviewer is",
				func(c *call) (honors.Calibration, error) { return service.Calibration(c.ctx, c.actor, id(c)) }),
			list(honor+"/close_calls", honors.ExamineApplications, "List the applications whose outcome the reviews do not settle", honors.CloseCallList,
				func(c *call, q listing.Query) (listing.Page[honors.CloseCall], error) {
					return service.CloseCalls(c.ctx, c.actor, id(c), q)
				}),
			send(http.MethodPost, honor+"/review_requests", honors.OrganiseReviews, "Ask for another review of each close call",
				func(c *call, in honors.ReviewRequest) (honors.RequestedReviews, error) {
					return service.RequestReviews(c.ctx, c.actor, id(c), in)
				}),

			get(honor+"/shortlist", honors.ExamineApplications, "Show who would go on to a further round",
				func(c *call) (honors.Shortlist, error) {
					perSeat, given := scalar.ParseNumber(c.parameter("per_seat"))
					if !given {
						perSeat = 1
					}
					return service.Shortlist(c.ctx, c.actor, id(c), perSeat)
				}).taking("per_seat", listing.Number, "How many for each free seat; 1 unless given."),
			list(honor+"/rounds", honors.ExamineApplications, "List an honor's further rounds", honors.RoundList,
				func(c *call, q listing.Query) (listing.Page[honors.RoundProgress], error) {
					return service.Rounds(c.ctx, c.actor, id(c), q)
				}),
			locating(openRound, func(r honors.RoundProgress) string { return fmt.Sprintf("/v1/honors/%d/rounds/%d", r.HonorID, r.ID) }).answering(http.StatusCreated),
			get(round, honors.ExamineApplications, "Get a further round, with its progress",
				func(c *call) (honors.RoundProgress, error) {
					return service.Round(c.ctx, c.actor, id(c), c.id("round_id"))
				}),
			update(round, honors.OrganiseReviews, "Change a further round",
				func(c *call, edit func(*honors.RoundInput)) (honors.RoundProgress, error) {
					return service.UpdateRound(c.ctx, c.actor, id(c), c.id("round_id"), edit)
				}),
			remove(round, honors.OrganiseReviews, "Delete the last round, while it has no scores",
				func(c *call) error { return service.DeleteRound(c.ctx, c.actor, id(c), c.id("round_id")) }),

			get("/v1/users/{user_id}/honors/{honor_id}/standing", honors.ReadStanding, "Get an applicant's own score, its parts and their rank",
				func(c *call) (honors.OwnStanding, error) { return service.OwnStanding(c.ctx, c.actor, c.user(), id(c)) }),
		},
		embeds: []embed{
			embedding("user", func(call honors.CloseCall) int64 { return call.UserID }, s.Accounts.UsersByID),
		},
	}
}
