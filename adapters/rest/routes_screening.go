package rest

import (
	"fmt"
	"net/http"

	"laurel/core"
	"laurel/core/forms"
	"laurel/core/honors"
	"laurel/core/listing"
)

func screeningModule(s *core.Services) module {
	return module{
		name: "Applying and screening",
		routes: []*route{
			get("/v1/users/{user_id}/earlier_answers/{form_id}", forms.ListFills, "Answer a form from a user's latest fills",
				func(c *call) (forms.EarlierAnswers, error) {
					return s.Forms.EarlierAnswers(c.ctx, c.actor, c.user(), c.id("form_id"))
				}),
			createUnder("/v1/users/{user_id}/applications", honors.Apply, "Apply for several honors that share a form, all or none",
				func(c *call, _ []honors.Application) string { return fmt.Sprint(userPath(c.user()), "/honors") },
				func(c *call, in honors.NewApplications) ([]honors.Application, error) {
					return s.Honors.ApplyMany(c.ctx, c.actor, c.user(), in)
				}),
			list("/v1/applications", honors.SearchApplications, "List, across honors, the applications that you may read", honors.SearchList,
				func(c *call, q listing.Query) (listing.Page[honors.Dossier], error) {
					return s.Honors.Search(c.ctx, c.actor, q)
				}),
			send(http.MethodPut, "/v1/applications/{apply_id}/screening", honors.ScreenApplications, "Pass, return or reject an application",
				func(c *call, in honors.VerdictInput) (honors.Application, error) {
					return s.Honors.Screen(c.ctx, c.actor, c.id("apply_id"), in)
				}).judging(dossierRoute(s)),
			send(http.MethodPost, "/v1/screenings", honors.ScreenApplications, "Screen many applications, all or none",
				func(c *call, in honors.NewVerdicts) ([]honors.Application, error) {
					return s.Honors.ScreenMany(c.ctx, c.actor, in)
				}),
			list("/v1/classes", honors.ExamineApplications, "List the classes, with their counselors and their screening", honors.ClassList,
				func(c *call, q listing.Query) (listing.Page[honors.ClassProgress], error) {
					return s.Honors.Classes(c.ctx, c.actor, q)
				}),
		},
		embeds: []embed{embedding("honor", func(d honors.Dossier) int64 { return d.HonorID }, s.Honors.HonorsByID)},
	}
}

func dossierRoute(s *core.Services) *route {
	return get("/v1/applications/{apply_id}", honors.ListApplications, "Get an application with its answers",
		func(c *call) (honors.Dossier, error) { return s.Honors.Dossier(c.ctx, c.actor, c.id("apply_id")) })
}
