package web

import (
	"html/template"

	"laurel/core/access"
	"laurel/core/fault"
)

// module is all that one part of Laurel adds to the site.
type module struct {
	name   string
	routes []route
	menu   []entry
	// terms names the values of the module's enumerations, for "term" and "badge".
	terms map[string]terms
	// home returns a section of the home page, or nothing.
	home func(c *call) (template.HTML, error)
	// charts returns the module's part of the dashboard for a year.
	charts func(c *call, year string) ([]chart, error)
}

// route is a path with its handler, for GET and POST alike.
type route struct {
	path  string
	serve func(*call) error
	// action, if set, must be allowed before the handler runs. It spares people
	// a form that they could not send; the services check in any case.
	action access.Action
	// public routes need no sign-in.
	public bool
	// data routes answer with a file or with JSON instead of a page.
	data bool
}

// menuGroup is a heading of the menu.
type menuGroup int

const (
	groupMine menuGroup = iota
	groupAwards
	groupWork
	groupOffice
)

var menuHeadings = map[menuGroup]fault.Text{
	groupAwards: say("Awards", "评奖管理"),
	groupWork:   say("Projects and tasks", "项目与任务"),
	groupOffice: say("Department", "院系管理"),
}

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
		for _, action := range actions {
			if c.may(action) {
				return true
			}
		}
		return false
	}
}
