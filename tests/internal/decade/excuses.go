package decade

import "regexp"

// Excuse names the visits that match a pattern, as "READER PATH?QUERY", and says why they may grow.
type Excuse struct {
	Visits *regexp.Regexp
	Why    string
}

func excuse(visits, why string) Excuse { return Excuse{regexp.MustCompile("^(" + visits + ")$"), why} }

// AllYears are not held to twice their first year's cost. No page asks for them.
var AllYears = []Excuse{
	excuse(`reviewer /v1/applications\?(per_page=1|sort=-created_at)`, "totals all that they have ever reviewed; the pages ask by honor"),
	excuse(`office /v1/classes\?per_page=1`, "sums up the screening of all years; the page adds year"),
	excuse(`office /v1/applications\?to_screen=true`, "totals what any year left unscreened; the pages add current"),
}

// Bounded read over twice the documents in later years, but so few that their time is still judged.
var Bounded = []Excuse{
	excuse(`\w+ /(notifications|plans|notices)`, "its first page fills up"),
	excuse(`senior .*`, "has five years of their own, which nobody has in the first"),
	excuse(`\w+ /profile/(mail|storage)`, "one user's own history and counters"),
	excuse(`office /users/graduation`, "four documents for each cohort that has left"),
	excuse(`office /(scholarships/new|scholarships/\{id\}/settings)`, "offers the awards of two years, and the first has only one"),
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
