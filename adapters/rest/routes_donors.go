package rest

import (
	"fmt"
	"net/http"

	"laurel/core"
	"laurel/core/content"
	"laurel/core/donors"
	"laurel/core/fault"
	"laurel/core/listing"
)

func donorModule(s *core.Services) module {
	const links = "/v1/scholars/{scholar_id}/donor_links"
	service := s.Donors
	listLinks := func(c *call, scholarshipID int64, q listing.Query) (listing.Page[donors.DonorLink], error) {
		page, err := service.Links(c.ctx, c.actor, scholarshipID, q)
		return listing.Map(page, func(l donors.DonorLink) donors.DonorLink { return l.On(c.site()) }), err
	}
	return module{name: "Donors", routes: []*route{
		paper("/v1/scholars/{scholar_id}/report.pdf", donors.ReadReports, "Print a scholarship's report for its donor",
			func(c *call, language fault.Language) (content.Download, error) {
				return service.ReportPDF(c.ctx, c.actor, c.id("scholar_id"), language)
			}),
		streamed("/v1/donor_reports.zip", donors.ReadReports, "Print a year's reports, one for each donor",
			func(c *call) (content.Stream, error) {
				language, err := paperLanguage(c)
				if err != nil {
					return content.Stream{}, err
				}
				return service.ReportsZIP(c.ctx, c.actor, c.parameter("year"), language)
			}).taking("year", listing.Text, "Required.").taking("language", listing.Text, paperLanguageDoc),

		list(links, donors.ManageLinks, "List a scholarship's links that work", donors.LinkList,
			func(c *call, q listing.Query) (listing.Page[donors.DonorLink], error) {
				return listLinks(c, c.id("scholar_id"), q)
			}),
		create(links, donors.ManageLinks, "Make a link at which the donor reads the report without an account",
			func(l donors.DonorLink) string {
				return fmt.Sprintf("/v1/scholars/%d/donor_links/%d", l.ScholarshipID, l.ID)
			},
			func(c *call, in donors.NewDonorLink) (donors.DonorLink, error) {
				made, err := service.CreateLink(c.ctx, c.actor, c.id("scholar_id"), in)
				return made.On(c.site()), err
			}),
		remove(links, donors.ManageLinks, "Withdraw all of a scholarship's links",
			func(c *call) error { return service.WithdrawLinks(c.ctx, c.actor, c.id("scholar_id")) }),
		get(links+"/{link_id}", donors.ManageLinks, "Get a link",
			func(c *call) (donors.DonorLink, error) {
				found, err := service.Link(c.ctx, c.actor, c.id("scholar_id"), c.id("link_id"))
				return found.On(c.site()), err
			}),
		remove(links+"/{link_id}", donors.ManageLinks, "Withdraw a link",
			func(c *call) error { return service.WithdrawLink(c.ctx, c.actor, c.id("scholar_id"), c.id("link_id")) }),

		list("/v1/donor_links", donors.ManageLinks, "List all links that work", donors.LinkList,
			func(c *call, q listing.Query) (listing.Page[donors.DonorLink], error) {
				return listLinks(c, donors.AnyScholarship, q)
			}),
		send(http.MethodPost, "/v1/donor_links", donors.ManageLinks, "Make a link for each of a year's scholarships that has winners and no link",
			func(c *call, in donors.NewDonorLinks) ([]donors.DonorLink, error) {
				made, err := service.CreateLinks(c.ctx, c.actor, in)
				for i := range made {
					made[i] = made[i].On(c.site())
				}
				return made, err
			}).answering(http.StatusCreated),
	}}
}
