package decade

import "regexp"

// Excuse names the visits that match a pattern, as "READER PATH?QUERY", and says why they may grow.
type Excuse struct {
	Visits *regexp.Regexp
	Why    string
}

func excuse(visits, why string) Excuse { return Excuse{regexp.MustCompile("^(" + visits + ")$"), why} }

// AllYears are not held to twice their first year's cost.
var AllYears = []Excuse{
	excuse(`reviewer /v1/applications\?(per_page=1|sort=-created_at|to_screen=true)|reviewer /v1/reviews\?per_page=1|office /v1/classes\?per_page=1`,
		"asks for a sum over all years; the pages add year or current"),
	excuse(`office /users/graduation`, "counts every cohort that has left, once a year"),
	excuse(`office /(scholarships/new|scholarships/\{id\}/settings)`, "offers the awards of two years, and the first has only one"),
}

// Bounded read more in later years, but only up to a bound.
var Bounded = []Excuse{
	excuse(`\w+ /(notifications|plans|notices)`, "its first page fills up"),
	excuse(`senior .*`, "has five years of their own, which nobody has in the first"),
	excuse(`\w+ /profile/(mail|storage)`, "one user's own history and counters"),
}

// Why returns the reason of the first excuse for a visit, or "".
func Why(v Visit, excuses []Excuse) string {
	for _, e := range excuses {
		if e.Visits.MatchString(v.String()) {
			return e.Why
		}
	}
	return ""
}
