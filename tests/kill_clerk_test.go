package tests

import (
	"fmt"
	"maps"
	"testing"

	"github.com/stretchr/testify/require"

	"laurel/tests/internal/rig"
)

// yearFacts says how each thing of a year stands, as in "plan 1": "applied, 5 awards, 3100".
type yearFacts map[string]string

// yearStep is a request with what it must do to the facts.
type yearStep struct {
	kind string
	// request is made late, since it needs the ids that earlier steps brought.
	request func() killRequest
	// commits are each wholly stored or not at all. Only an action on many honors has several.
	commits []func(yearFacts)
	// learn, if set, takes ids from the response.
	learn func(*rig.Response)
}

// clerkYear is one year, and how far its clerk has come with it.
type clerkYear struct {
	*yearClerk
	name string
	// ids are by the names that things have in the facts.
	ids   map[string]int64
	facts yearFacts
	// steps are those that are left. The first has only the commits that are left.
	steps []yearStep
}

// yearClerk takes a cohort through one year after another, a request at a time,
// and so knows what the store must hold at any moment.
type yearClerk struct {
	t             *testing.T
	number        int
	cohort        string
	students      []*rig.Client // the best first
	apply, thanks rig.Form
	clock         *rig.Clock

	years []*clerkYear
	// checked is how many years were over at the last restart.
	checked int
	// cutOff says that the next step was under way at the kill.
	cutOff bool
}

const studentsPerClerk = 5

func newYearClerk(t *testing.T, s *rig.Server, number int) *yearClerk {
	c := &yearClerk{t: t, number: number, cohort: fmt.Sprint(2020 + number), apply: s.Form("apply"), thanks: s.Form("thanks"), clock: s.Clock}
	for i := range studentsPerClerk {
		c.students = append(c.students, s.Student(J{
			"group": c.cohort, "gpa": 95 - i, "email": c.address(i), "language": "en",
			"bank_name": "示例银行", "bank_account": fmt.Sprint("6222000", number, i),
		}))
	}
	return c
}

func (c *yearClerk) address(student int) string {
	return fmt.Sprintf("s%d.%s@example.edu", student, c.cohort)
}

// year returns the year that has steps left.
func (c *yearClerk) year() *clerkYear {
	if n := len(c.years); n == 0 || len(c.years[n-1].steps) == 0 {
		y := &clerkYear{yearClerk: c, name: fmt.Sprint(2100 + 100*c.number + n), ids: map[string]int64{}, facts: yearFacts{}}
		y.steps = y.script()
		c.years = append(c.years, y)
	}
	return c.years[len(c.years)-1]
}

// work takes the next step, and reports whether that was acknowledged.
func (c *yearClerk) work(r *killRound) bool {
	y := c.year()
	step := y.steps[0]
	request := step.request()
	request.kind = step.kind
	var response *rig.Response
	if response, c.cutOff = r.send(request); response == nil {
		return false
	}
	if step.learn != nil {
		step.learn(response)
	}
	y.advance(len(step.commits))
	return true
}

// advance notes that so many of the next step's commits are stored.
func (y *clerkYear) advance(commits int) {
	step := &y.steps[0]
	for _, commit := range step.commits[:commits] {
		commit(y.facts)
	}
	if step.commits = step.commits[commits:]; len(step.commits) == 0 {
		y.steps = y.steps[1:]
	}
}

// checkAfterKill requires all that was acknowledged, and beyond that only whole commits of the step that was cut off.
func (c *yearClerk) checkAfterKill(s *rig.Server, counts *killCounts) {
	current, news := c.year(), c.readInboxes(s)
	for _, y := range c.years[c.checked:] {
		found := y.read(s, news)
		if y == current && c.cutOff {
			y.catchUp(found, counts)
		}
		y.requireFacts(found)
	}
	c.checked, c.cutOff = len(c.years)-1, false
}

// catchUp counts those commits of the step that was cut off as made which explain the facts, if any do.
func (y *clerkYear) catchUp(found yearFacts, counts *killCounts) {
	step, possible := y.steps[0], maps.Clone(y.facts)
	for i, commit := range step.commits {
		if commit(possible); !maps.Equal(possible, found) {
			continue
		}
		y.advance(i + 1)
		counts.step(step.kind, func(c *stepCounts) {
			if i+1 == len(step.commits) {
				c.stored++
			} else {
				c.partly++
			}
		})
		return
	}
}

func (y *clerkYear) requireFacts(found yearFacts) {
	next := "none"
	if len(y.steps) > 0 {
		next = y.steps[0].kind
	}
	require.Equal(y.t, y.facts, found, "the year %s, whose next step is %q; cut off: %t", y.name, next, y.cutOff)
}

func (c *yearClerk) checkAllYears(s *rig.Server) {
	news := c.readInboxes(s)
	for _, y := range c.years {
		y.requireFacts(y.read(s, news))
	}
}
