package web

import (
	"path"

	"laurel/core/access"
	"laurel/core/notices"
	"laurel/core/years"
)

// pageHelp says which section of the guide is about a page. A page that is not
// listed has the section of the nearest path above it, the home page apart.
var pageHelp = map[string]string{
	"/sign-in":         "start#sign-in",
	"/activate":        "start#sign-in",
	"/forgot-password": "start#password",
	"/profile":         "start#profile",
	"/notifications":   "start#profile",

	"/users/import":               "setup#roster",
	"/users/fields":               "setup#roster",
	"/users/new":                  "setup#staff",
	"/users/{id}/edit":            "setup#staff",
	"/roles":                      "setup#staff",
	"/forms":                      "setup#forms",
	"/honors/new":                 "setup#honors",
	"/honors/{id}/settings":       "setup#honors",
	"/honors/{id}/formula":        "setup#formula",
	"/scholarships":               "setup#scholarships",
	"/users/invitations":          "setup#codes",
	"/scholarships/{id}/settings": "setup#scholarships",

	"/honors":                  "honors#applications",
	"/honors/{id}/extensions":  "honors#applications",
	"/dashboard":               "honors#applications",
	"/screening/classes":       "honors#screening",
	"/honors/{id}/shares":      "honors#committee",
	"/honors/{id}/close-calls": "honors#rounds",
	"/honors/{id}/rounds":      "honors#rounds",
	"/honors/ties":             "honors#decision",
	"/honors/{id}":             "honors#decision",

	"/plans":                          "scholarships#plan",
	"/scholarships/{id}":              "scholarships#by-hand",
	"/scholarships/{id}/letters":      "scholarships#letters",
	"/letterhead":                     "setup#letterhead",
	"/templates":                      "setup#letterhead",
	"/certificates":                   "scholarships#certificates",
	"/honors/{id}/certificates":       "scholarships#certificates",
	"/scholarships/{id}/certificates": "scholarships#certificates",
	"/users/{id}/bank":                "scholarships#accounts",
	"/payments":                       "scholarships#payment",
	"/donors":                         "scholarships#donors",
	"/scholarships/{id}/donor":        "scholarships#donors",
	"/downloads":                      "scholarships#reports",

	"/years/copy":       "next-year#copy",
	"/users/graduation": "next-year#graduation",
	"/users":            "next-year#people",
	"/mail":             "next-year#trouble",
	"/audit":            "next-year#trouble",

	"/screening":               "counselors#screen",
	"/screening/students":      "counselors#my-students",
	"/screening/students/{id}": "counselors#screen",
	"/reviews":                 "reviewers#review",

	"/apply":                           "students#apply",
	"/results":                         "students#results",
	"/results/scholarships/{id}":       "students#award",
	"/profile/bank":                    "students#award",
	"/results/scholarships/{id}/write": "students#write-letter",
	"/notices":                         "students#object",

	"/projects":            "work#projects",
	"/teams":               "work#projects",
	"/tasks":               "work#tasks",
	"/work":                "work#tasks",
	"/organizations":       "work#tasks",
	"/tasks/{id}/pictures": "work#labelling",
	"/work/batches":        "work#labelling",
	"/balance":             "work#balance",
	"/finance":             "work#balance",
}

// officeHelp takes the place of pageHelp on pages that the office shares with everyone.
var officeHelp = map[string]struct {
	action  access.Action
	section string
}{
	"/":                        {years.ReadYears, "setup#year"},
	"/notices":                 {notices.Manage, "scholarships#notice"},
	"/notices/{id}/objections": {notices.Manage, "scholarships#objections"},
}

// actionHelp has the sections of the actions on many honors, which share one page.
var actionHelp = map[years.HonorAction]string{
	years.Assign:  "honors#committee",
	years.Decide:  "honors#decision",
	years.Publish: "honors#publication",
}

// helpAddress returns the section of the guide that is about the present page, or "".
func (c *call) helpAddress() string {
	if section, found := actionHelp[years.HonorAction(c.param("action"))]; found && c.route.path == "/honors/actions" {
		return "/help/" + section
	}
	for pattern := c.route.path; ; {
		if office, shared := officeHelp[pattern]; shared && c.may(office.action) {
			return "/help/" + office.section
		}
		if section, found := pageHelp[pattern]; found {
			return "/help/" + section
		}
		if pattern = path.Dir(pattern); pattern == "/" || pattern == "." {
			return ""
		}
	}
}
