package web

import (
	"cmp"

	"github.com/gorilla/mux"

	"laurel/adapters/internal/httpx"
	"laurel/core/certificates"
	"laurel/core/fault"
	"laurel/core/letterhead"
	"laurel/core/letters"
	"laurel/core/listing"
)

func certificatePages() module {
	honor := func(c *call) certificates.Award { return certificates.Award{HonorID: c.id("id")} }
	scholarship := func(c *call) certificates.Award { return certificates.Award{ScholarshipID: c.id("id")} }
	one := func(path string, award func(*call) certificates.Award) route {
		return route{path: path, data: true, serve: func(c *call) error {
			return c.send(c.Certificates.PDF(c.ctx, c.actor, cmp.Or(c.id("user_id"), c.actor.ID), award(c), certificateOptions(c)))
		}}
	}
	all := func(path string, award func(*call) certificates.Award) route {
		return route{path: path, data: true, serve: func(c *call) error {
			return c.send(c.Certificates.AllPDF(c.ctx, c.actor, award(c), certificateOptions(c)))
		}}
	}
	return module{
		name: "certificates",
		routes: []route{
			{path: "/certificates", serve: listYearsCertificates, action: certificates.PrintMany},
			{path: "/honors/{id}/certificates", serve: listHonorsCertificates, action: certificates.PrintMany},
			{path: "/scholarships/{id}/certificates", serve: listScholarshipsCertificates, action: certificates.PrintMany},
			all("/honors/{id}/certificates.pdf", honor),
			all("/scholarships/{id}/certificates.pdf", scholarship),
			one("/users/{user_id}/honors/{id}/certificate.pdf", honor),
			one("/users/{user_id}/scholarships/{id}/certificate.pdf", scholarship),
			one("/results/honors/{id}/certificate.pdf", honor),
			one("/results/scholarships/{id}/certificate.pdf", scholarship),
			{path: "/verify/{code}", serve: verifyCertificate, public: true},
		},
		menu: []entry{{group: groupAfter, path: "/certificates", label: say("Certificates", "证书"), shown: allowed(certificates.PrintMany)}},
	}
}

// certificateOptions reads the address. With no language there, a certificate is in that of its award's name.
func certificateOptions(c *call) certificates.Options {
	return certificates.Options{Language: fault.Language(c.param("language")), TextOnly: c.param("text_only") == "true"}
}

// ownCertificateLinks lead from a winner's result to its certificate, and to that in the other language.
func ownCertificateLinks(c *call, awardName string) []link {
	own := link{Label: c.t("My certificate", "我的证书"), URL: c.r.URL.Path + "/certificate.pdf"}
	if fault.LanguageOf(awardName) == fault.Chinese {
		return []link{own, {Label: c.t("Certificate in English", "英文证书"), URL: own.URL + "?language=en"}}
	}
	return []link{own, {Label: c.t("Certificate in Chinese", "中文证书"), URL: own.URL + "?language=zh-CN"}}
}

var certificatePapers = terms{
	{value: "false", label: say("Plain paper: the whole design", "白纸：打印完整样式")},
	{value: "true", label: say("Bought certificate paper: only the text", "现成的证书纸：只套打文字")},
}

type certificatesView struct {
	list[certificates.Certificate]
	Form *form
	// OneAward leaves the award's name out of each row.
	OneAward bool
}

// printForm asks how certificates are to be printed.
func printForm(c *call, submit string) (*form, certificates.Options) {
	language, textOnly := c.language, "false"
	f := c.form("print", submit)
	choice(f.fields, "language", c.t("Language", "语言"), &language, c.options(languageNames))
	choice(f.fields, "text_only", c.t("Paper", "纸张"), &textOnly, c.options(certificatePapers))
	return f, certificates.Options{Language: language, TextOnly: textOnly == "true"}
}

func showCertificates(c *call, p page, f *form, year string, award certificates.Award) (err error) {
	view := certificatesView{Form: f, OneAward: award != certificates.Award{}}
	view.list, err = exported(c, "certificates", func(q listing.Query) (listing.Page[certificates.Certificate], error) {
		if award.HonorID != 0 {
			q = q.Where("honor_id", digits(award.HonorID))
		} else if award.ScholarshipID != 0 {
			q = q.Where("scholar_id", digits(award.ScholarshipID))
		}
		return c.Certificates.Register(c.ctx, c.actor, year, q)
	}, c.search(c.t("Name, id, class or number", "姓名、学号、班级或证书编号")))
	if err != nil {
		return err
	}
	view.Filters = append(view.Filters, hidden("year", year)) // a search stays in its year
	c.offer(&p, letterhead.Write, c.t("Change the design", "修改证书样式"), "/letterhead")
	return c.show(p, "certificates", view)
}

func listYearsCertificates(c *call) error {
	chosen, err := chosenYear(c)
	if err != nil {
		return err
	}
	year := chosen.Year
	f, options := printForm(c, c.t("Print the whole year", "打印全年证书"))
	order := letters.Order{Kind: letters.Certificates, Year: year, Language: options.Language, TextOnly: options.TextOnly}
	if f.accepted(func() error { return errorOf(c.Letters.OrderBatch(c.once(), c.actor, order)) }) {
		return c.redirect("/downloads")
	}
	return showCertificates(c, page{Title: c.t("Certificates of %s", "%s 年度证书", year), Tabs: chosen.Tabs}, f, year, certificates.Award{})
}

func listHonorsCertificates(c *call) error {
	h, err := c.Honors.Honor(c.ctx, c.actor, c.id("id"))
	if err != nil {
		return err
	}
	return listAwardsCertificates(c, honorPage(c, h), h.Year, certificates.Award{HonorID: h.ID})
}

func listScholarshipsCertificates(c *call) error {
	fund, err := c.Scholarships.Scholarship(c.ctx, c.actor, c.id("id"))
	if err != nil {
		return err
	}
	return listAwardsCertificates(c, scholarshipPage(c, fund), fund.Year, certificates.Award{ScholarshipID: fund.ID})
}

func listAwardsCertificates(c *call, p page, year string, award certificates.Award) error {
	f, _ := printForm(c, c.t("Print them all", "全部打印"))
	if f.sent {
		return c.redirect(c.r.URL.Path + ".pdf?" + f.shown().Encode())
	}
	return showCertificates(c, p, f, year, award)
}

func verifyCertificate(c *call) error {
	c.forbidIndexing()
	found, err := httpx.Guess(c.trace, c.Now(), func() (certificates.Verification, error) {
		return c.Certificates.Verify(c.ctx, c.actor, mux.Vars(c.r)["code"])
	})
	if err != nil {
		return err
	}
	return c.show(page{Title: c.t("Certificate check", "证书查验")}, "verification", found)
}
