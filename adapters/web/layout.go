package web

import (
	"html/template"
	"net/url"

	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/fault"
)

// page is what stands around a page's own content.
type page struct {
	Title string
	// Lead is a sentence under the title.
	Lead string
	Back link
	// Actions are buttons beside the title; the first is the main one.
	Actions []link
	Tabs    []link
}

type link struct {
	Label, URL string
	Current    bool
	// Count is how many things wait behind a link of the menu.
	Count int64
}

// alert says why a change was refused.
type alert struct {
	Title string
	Lines []alertLine
	// Typed is what was in a form that is gone.
	Typed []string
	// Asks offers a button that sends the form again, confirmed.
	Asks bool
}

type alertLine struct {
	Text string
	// Anchor is the id of the control that the line is about, if any.
	Anchor string
}

type layoutView struct {
	page
	Language      fault.Language
	OtherLanguage string
	Route         string
	Assets        assets
	User          accounts.User
	Menu          menuView
	Exports       []link
	Help          string
	Notice        string
	Alert         *alert
	Content       template.HTML
	// Zone names the department's, which is ZoneMinutes ahead of UTC.
	Zone        string
	ZoneMinutes int
}

// show renders a template inside the layout.
func (c *call) show(p page, name string, view any) error {
	if c.rereading != nil {
		return nil
	}
	if offer := c.wantedExport(); offer != nil {
		return c.sendExport(offer, p.Title)
	}
	if err := c.staleness(); err != nil {
		if c.fromScript() {
			return err
		}
		c.succeeded(err)
		c.alert.Typed = c.typed()
	}
	content, err := c.part(name, view)
	if err != nil {
		return err
	}
	for i := range p.Tabs {
		p.Tabs[i].Current = p.Tabs[i].Current || p.Tabs[i].URL == c.r.URL.Path
	}
	frame := layoutView{
		page: p, Language: c.language, OtherLanguage: c.hereWith("lang", c.t("zh-CN", "en")), Route: c.route.path,
		Assets: c.site.assets, Alert: c.alert, Exports: c.exportLinks(), Help: c.helpAddress(), Content: content,
	}
	_, seconds := c.Now().Zone()
	frame.Zone, frame.ZoneMinutes = c.zoneName(), seconds/60
	if c.actor.ID != 0 {
		if frame.User, err = c.me(); err != nil {
			return err
		}
		frame.Menu = c.menu()
	}
	if notice := c.cookie(noticeCookie); notice != "" {
		frame.Notice, _ = url.QueryUnescape(notice) // a broken notice is no notice
		c.setCookie(noticeCookie, "", expired)
	}
	whole, err := c.part("layout", frame)
	if err != nil {
		return err
	}
	c.write("text/html; charset=utf-8", []byte(whole))
	return nil
}

func (c *call) me() (accounts.User, error) { return c.Accounts.User(c.ctx, c.actor, c.actor.ID) }

// offer adds an action to a page if the actor may take it.
func (c *call) offer(p *page, action access.Action, label, to string) {
	if c.may(action) {
		p.Actions = append(p.Actions, link{Label: label, URL: to})
	}
}
