package web

import (
	"slices"
	"strings"

	"laurel/core/access"
	"laurel/core/fault"
)

// menuGroup is a part of the menu, in the order shown.
type menuGroup int

const (
	// groupMine stands at the top, with no heading.
	groupMine menuGroup = iota
	groupAwards
	groupAfter
	groupDesigns
	groupOffice
	groupWork
	// groupFoot stands beside the language and signing out, and has room for one short entry.
	groupFoot
)

var menuHeadings = map[menuGroup]fault.Text{
	groupAwards:  say("Awards", "评奖管理"),
	groupAfter:   say("After the decision", "公示与发放"),
	groupDesigns: say("Forms and printing", "表单与打印"),
	groupOffice:  say("Department", "院系管理"),
	groupWork:    say("Projects and tasks", "项目与任务"),
}

// maxMenuRows is how many links and headings fit a screen of 1366×768. A longer menu folds.
const maxMenuRows = 16

// entry is a link in the menu. It is marked on every page under its path.
type entry struct {
	group menuGroup
	path  string
	label fault.Text
	// shown is nil for an entry that everyone sees.
	shown func(*call) bool
	// count, if set, gives the number of things that wait behind the entry.
	count func(*call) int64
}

// allowed shows an entry to those who may take any of the actions.
func allowed(actions ...access.Action) func(*call) bool {
	return func(c *call) bool {
		return slices.ContainsFunc(actions, func(action access.Action) bool { return c.may(action) })
	}
}

type menuView struct {
	Groups []groupView
	Foot   []link
	// Folded menus show the links of one heading at a time.
	Folded bool
}

type groupView struct {
	Heading string
	Links   []link
	Open    bool
}

// Waiting sums the counts, for where the links are folded away.
func (g groupView) Waiting() (total int64) {
	for _, item := range g.Links {
		total += item.Count
	}
	return total
}

// Waiting sums all counts, for a phone, where the whole menu is folded away.
func (m menuView) Waiting() (total int64) {
	for _, group := range m.Groups {
		total += group.Waiting()
	}
	return total
}

func (c *call) menu() menuView {
	links := c.menuLinks()
	menu, rows := menuView{Foot: links[groupFoot]}, 0
	for group := range groupFoot {
		if len(links[group]) > 0 {
			menu.Groups = append(menu.Groups, groupView{Heading: c.in(menuHeadings[group]), Links: links[group]})
			rows += len(links[group]) + 1
		}
	}
	if menu.Folded = rows-1 > maxMenuRows; menu.Folded { // the top has no heading
		headed := menu.Groups[1:]
		current := slices.IndexFunc(headed, func(g groupView) bool {
			return slices.ContainsFunc(g.Links, func(item link) bool { return item.Current })
		})
		headed[max(0, current)].Open = true
	}
	return menu
}

func (c *call) menuLinks() map[menuGroup][]link {
	links := map[menuGroup][]link{}
	for _, m := range c.site.modules {
		for _, e := range m.menu {
			if e.shown != nil && !e.shown(c) {
				continue
			}
			item := link{Label: c.in(e.label), URL: e.path, Current: c.r.URL.Path == e.path || strings.HasPrefix(c.r.URL.Path, e.path+"/")}
			if e.count != nil {
				item.Count = e.count(c)
			}
			links[e.group] = append(links[e.group], item)
		}
	}
	return links
}
