package rest

import (
	"laurel/adapters/internal/httpx"
	"laurel/core"
	"laurel/core/access"
	"laurel/core/certificates"
	"laurel/core/content"
	"laurel/core/fault"
	"laurel/core/letterhead"
	"laurel/core/listing"
)

func certificateModule(s *core.Services) module {
	service := s.Certificates
	one := func(c *call, options certificates.Options) (content.Download, error) {
		return service.PDF(c.ctx, c.actor, c.user(), awardOf(c), options)
	}
	all := func(c *call, options certificates.Options) (content.Download, error) {
		return service.AllPDF(c.ctx, c.actor, awardOf(c), options)
	}
	return module{name: "Letterhead and certificates", routes: []*route{
		get("/v1/letterhead", letterhead.Read, "Get the letterhead",
			func(c *call) (letterhead.Letterhead, error) { return s.Letterhead.Get(c.ctx, c.actor) }),
		update("/v1/letterhead", letterhead.Write, "Edit the letterhead",
			func(c *call, edit func(*letterhead.Letterhead)) (letterhead.Letterhead, error) {
				return s.Letterhead.Update(c.ctx, c.actor, edit)
			}),
		certificateFile("/v1/letterhead/preview.pdf", letterhead.Write, "Print a made-up certificate on the letterhead",
			func(c *call, options certificates.Options) (content.Download, error) {
				return service.Preview(c.ctx, c.actor, func(*letterhead.Letterhead) {}, options)
			}),

		certificateFile("/v1/users/{user_id}/honors/{honor_id}/certificate.pdf", certificates.Print, "Print the certificate of a won honor", one),
		certificateFile(awardPath+"/certificate.pdf", certificates.Print, "Print the certificate of a scholarship", one),
		certificateFile("/v1/honors/{honor_id}/certificates.pdf", certificates.PrintMany, "Print an honor's certificates as one file", all),
		certificateFile("/v1/scholars/{scholar_id}/certificates.pdf", certificates.PrintMany, "Print a scholarship's certificates as one file", all),
		list("/v1/certificates", certificates.PrintMany, "List a year's published wins, with their certificates' numbers", certificates.CertificateList,
			func(c *call, q listing.Query) (listing.Page[certificates.Certificate], error) {
				return service.Register(c.ctx, c.actor, c.parameter("year"), q)
			}).taking("year", listing.Text, "This year unless given."),
		get("/v1/certificates/{code}", certificates.Verify, "Verify a certificate", func(c *call) (certificates.Verification, error) {
			c.w.Header().Set("X-Robots-Tag", "noindex, nofollow")
			return httpx.Guess(c.trace, s.Now(), func() (certificates.Verification, error) { return service.Verify(c.ctx, c.actor, c.word("code")) })
		}),
	}}
}

// awardOf returns the honor or the scholarship that the path names.
func awardOf(c *call) certificates.Award {
	return certificates.Award{HonorID: c.ids["honor_id"], ScholarshipID: c.ids["scholar_id"]}
}

func certificateFile(path string, action access.Action, summary string, handle func(*call, certificates.Options) (content.Download, error)) *route {
	return paper(path, action, summary, func(c *call, language fault.Language) (content.Download, error) {
		return handle(c, certificates.Options{Language: language, TextOnly: c.flag("text_only")})
	}).taking("text_only", listing.Boolean, "For bought certificate paper: no frame, title or pictures, and moved as the letterhead says.")
}
