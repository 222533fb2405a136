package web

import (
	"io/fs"
	"net/http"
	"slices"
	"strings"

	"github.com/gorilla/mux"

	"laurel/core/addon"
	"laurel/guide"
)

func helpPages() module {
	return module{
		name: "help",
		routes: []route{
			{path: "/help", serve: listChapters, public: true},
			{path: "/help/{chapter}", serve: showChapter, public: true},
			{path: "/help/{language}/images/{name}", serve: sendGuidePicture, public: true, data: true},
		},
		menu: []entry{{group: groupFoot, path: "/help", label: say("Help", "帮助")}},
	}
}

// addonSections are left out of the guide while their module is off.
var addonSections = map[string]addon.Set{"projects": addon.Projects, "tasks": addon.Tasks, "balance": addon.Tasks, "labelling": addon.Labelling}

// shownChapters returns the guide in the reader's language, as far as it is about this Laurel.
func shownChapters(c *call) ([]chapter, error) {
	all, err := guides[c.language]()
	var shown []chapter
	for _, one := range all {
		one.Sections = slices.DeleteFunc(slices.Clone(one.Sections), func(s chapterSection) bool { return c.IsOff(addonSections[s.ID]) })
		if len(one.Sections) > 0 {
			shown = append(shown, one)
		}
	}
	return shown, err
}

func listChapters(c *call) error {
	chapters, err := shownChapters(c)
	if err != nil {
		return err
	}
	p := page{Title: c.t("Help", "帮助"), Lead: c.t("Find your part, and what you want to do.", "按您的身份和要办的事查找。")}
	if c.actor.ID == 0 {
		p.Back = c.toSignIn()
	}
	return c.show(p, "help", chapters)
}

type chapterView struct {
	chapter
	Next *chapter
}

func showChapter(c *call) error {
	chapters, err := shownChapters(c)
	if err != nil {
		return err
	}
	i := slices.IndexFunc(chapters, func(one chapter) bool { return one.Name == mux.Vars(c.r)["chapter"] })
	if i < 0 {
		return noSuchPage()
	}
	view := chapterView{chapter: chapters[i]}
	if i+1 < len(chapters) {
		view.Next = &chapters[i+1]
	}
	return c.show(page{Title: view.Title, Lead: view.Lead, Back: link{Label: c.t("Help", "帮助"), URL: "/help"}}, "help-chapter", view)
}

func sendGuidePicture(c *call) error {
	if content, err := fs.ReadFile(guide.Files, strings.TrimPrefix(c.r.URL.Path, "/help/")); err == nil {
		assetOf(content).serve(c.w, c.r)
	} else {
		http.NotFound(c.w, c.r)
	}
	return nil
}
