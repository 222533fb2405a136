package decade

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"laurel/internal/testkit"
)

// unmeasured are the paths that nobody can open in this department.
var unmeasured = regexp.MustCompile(strings.Join([]string{
	// The modules beside the awards are off, and there is no sign-on, registration or donor's session.
	`^/(projects|teams|tasks|work|pictures|organizations|finance|balance|sso|register|help)\b`, `^/donor(/|$)`,
	// It has no such thing, and each of these reads only the one that it names.
	`/(files|templates|fields|user_fields|mail|batches|downloads|rounds|extensions|objections|notifications)/\{\w+\}`, `/(photo|standing|review)$`,
	// These need a choice that the page before makes.
	`^/(users/graduation/cohort|scholarships/actions|scholarships/\{id\}/letters/print)$`,
}, "|"))

func TestNothingDailyReadsOverTwiceAsMuchInTheTenthYear(t *testing.T) {
	testkit.Slow(t)
	t.Parallel()
	size := Size{Students: 40, Classes: 5, Counselors: 2, Reviewers: 2, Honors: 6, Scholarships: 6}
	first, tenth := New(t, size, 1), New(t, size, 10)
	compare := func(name string, early, late Reads) {
		assert.True(t, late.Documents <= 2*early.Documents && late.Bytes <= 2*early.Bytes, "%s reads %+v in the first year, and %+v in the tenth", name, early, late)
	}
	served := map[string]bool{}
	for _, v := range first.Visits() {
		if Why(v, slices.Concat(AllYears, Bounded)) != "" {
			served[v.Path()] = served[v.Path()] || v.Reader != senior
			continue
		}
		var answered bool
		early := first.Count(func() { answered = first.Answers(v) })
		late := tenth.Count(func() { answered = answered && tenth.Answers(v) })
		if served[v.Path()] = served[v.Path()] || answered; answered {
			compare(v.String(), early, late)
		}
	}
	for path, answered := range served {
		assert.True(t, answered || unmeasured.MatchString(path), "%s is refused to every reader, so it is not measured", path)
	}
	late := tenth.Tasks()
	for name, task := range first.Tasks() {
		compare(name, first.Count(task), tenth.Count(late[name]))
	}
}

func TestTheNextReviewAndOneAllocationDoNotReadTheOthers(t *testing.T) {
	testkit.Slow(t)
	t.Parallel()
	reads := func(students int) map[string]Reads {
		d := New(t, Size{Students: students, Classes: 5, Counselors: 1, Reviewers: 2, Honors: 3, Scholarships: 2}, 1)
		tasks := d.Tasks()
		return map[string]Reads{
			"the next review": d.Count(func() { assert.True(t, d.Answers(Visit{reviewer, "/reviews/{id}/next"})) }),
			"a review":        d.Count(tasks[reviewing]),
			"an allocation":   d.Count(tasks[allocating]),
		}
	}
	few, many := reads(30), reads(150)
	for name := range few {
		assert.LessOrEqual(t, many[name].Documents, few[name].Documents+2, name)
	}
}
