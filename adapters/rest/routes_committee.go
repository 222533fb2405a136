package rest

import (
	"net/http"

	"laurel/core"
	"laurel/core/honors"
	"laurel/core/listing"
)

func committeeModule(s *core.Services) module {
	const honor, extension = "/v1/honors/{honor_id}", "/v1/honors/{honor_id}/extensions/{user_id}"
	service, id := s.Honors, func(c *call) int64 { return c.id("honor_id") }
	return module{
		name: "The committee",
		routes: []*route{
			list(honor+"/extensions", honors.WriteHonors, "List an honor's extensions", honors.ExtensionList,
				func(c *call, q listing.Query) (listing.Page[honors.Extension], error) {
					return service.Extensions(c.ctx, c.actor, id(c), q)
				}),
			get(extension, honors.WriteHonors, "Get a student's extension",
				func(c *call) (honors.Extension, error) { return service.Extension(c.ctx, c.actor, id(c), c.user()) }),
			send(http.MethodPut, extension, honors.WriteHonors, "Give a student a later deadline",
				func(c *call, in honors.ExtensionInput) (honors.Extension, error) {
					return service.Extend(c.ctx, c.actor, id(c), c.user(), in)
				}),
			remove(extension, honors.WriteHonors, "Cancel an extension",
				func(c *call) error { return service.CancelExtension(c.ctx, c.actor, id(c), c.user()) }),

			list("/v1/reviews", honors.ReadHonors, "List the honors that you review, with your progress", honors.WorkloadList,
				func(c *call, q listing.Query) (listing.Page[honors.Workload], error) {
					return service.Workloads(c.ctx, c.actor, q)
				}),
			list(honor+"/applications", honors.ListApplications, "List an honor's applications with their answers", honors.DossierList,
				func(c *call, q listing.Query) (listing.Page[honors.Dossier], error) {
					return service.Dossiers(c.ctx, c.actor, id(c), q)
				}),
			dossierRoute(s),
			get("/v1/applications/{apply_id}/review", honors.ReviewApplications, "Get your review",
				func(c *call) (honors.Review, error) { return service.MyReview(c.ctx, c.actor, c.id("apply_id")) }),
			send(http.MethodPut, "/v1/applications/{apply_id}/review", honors.ReviewApplications, "Score an application, or declare a conflict",
				func(c *call, in honors.ReviewInput) (honors.Review, error) {
					return service.Review(c.ctx, c.actor, c.id("apply_id"), in)
				}),

			get(honor+"/progress", honors.ExamineApplications, "Count applications by cohort and by reviewer",
				func(c *call) (honors.Progress, error) { return service.Progress(c.ctx, c.actor, id(c)) }),
			list(honor+"/ranking", honors.ExamineApplications, "Rank an honor's applications within their cohorts", honors.RankingList,
				func(c *call, q listing.Query) (listing.Page[honors.Standing], error) {
					return service.Ranking(c.ctx, c.actor, id(c), q)
				}),
			send(http.MethodPost, honor+"/decisions", honors.Decide, "Fill each cohort's free seats from the top",
				func(c *call, in honors.Sitting) (honors.Outcome, error) {
					return service.DecideAll(c.ctx, c.actor, id(c), in)
				}),
			act(http.MethodPost, honor+"/publication", honors.Decide, "Show held results to the students",
				func(c *call) (honors.Honor, error) { return service.Publish(c.ctx, c.actor, id(c)) }),
		},
		embeds: []embed{
			embedding("form", honors.Dossier.Edition, s.Forms.FormsByEdition),
			embedding("user", func(d honors.Dossier) int64 { return d.UserID }, s.Accounts.UsersByID),
			embedding("fill", func(d honors.Dossier) int64 { return d.FillID }, s.Forms.FillsByID),
			embedding("user", func(row honors.Standing) int64 { return row.UserID }, s.Accounts.UsersByID),
			embedding("user", func(e honors.Extension) int64 { return e.UserID }, s.Accounts.UsersByID),
		},
	}
}
