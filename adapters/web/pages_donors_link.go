package web

import (
	"laurel/adapters/internal/httpx"
	"laurel/core/access"
	"laurel/core/donors"
)

// donorRequests, times ten, is how many requests a minute one address may send to donors' links.
const donorRequests = 6

// donorsOwnRoutes are what a donor opens, with a code in place of an account.
func donorsOwnRoutes() []route {
	limiter := httpx.NewLimiter(donorRequests)
	guarded := func(serve func(c *call, code string) error) func(*call) error {
		return func(c *call) error {
			c.w.Header().Set("Referrer-Policy", "no-referrer")
			c.forbidIndexing()
			if err := limiter.Admit(c.w.Header(), access.Actor{}, c.trace.Client, c.Now()); err != nil {
				return err
			}
			return serve(c, c.param("code"))
		}
	}
	return []route{
		{path: donors.Page, public: true, serve: guarded(showDonorTheReport)},
		{path: donors.Page + "/report.pdf", public: true, data: true, serve: guarded(func(c *call, code string) error {
			return c.send(c.Donors.FollowToPDF(c.ctx, code, c.language))
		})},
		{path: donors.Page + "/crest", public: true, data: true, serve: guarded(func(c *call, code string) error {
			return c.send(c.Donors.FollowToCrest(c.ctx, code))
		})},
	}
}

type donorView struct {
	donors.Report
	Code, OtherLanguage, Route string
	Assets                     assets
}

// showDonorTheReport has no menu or sign-in around it: the page is the department's thank-you, not Laurel's.
func showDonorTheReport(c *call, code string) error {
	report, err := c.Donors.Follow(c.ctx, code, c.language)
	if err != nil {
		return err
	}
	whole, err := c.part("donor", donorView{Report: report, Code: code, OtherLanguage: c.hereWith("lang", c.t("zh-CN", "en")), Route: c.route.path, Assets: c.site.assets})
	if err == nil {
		c.write("text/html; charset=utf-8", []byte(whole))
	}
	return err
}
