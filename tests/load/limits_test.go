package load

import (
	"cmp"
	"fmt"
	"maps"
	"os/exec"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// memoryCap is what the server may allocate; past it, it dies and the benchmark fails.
const memoryCap = 1 << 30

// BenchmarkLimits goes through docs/limits.md. It sends the most that each limit
// allows, and then too much, each to a fresh server whose memory is capped.
func BenchmarkLimits(b *testing.B) {
	program := build(b, "../../cmd/laurel")
	for _, part := range []struct {
		name string
		try  func(*trials)
	}{
		{"requests", tryRequests}, {"accounts", tryAccounts}, {"forms", tryForms}, {"files", tryFiles}, {"pages", tryPages},
		{"honors", tryHonors}, {"spreadsheets", trySpreadsheets}, {"templates", tryTemplates}, {"letters", tryLetters},
		{"projects", tryProjects}, {"tasks", tryTasks}, {"pictures", tryPictures}, {"labels", tryLabels}, {"largest task", tryLargestTask},
		{"roster formats", tryRosterFormats}, {"roster sizes", tryRosterSizes}, {"people", tryPeople}, {"strangers", tryStrangers}, {"heic", tryHEIC},
		{"applying", tryApplying}, {"committee", tryCommittee}, {"portraits", tryPortraits}, {"plans", tryPlans}, {"winners", tryWinners}, {"notices", tryNotices},
		{"application sheets", tryApplicationSheets}, {"certificates", tryCertificates}, {"donors", tryDonors}, {"letterhead", tryLetterhead}, {"years", tryYears},
	} {
		b.Run(part.name, func(b *testing.B) {
			t := &trials{B: b, laurel: newLaurel(b, program), renderer: "builtin"}
			defer func() {
				if b.Failed() {
					b.Log("the last trial begun:", t.current)
				}
			}()
			t.restart()
			fmt.Println()
			part.try(t)
		})
	}
}

// trials is one data folder, and the server that runs on it now.
type trials struct {
	*testing.B
	*laurel
	*server
	renderer string
	flags    []string
	// current names the trial that is under way.
	current string
}

func (t *trials) restart() {
	if t.server != nil {
		t.stop()
	}
	t.server = t.serve(t.renderer, t.flags...)
	require.NoError(t, exec.CommandContext(t.Context(), "prlimit", fmt.Sprint("--pid=", t.pid), fmt.Sprint("--data=", memoryCap)).Run())
}

// measure gives work a fresh server, and prints a row with the outcome that it returns.
func (t *trials) measure(what string, work func() string) {
	t.restart()
	t.current = what
	began, busy := time.Now(), t.cpu()
	outcome := work()
	printRow(what, outcome, time.Since(began), t.peakMiB())
	fmt.Printf(" %7.2f s busy\n", (t.cpu() - busy).Seconds())
}

func printRow(what, outcome string, took time.Duration, peakMiB float64) {
	fmt.Printf("%-72s %-24s %7.2f s %5.0f MiB", what, outcome, took.Seconds(), peakMiB)
}

// many sends count requests over so many connections, and returns the statuses that came.
func (t *trials) many(what string, connections, count int, next func(n int) request) map[int]int {
	var mu sync.Mutex
	var wrong error
	statuses := map[int]int{}
	t.measure(what, func() string {
		share(t, t.address, connections, count, func(c *connection, n int) error {
			_, err := c.do(next(n))
			mu.Lock()
			defer mu.Unlock()
			statuses[c.status]++
			wrong = cmp.Or(wrong, err)
			return nil
		})
		assert.NoError(t, wrong, what) //nolint:testifylint // the later trials still run
		var counts []string
		for _, status := range slices.Sorted(maps.Keys(statuses)) {
			counts = append(counts, fmt.Sprint(statuses[status], " × ", status))
		}
		return strings.Join(counts, ", ")
	})
	return statuses
}

// try sends a request several times at once.
func (t *trials) try(what string, atOnce int, r request) {
	t.many(what, atOnce, atOnce, func(int) request { return r })
}

// once sends a request several times at once, and requires that just one of them is not refused.
func (t *trials) once(what string, atOnce int, r request) {
	require.Equal(t, 1, t.many(what, atOnce, atOnce, func(int) request { return r })[r.status])
}

// bound tries a request at its limit, and then with one more: that must get a 400 that names the limit.
func (t *trials) bound(what string, limit int, with func(n int) request) {
	t.try(fmt.Sprint(limit, " ", what), 4, with(limit))
	t.try(fmt.Sprint(limit+1, " ", what), 4, with(limit+1).expecting(400, fmt.Sprint(limit)))
}

// fill makes as many of something as are allowed, and requires that one more is refused.
func (t *trials) fill(what string, limit int, next func(n int) request) {
	t.many(fmt.Sprint(limit, " ", what), 4, limit, next)
	t.try(fmt.Sprint(limit+1, " ", what), 1, next(limit).expecting(409, ""))
}

// create posts as the admin, and returns the new resource's id.
func (t *trials) create(path, format string, args ...any) string {
	return t.call(post(path, t.admin, format, args...)).ID.String()
}

// send makes a request whose answer has no body.
func (t *trials) send(r request) {
	share(t, t.address, 1, 1, func(c *connection, _ int) error {
		_, err := c.do(r)
		return err
	})
}

// ids returns those of the first so many rows of a list, whose path has a query.
func (t *trials) ids(list string, count int) (ids []string) {
	for page := 1; len(ids) < count; page++ {
		rows := t.list(get(fmt.Sprint(list, "&per_page=200&page=", page), t.admin))
		require.NotEmpty(t, rows, list)
		for _, row := range rows {
			ids = append(ids, row.ID.String())
		}
	}
	return ids[:count]
}

// signedIn enrols students, and returns their tokens.
func (t *trials) signedIn(count int) []string {
	t.enrol(t.server, count, fmt.Sprintf(`,"password":%q`, password))
	tokens := make([]string, count)
	for n := range tokens {
		tokens[n] = t.call(signIn(n)).Token
	}
	return tokens
}

// series joins count copies of a text with commas, each with its number in place of #.
func series(count int, text string) string {
	items := make([]string, count)
	for n := range items {
		items[n] = strings.ReplaceAll(text, "#", fmt.Sprint(n))
	}
	return strings.Join(items, ",")
}

// han is so many Chinese characters, which take three bytes each.
func han(count int) string { return strings.Repeat("谢", count) }

func letters(count int) string { return strings.Repeat("a", count) }
