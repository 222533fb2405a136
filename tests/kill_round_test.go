package tests

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"text/tabwriter"

	"github.com/stretchr/testify/assert"

	"laurel/tests/internal/rig"
)

// killRound is the life of one process, as its clients see it.
type killRound struct {
	t      *testing.T
	server *rig.Server
	counts *killCounts

	writes, yearSteps atomic.Int64
	killed            atomic.Bool
}

func (r *killRound) kill() {
	r.killed.Store(true)
	r.server.Stop()
	r.counts.add(func() { r.counts.rounds++ })
}

// killRequest is a request, and the kind of step that it is counted as.
type killRequest struct {
	kind           string
	by             *rig.Client // the admin if nil
	method, target string
	body           any
}

// send returns no response once the server is dead, and then says whether the request was under way.
func (r *killRound) send(request killRequest) (response *rig.Response, cutOff bool) {
	if r.killed.Load() {
		return nil, false
	}
	client := r.server.Admin
	if request.by != nil {
		client = request.by.At(r.server)
	}
	response, err := client.Try(request.method, request.target, request.body)
	if err != nil {
		assert.True(r.t, r.killed.Load(), "%s %s failed before the kill: %v", request.method, request.target, err)
		r.counts.step(request.kind, func(c *stepCounts) { c.cutOff++ })
		return nil, true
	}
	if !assert.Less(r.t, response.Status, 300, "%s %s: %s", request.method, request.target, response.Body) {
		return nil, false
	}
	r.counts.step(request.kind, func(c *stepCounts) { c.acknowledged++ })
	return response, false
}

// killCounts is what all rounds together have put to the test.
type killCounts struct {
	mu     sync.Mutex
	rounds int
	steps  map[string]*stepCounts
	// mailsCutOff were being sent at a kill, and mailCopies had reached the mail server by then.
	mails, mailsCutOff, mailCopies int
}

type stepCounts struct {
	acknowledged, cutOff int
	// Of the steps of a year that were cut off, some are found stored, and some
	// actions on many honors are stored for only the first.
	stored, partly int
}

func (c *killCounts) add(change func()) {
	c.mu.Lock()
	defer c.mu.Unlock()
	change()
}

func (c *killCounts) step(kind string, change func(*stepCounts)) {
	c.add(func() {
		if c.steps[kind] == nil {
			c.steps[kind] = new(stepCounts)
		}
		change(c.steps[kind])
	})
}

func (c *killCounts) assertNoKindWasMissed(t *testing.T) {
	for _, step := range new(clerkYear).script() {
		assert.Contains(t, c.steps, step.kind)
	}
	for kind, count := range c.steps {
		assert.Positive(t, count.acknowledged, "never acknowledged: %s", kind)
		assert.Positive(t, count.cutOff, "never cut off: %s", kind)
	}
	assert.Positive(t, c.mailsCutOff, "no kill came while a mail was being sent")
}

func (c *killCounts) String() string {
	var text strings.Builder
	var all stepCounts
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	fmt.Fprintf(table, "%d rounds; the last two columns count only the steps of a year\nstep\tacknowledged\tcut off\tfound stored\tfor some honors\n", c.rounds)
	for _, kind := range slices.Sorted(maps.Keys(c.steps)) {
		n := c.steps[kind]
		fmt.Fprintf(table, "%s\t%d\t%d\t%d\t%d\n", kind, n.acknowledged, n.cutOff, n.stored, n.partly)
		all = stepCounts{all.acknowledged + n.acknowledged, all.cutOff + n.cutOff, all.stored + n.stored, all.partly + n.partly}
	}
	fmt.Fprintf(table, "all\t%d\t%d\t%d\t%d\n", all.acknowledged, all.cutOff, all.stored, all.partly)
	fmt.Fprintf(table, "%d mails arrived; %d attempts were cut off, and %d copies came of that", c.mails, c.mailsCutOff, c.mailCopies)
	_ = table.Flush() // a Builder does not fail
	return text.String()
}
