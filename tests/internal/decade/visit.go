package decade

import (
	"encoding/json"
	"fmt"
	"maps"
	"net/http"
	"net/http/httptest"
	"regexp"
	"slices"
	"strings"

	"github.com/stretchr/testify/require"

	"laurel/adapters/web"
	"laurel/core/honors"
	"laurel/core/scholarships"
)

// The readers. The student is in their first year, and the senior in their fifth.
const (
	office    = "office"
	student   = "student"
	senior    = "senior"
	reviewer  = "reviewer"
	counselor = "counselor"
)

// Visit is one reader's request for a page, or for a read of the API.
type Visit struct{ Reader, Pattern string }

// Path is the pattern without its query.
func (v Visit) Path() string {
	path, _, _ := strings.Cut(v.Pattern, "?")
	return path
}

func (v Visit) String() string { return v.Reader + " " + v.Pattern }

// searches are what the pages' own filters and scripts ask for.
var searches = []string{
	"/users?q=000001", "/users/suggestions?q=000001", "/screening?screening_state=all", "/screening?screening_state=returned",
	"/v1/applications?to_screen=true", "/v1/applications?to_screen=true&current=true",
	"/v1/applications?year={year}&sort=student_id", "/v1/applications?sort=-created_at",
	"/v1/applications?current=true", "/v1/honors?current=true", "/v1/honors?eligible=true", "/v1/users?left=false",
	"/v1/reviews?current=true", "/payments/preview?year={year}", "/downloads/report?year={year}",
	"/reminders?kind=letters&year={year}", "/reminders?kind=reviews&year={year}", "/reminders?kind=screening&year={year}",
	"/honors/actions?action=decide&year={year}&ids={honor_id}",
}

// Visits returns every page and every GET of the API for each reader, so that a new
// one is measured without being named. What is printed is left out.
func (d *Department) Visits() (visits []Visit) {
	type parameter struct{ Name string }
	var document struct {
		Paths map[string]struct {
			Get *struct{ Parameters []parameter }
		}
	}
	require.NoError(d.t, json.Unmarshal(d.get(office, "/v1/openapi.json").Body.Bytes(), &document))
	patterns := slices.Concat(web.Paths(), searches)
	for _, pattern := range slices.Sorted(maps.Keys(document.Paths)) {
		read := document.Paths[pattern].Get
		if read == nil || !strings.HasPrefix(pattern, "/v1/") || pattern == "/v1/openapi.json" {
			continue
		}
		takes := func(name string) bool { return slices.Contains(read.Parameters, parameter{name}) }
		ofYear := pattern + "?year={year}"
		if takes("per_page") { // a longer page would be fuller in later years
			pattern, ofYear = pattern+"?per_page=1", ofYear+"&per_page=1"
		}
		if patterns = append(patterns, pattern); takes("year") && strings.Count(ofYear, "{year}") == 1 {
			patterns = append(patterns, ofYear)
		}
	}
	for _, pattern := range slices.DeleteFunc(patterns, printedOrSecret.MatchString) {
		for _, reader := range []string{office, student, senior, reviewer, counselor} {
			visits = append(visits, Visit{Reader: reader, Pattern: pattern})
		}
	}
	return visits
}

var printedOrSecret = regexp.MustCompile(`\.pdf|\.zip|\{code\}`)

// Answers makes a visit, and reports whether it was served rather than refused.
func (d *Department) Answers(v Visit) bool {
	answer := d.get(v.Reader, d.address(v))
	require.Less(d.t, answer.Code, http.StatusInternalServerError, "%s: %s", v, answer.Body)
	return answer.Code < http.StatusBadRequest
}

func (d *Department) get(reader, address string) *httptest.ResponseRecorder {
	request, answer := httptest.NewRequestWithContext(d.t.Context(), http.MethodGet, address, nil), httptest.NewRecorder()
	if strings.HasPrefix(address, "/v1/") {
		request.Header.Set("Authorization", "Bearer "+d.tokens[reader])
	} else {
		request.Header.Set("Cookie", "laurel_session="+d.tokens[reader])
	}
	d.handler.ServeHTTP(answer, request)
	return answer
}

var variable = regexp.MustCompile(`[\w-]*[/=]\{\w+\}`)

// address fills a pattern with things of the present year. Any other id is 1.
func (d *Department) address(v Visit) string {
	y, pattern := d.present, v.Pattern
	honorID, whose := y.reviewed.HonorID, y.junior
	if v.Reader == senior {
		whose = y.senior
	}
	if strings.Contains(pattern, "results/") || strings.Contains(pattern, "/users/") {
		honorID = whose.HonorID
	}
	// A variable goes by its name or, if that is just "id", by the word before it.
	values := map[string]any{
		"year": y.name, "link_id": y.linkIDs[whose.fundID], "fill_id": whose.FillID, "user_id": whose.UserID, "users": whose.UserID, "students": y.toScreen.UserID, "reviewer_id": y.reviewer.ID,
		"honor_id": honorID, "honors": honorID, "reviews": honorID, "apply": y.toScreen.HonorID, "apply_id": y.reviewed.ID,
		"scholar_id": whose.fundID, "scholarships": whose.fundID, "form_id": d.form.ID, "forms": d.form.ID,
		"plan_id": y.planID, "plans": y.planID, "notice_id": y.noticeID, "notices": y.noticeID, "run_id": y.runID, "runs": y.runID,
	}
	return variable.ReplaceAllStringFunc(pattern, func(match string) string {
		before, name, _ := strings.Cut(strings.TrimSuffix(match, "}"), "{")
		if name == "id" {
			name = strings.TrimSuffix(before, "/")
		}
		if value, known := values[name]; known {
			return fmt.Sprint(before, value)
		}
		return before + "1"
	})
}

// The names of the tasks.
const (
	watching   = "the watches of every minute"
	reviewing  = "giving a review"
	allocating = "one allocation, and taking it back"
)

// Tasks returns, by name, the daily work that is no GET. Each can be done again and again.
func (d *Department) Tasks() map[string]func() {
	ctx, y, score := d.t.Context(), d.present, 0
	fundID := y.fundIDs[0]
	must(d.Scholarships.UpdateScholarship(ctx, d.office, fundID, func(in *scholarships.ScholarshipInput) { in.Budget = new(*in.Budget + in.Amount) }))(d.t)
	return map[string]func(){
		watching: func() { require.NoError(d.t, d.Notifications.Watch(ctx)) },
		reviewing: func() {
			score = 1 - score
			must(d.Honors.Review(ctx, y.reviewer, y.reviewed.ID, honors.ReviewInput{Scores: map[string]float64{"overall": float64(score)}}))(d.t)
		},
		allocating: func() {
			must(d.Scholarships.Allocate(ctx, d.office, d.students[0].ID, scholarships.Allocation{ScholarshipID: fundID}))(d.t)
			require.NoError(d.t, d.Scholarships.Revoke(ctx, d.office, d.students[0].ID, fundID))
		},
	}
}
