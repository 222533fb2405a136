package web

import (
	"html/template"
	"slices"

	"github.com/gorilla/mux"

	"laurel/core/listing"
	"laurel/core/notices"
	"laurel/core/scalar"
)

func noticePages() module {
	return module{
		name: "notices",
		routes: []route{
			{path: "/notices", serve: listNotices},
			{path: "/notices/new", serve: postNotice, action: notices.Manage},
			{path: "/notices/public/{code}", serve: showPublicNotice, public: true},
			{path: "/notices/{id}", serve: showNotice},
			{path: "/notices/{id}/notice.pdf", data: true, serve: func(c *call) error {
				return c.send(c.Notices.Print(c.ctx, c.actor, c.id("id"), ""))
			}},
			{path: "/notices/{id}/settings", serve: editNotice, action: notices.Manage},
			{path: "/notices/{id}/correction", serve: correctNotice, action: notices.Manage},
			{path: "/notices/{id}/objections", serve: listObjections},
			{path: "/notices/{id}/objections/new", serve: raiseObjection},
			{path: "/notices/{id}/objections/{objection_id}", serve: showObjection},
		},
		menu:  []entry{{group: groupAfter, path: "/notices", label: say("Notices", "公示"), shown: allowed(notices.Manage)}},
		terms: map[string]terms{"objection_state": objectionStates},
		home:  noticesHome,
	}
}

// noticesHome shows the notices that are up, but none that a later one corrects.
func noticesHome(c *call) (template.HTML, error) {
	up, err := c.Notices.Notices(c.ctx, c.actor, listing.Query{Limit: perPage}.Where("end_time_lower", digits(int64(scalar.At(c.Now())))))
	if err != nil {
		return "", err
	}
	return c.part("notices-home", slices.DeleteFunc(up.Items, func(n notices.NoticeSummary) bool { return n.CorrectedByID != 0 }))
}

type noticesView struct {
	list[notices.NoticeSummary]
	MayPost bool
}

func listNotices(c *call) (err error) {
	view := noticesView{MayPost: c.may(notices.Manage)}
	view.list, err = exported(c, "notices", fetcher(c, c.Notices.Notices), c.search(c.t("Title", "标题")), awardYearFilter(c))
	if err != nil {
		return err
	}
	p := page{Title: c.t("Notices", "公示"), Lead: c.t("The winners are posted for some days, so that anyone can object.", "获奖名单在此公示，公示期内可以提出异议。")}
	c.offer(&p, notices.PostHonors, c.t("Post the honors", "公示荣誉"), "/notices/new?of=honors")
	c.offer(&p, notices.PostScholarships, c.t("Post the scholarships", "公示奖学金"), "/notices/new?of=scholarships")
	return c.show(p, "notices", view)
}

// noticePage has the tabs of a notice. The office gets more of them.
func noticePage(c *call, n notices.Notice) page {
	p := page{Title: n.Title, Back: c.toNotices(), Tabs: []link{
		{Label: c.t("Winners", "名单"), URL: at("notices", n.ID)},
		{Label: c.t("My objections", "我的异议"), URL: at("notices", n.ID, "objections")},
	}}
	if managesNotice(c, n) {
		p.Tabs[1].Label, p.Tabs[1].Count = c.t("Objections", "异议"), int64(n.OpenObjections)
		p.Tabs = append(p.Tabs, link{Label: c.t("Settings", "设置"), URL: at("notices", n.ID, "settings")})
	}
	return p
}

func managesNotice(c *call, n notices.Notice) bool { return c.Notices.Manages(c.actor, n.NoticeInput) }

type noticeView struct {
	notices.Notice
	Search *control
	// Groups are the entries that match the search, of which there are Found.
	Groups [][]notices.NoticeEntry
	Found  int64
	// Shown is how many of those the Groups hold.
	Shown int64
	Mine  []notices.NoticeEntry
	// MayObject is false behind the public link.
	Office, MayObject bool
}

func viewOfNotice(c *call, n notices.Notice) (noticeView, error) {
	view := noticeView{Notice: n, Search: c.search(c.t("Name, class or award", "姓名、班级或奖项"))}
	err := view.find(queryOf([]*control{view.Search}))
	return view, err
}

// maxShownEntries bounds a page that everyone opens at about the same time.
const maxShownEntries = 3000

func (v *noticeView) find(q listing.Query) error {
	q.Limit = maxShownEntries
	found, err := v.Notice.Search(q)
	v.Groups, v.Found, v.Shown, v.Mine = notices.Groups(found.Items), found.Total, int64(len(found.Items)), ownEntries(v.Notice)
	return err
}

func ownEntries(n notices.Notice) []notices.NoticeEntry {
	return slices.DeleteFunc(slices.Clone(n.Entries), func(e notices.NoticeEntry) bool { return !e.Mine })
}

func showNotice(c *call) error {
	n, err := c.Notices.Notice(c.ctx, c.actor, c.id("id"))
	if err != nil {
		return err
	}
	view, err := viewOfNotice(c, n)
	if err != nil {
		return err
	}
	view.Office, view.MayObject = managesNotice(c, n), n.Up && c.may(notices.Object)
	offerExport(c, "entries", n.Search, view.Search)
	p := noticePage(c, n)
	p.Actions = []link{{Label: c.t("Download the PDF", "下载 PDF"), URL: at("notices", n.ID, "notice.pdf")}}
	if view.MayObject && !view.Office {
		p.Actions = append(p.Actions, link{Label: c.t("Raise an objection", "提出异议"), URL: at("notices", n.ID, "objections", "new")})
	}
	return c.show(p, "notice", view)
}

func showPublicNotice(c *call) error {
	c.forbidIndexing()
	n, err := c.Notices.ByLink(c.ctx, mux.Vars(c.r)["code"])
	if err != nil {
		return err
	}
	view, err := viewOfNotice(c, n)
	if err != nil {
		return err
	}
	return c.show(page{Title: n.Title}, "public-notice", view)
}
