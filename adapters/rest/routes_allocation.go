package rest

import (
	"fmt"
	"net/http"

	"laurel/adapters/internal/httpx"
	"laurel/core"
	"laurel/core/allocation"
	"laurel/core/listing"
	"laurel/core/scholarships"
)

func allocationModule(s *core.Services) module {
	const plan = "/v1/allocation_plans/{plan_id}"
	service := s.Allocation
	read := func(c *call) (allocation.Reading, error) {
		return service.Read(c.ctx, c.actor, c.id("plan_id"), httpx.Language(c.r))
	}
	type placements = listing.Page[allocation.Placement]
	listPlacements := func(path, summary string, fetch func(allocation.Reading, listing.Query) (placements, error)) *route {
		return list(path, allocation.ReadPlans, summary, allocation.PlacementList, func(c *call, q listing.Query) (placements, error) {
			reading, err := read(c)
			if err != nil {
				return placements{}, err
			}
			return fetch(reading, q)
		})
	}
	return module{
		name: "Allocating many scholarships",
		routes: []*route{
			list("/v1/allocation_plans", allocation.ReadPlans, "List allocation plans", allocation.PlanList,
				func(c *call, q listing.Query) (listing.Page[allocation.PlanSummary], error) {
					return service.Plans(c.ctx, c.actor, q)
				}),
			create("/v1/allocation_plans", allocation.WritePlans, "Plan a year's scholarships, without changing any award",
				func(p allocation.Plan) string { return fmt.Sprintf("/v1/allocation_plans/%d", p.ID) },
				func(c *call, in allocation.PlanInput) (allocation.Plan, error) {
					return service.CreatePlan(c.ctx, c.actor, in, httpx.Language(c.r))
				}),
			get(plan, allocation.ReadPlans, "Get a plan", func(c *call) (allocation.Plan, error) {
				reading, err := read(c)
				if err != nil {
					return allocation.Plan{}, err
				}
				return reading.Plan(), nil
			}),
			remove(plan, allocation.WritePlans, "Delete a plan that is not applied",
				func(c *call) error { return service.DeletePlan(c.ctx, c.actor, c.id("plan_id")) }),
			listPlacements(plan+"/awards", "List a plan's awards", allocation.Reading.Awards),
			listPlacements(plan+"/students", "List every student of a plan, with rank, award and reason", allocation.Reading.Students),
			get(plan+"/students/{user_id}", allocation.ReadPlans, "Say why a student gets what they get", func(c *call) (allocation.Explanation, error) {
				reading, err := read(c)
				if err != nil {
					return allocation.Explanation{}, err
				}
				return reading.Explain(c.user())
			}),
			act(http.MethodPost, plan+"/application", allocation.ApplyPlans, "Make all of a plan's awards",
				func(c *call) (allocation.PlanSummary, error) { return service.Apply(c.ctx, c.actor, c.id("plan_id")) }),
			remove(plan+"/application", allocation.ApplyPlans, "Take all of a plan's awards back",
				func(c *call) error { return service.Undo(c.ctx, c.actor, c.id("plan_id")) }),

			send(http.MethodPost, "/v1/scholars/{scholar_id}/recipients", scholarships.Allocate, "Allocate a scholarship to many students, all or none",
				func(c *call, in scholarships.NewRecipients) (scholarships.AddedRecipients, error) {
					return s.Scholarships.AddRecipients(c.ctx, c.actor, c.id("scholar_id"), in)
				}),
		},
		embeds: []embed{
			embedding("user", func(p allocation.Placement) int64 { return p.UserID }, s.Accounts.UsersByID),
			embedding("scholar", func(p allocation.Placement) int64 { return p.ScholarshipID }, s.Scholarships.ScholarshipsByID),
		},
	}
}
