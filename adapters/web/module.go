package web

import (
	"html/template"

	"laurel/core/access"
	"laurel/core/addon"
)

// module is all that one part of Laurel adds to the site.
type module struct {
	name string
	// addon, if set, is what the module is switched off with.
	addon  addon.Set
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
