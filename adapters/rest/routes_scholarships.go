package rest

import (
	"fmt"
	"net/http"

	"laurel/core"
	"laurel/core/forms"
	"laurel/core/listing"
	"laurel/core/scholarships"
)

const awardPath = "/v1/users/{user_id}/scholars/{scholar_id}"

func scholarshipModule(s *core.Services) module {
	service := s.Scholarships
	letter := get(awardPath+"/thankletter", scholarships.ReadLetter, "Get a thank-you letter",
		func(c *call) (forms.Fill, error) { return service.Letter(c.ctx, c.actor, c.user(), c.id("scholar_id")) })
	return module{
		name: "Scholarships",
		routes: []*route{
			list("/v1/scholars", scholarships.ReadScholarships, "List scholarships", scholarships.ScholarshipList,
				func(c *call, q listing.Query) (listing.Page[scholarships.Scholarship], error) {
					return service.Scholarships(c.ctx, c.actor, q)
				}),
			create("/v1/scholars", scholarships.WriteScholarships, "Create a scholarship",
				func(fund scholarships.Scholarship) string { return fmt.Sprintf("/v1/scholars/%d", fund.ID) },
				func(c *call, in scholarships.ScholarshipInput) (scholarships.Scholarship, error) {
					return service.CreateScholarship(c.ctx, c.actor, in)
				}),
			get("/v1/scholars/{scholar_id}", scholarships.ReadScholarships, "Get a scholarship",
				func(c *call) (scholarships.Scholarship, error) {
					return service.Scholarship(c.ctx, c.actor, c.id("scholar_id"))
				}),
			update("/v1/scholars/{scholar_id}", scholarships.WriteScholarships, "Edit a scholarship",
				func(c *call, edit func(*scholarships.ScholarshipInput)) (scholarships.Scholarship, error) {
					return service.UpdateScholarship(c.ctx, c.actor, c.id("scholar_id"), edit)
				}),
			remove("/v1/scholars/{scholar_id}", scholarships.WriteScholarships, "Delete a scholarship",
				func(c *call) error { return service.DeleteScholarship(c.ctx, c.actor, c.id("scholar_id")) }),
			get("/v1/scholars/{scholar_id}/summary", scholarships.ListRecipients, "Get the seats and money that are used and left",
				func(c *call) (scholarships.Summary, error) {
					return service.Summary(c.ctx, c.actor, c.id("scholar_id"))
				}),
			list("/v1/scholars/{scholar_id}/recipients", scholarships.ListRecipients, "List a scholarship's winners and how their letters stand", scholarships.RecipientList,
				func(c *call, q listing.Query) (listing.Page[scholarships.Recipient], error) {
					return service.Recipients(c.ctx, c.actor, c.id("scholar_id"), q)
				}),

			list("/v1/users/{user_id}/scholars", scholarships.ReadAwards, "List a user's scholarships", scholarships.AwardList,
				func(c *call, q listing.Query) (listing.Page[scholarships.Award], error) {
					return service.Awards(c.ctx, c.actor, c.user(), q)
				}),
			create("/v1/users/{user_id}/scholars", scholarships.Allocate, "Allocate a scholarship to a user",
				func(a scholarships.Award) string {
					return fmt.Sprintf("%s/scholars/%d", userPath(a.UserID), a.ScholarshipID)
				},
				func(c *call, in scholarships.Allocation) (scholarships.Award, error) {
					return service.Allocate(c.ctx, c.actor, c.user(), in)
				}),
			get(awardPath, scholarships.ReadAwards, "Get a user's scholarship",
				func(c *call) (scholarships.Award, error) {
					return service.Award(c.ctx, c.actor, c.user(), c.id("scholar_id"))
				}),
			remove(awardPath, scholarships.Revoke, "Take a scholarship back",
				func(c *call) error { return service.Revoke(c.ctx, c.actor, c.user(), c.id("scholar_id")) }),
			get(awardPath+"/acceptance", scholarships.ReadAwards, "Get whether a winner has accepted",
				func(c *call) (scholarships.Acceptance, error) {
					return service.Acceptance(c.ctx, c.actor, c.user(), c.id("scholar_id"))
				}),
			send(http.MethodPut, awardPath+"/acceptance", scholarships.AnswerAward, "Accept or decline a scholarship",
				func(c *call, in scholarships.AcceptanceInput) (scholarships.Acceptance, error) {
					return service.Answer(c.ctx, c.actor, c.user(), c.id("scholar_id"), in)
				}),

			create(awardPath+"/thankletter", scholarships.WriteLetter, "Hand in a thank-you letter, or replace it until it is accepted", fillPath,
				func(c *call, in scholarships.NewLetter) (forms.Fill, error) {
					return service.SubmitLetter(c.ctx, c.actor, c.user(), c.id("scholar_id"), in)
				}),
			letter,
			send(http.MethodPut, awardPath+"/thankletter/review", scholarships.ReviewLetter, "Accept a letter, or return it with a comment; If-Match takes the letter's ETag",
				func(c *call, in scholarships.Review) (scholarships.Award, error) {
					return service.ReviewLetter(c.ctx, c.actor, c.user(), c.id("scholar_id"), in)
				}).judging(letter),
		},
		embeds: []embed{
			embedding("form", func(fund scholarships.Scholarship) forms.Edition { return latestForm(fund.FormID) }, s.Forms.FormsByEdition),
			embedding("user", func(a scholarships.Award) int64 { return a.UserID }, s.Accounts.UsersByID),
			embedding("scholar", func(a scholarships.Award) int64 { return a.ScholarshipID }, service.ScholarshipsByID),
			embedding("fill", func(a scholarships.Award) int64 { return a.FillID }, s.Forms.FillsByID),
			embedding("user", func(r scholarships.Recipient) int64 { return r.UserID }, s.Accounts.UsersByID),
			embedding("fill", func(r scholarships.Recipient) int64 { return r.FillID }, s.Forms.FillsByID),
		},
	}
}
