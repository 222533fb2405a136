package web

import (
	"slices"

	"laurel/core/donors"
	"laurel/core/fault"
	"laurel/core/listing"
	"laurel/core/reports"
	"laurel/core/scalar"
)

func donorPages() module {
	return module{
		name: "donors",
		routes: append([]route{
			{path: "/donors", serve: listDonors, action: donors.ReadReports},
			{path: "/donors/reports.zip", data: true, serve: func(c *call) error {
				packed, err := c.Donors.ReportsZIP(c.ctx, c.actor, c.param("year"), reportLanguage(c))
				return c.streamAs(c.t("Donors' reports of %s", "%s 年度捐赠报告", c.param("year")), packed, err)
			}},
			{path: "/donors/links.xlsx", serve: exportDonorLinks, data: true},
			{path: "/scholarships/{id}/donor", serve: showDonorReport, action: donors.ReadReports},
			{path: "/scholarships/{id}/report.pdf", data: true, serve: func(c *call) error {
				return c.send(c.Donors.ReportPDF(c.ctx, c.actor, c.id("id"), reportLanguage(c)))
			}},
		}, donorsOwnRoutes()...),
		menu: []entry{{group: groupAfter, path: "/donors", label: say("Donors' reports", "捐赠报告"), shown: allowed(donors.ReadReports)}},
	}
}

// reportLanguage is empty unless the address names one: a report goes by its donor, not by the office's browser.
func reportLanguage(c *call) fault.Language {
	if asked := fault.Language(c.param("language")); slices.Contains(languages, asked) {
		return asked
	}
	return ""
}

// donorLinks returns the links that work, the longest-lived first, or none if the actor may not see them.
func donorLinks(c *call, scholarshipID int64, q listing.Query) ([]donors.DonorLink, error) {
	if !c.may(donors.ManageLinks) {
		return nil, nil
	}
	q.Sort = []string{"donor", "name", "-expires_at"}
	found, err := c.Donors.Links(c.ctx, c.actor, scholarshipID, q)
	return collect(found.Items, func(l donors.DonorLink) donors.DonorLink { return l.On(c.siteAddress()) }), err
}

type donorsView struct {
	Year    string
	Rows    []donorRow
	MayLink bool
	// Unlinked counts the scholarships that have winners and no link, and Unaccepted the winners with no accepted letter.
	Unlinked, Unaccepted int
	Days                 int
}

type donorRow struct {
	donors.Standing
	Link *donors.DonorLink
}

func listDonors(c *call) error {
	chosen, err := chosenYear(c)
	if err != nil {
		return err
	}
	view := donorsView{Year: chosen.Year, MayLink: c.may(donors.ManageLinks), Days: donors.DefaultDays}
	if c.pressed("links") {
		if made, err := c.Donors.CreateLinks(c.ctx, c.actor, donors.NewDonorLinks{Year: view.Year}); c.succeeded(err) {
			return c.done(c.here(), c.count(int64(len(made)), "%d link is made.", "%d links are made.", "已生成 %d 个链接。"))
		}
	}
	standings, err := c.Donors.Overview(c.ctx, c.actor, view.Year)
	if err != nil {
		return err
	}
	links, err := donorLinks(c, donors.AnyScholarship, listing.Query{}.Where("year", view.Year))
	if err != nil {
		return err
	}
	for _, standing := range standings {
		row := donorRow{Standing: standing}
		if i := slices.IndexFunc(links, func(l donors.DonorLink) bool { return l.ScholarshipID == standing.ID }); i >= 0 {
			row.Link = &links[i]
		} else if standing.Winners > 0 {
			view.Unlinked++
		}
		view.Rows, view.Unaccepted = append(view.Rows, row), view.Unaccepted+standing.Winners-standing.AcceptedLetters
	}
	p := page{Title: c.t("Donors' reports", "捐赠报告"), Tabs: chosen.Tabs, Lead: c.t(
		"A word of thanks, the winners and their accepted letters. Donors get no student id, grade or contact.",
		"报告包含致谢、获奖名单和已通过的感谢信，不含学号、成绩和联系方式。")}
	if slices.ContainsFunc(standings, func(one donors.Standing) bool { return one.Winners > 0 }) {
		p.Actions = append(p.Actions, link{Label: c.t("Download all, a PDF for each donor", "全部下载（每位捐赠方一份）"), URL: inYear("/donors/reports.zip", view.Year)})
	}
	if len(links) > 0 {
		c.offer(&p, reports.ExportLists, c.t("Export the links", "导出链接"), inYear("/donors/links.xlsx", view.Year))
	}
	return c.show(p, "donors", view)
}

func exportDonorLinks(c *call) error {
	if err := c.Guard.Require(c.actor, donors.ManageLinks); err != nil {
		return err
	}
	links, err := donorLinks(c, donors.AnyScholarship, listing.Query{}.Where("year", c.param("year")))
	if err != nil {
		return err
	}
	return c.send(c.Reports.Export(c.actor, reports.XLSX, reports.Table{
		Name:   c.t("Donors' links", "捐赠方链接"),
		Header: []string{c.t("Donor", "捐赠方"), c.t("Scholarship", "奖学金"), c.t("Link", "链接"), c.t("Works until", "有效期至")},
		Rows:   collect(links, func(l donors.DonorLink) []any { return []any{l.Donor, l.Name, l.URL, c.when(l.ExpiresAt)} }),
	}))
}

type donorReportView struct {
	ID         int64
	HasWinners bool
	Links      []donors.DonorLink
	Form       *form
}

func showDonorReport(c *call) error {
	fund, err := c.Scholarships.Scholarship(c.ctx, c.actor, c.id("id"))
	if err != nil {
		return err
	}
	if c.pressed("withdraw") && c.succeeded(c.Donors.WithdrawLink(c.ctx, c.actor, fund.ID, parseID(c.posted.Get("link_id")))) {
		return c.done(c.here(), c.t("The link no longer works.", "链接已撤回。"))
	}
	winners, err := recipientsOf(c, fund.ID)(listing.Query{Limit: 1})
	if err != nil {
		return err
	}
	view := donorReportView{ID: fund.ID, HasWinners: winners.Total > 0}
	if view.HasWinners && c.may(donors.ManageLinks) {
		in := donors.NewDonorLink{ExpiresAt: scalar.At(c.Now().AddDate(0, 0, donors.DefaultDays))}
		view.Form = c.form("link", c.t("Make a link", "生成链接"))
		view.Form.heading(c.t("A link for the donor", "给捐赠方的链接")).hint(c.t(
			"Whoever has it can read the report, with no account. Letters that you accept later appear there too.", "持有链接即可阅读报告，无需账号。之后通过的感谢信也会出现在其中。"))
		deadline(view.Form.fields, "expires_at", c.t("Works until", "有效期至"), &in.ExpiresAt).required().wide()
		if view.Form.accepted(func() error { return errorOf(c.Donors.CreateLink(c.once(), c.actor, fund.ID, in)) }) {
			return c.done(c.here(), c.t("The link is made. Copy it, and send it to the donor.", "链接已生成，请复制后发给捐赠方。"))
		}
	}
	if view.Links, err = donorLinks(c, fund.ID, listing.Query{}); err != nil {
		return err
	}
	return c.show(scholarshipPage(c, fund), "donor-report", view)
}
