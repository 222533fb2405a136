package tests

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"laurel/internal/testmail"
	"laurel/tests/internal/rig"
)

var killRounds = flag.Int("kill-rounds", 3, "how often TestAcknowledgedWritesSurviveKill9 kills the server")

const (
	// killsPerSite bounds what a round has to check. It also keeps each student
	// under the day's limit on mail.
	killsPerSite = 20
	// manyKills are enough for each kind of step to be cut off at least once.
	manyKills = 500
	// clerksPerSite work on a year each, beside one writer of each kind of single write.
	clerksPerSite = 3
	// killedSiteURL keeps the links in a mail the same in its copy, though each process has another port.
	killedSiteURL = "https://laurel.example.edu"
)

func requireSound(t *testing.T, site *rig.Site) {
	t.Helper()
	outcome := site.Run("", "check")
	require.Equal(t, 0, outcome.Status, outcome.Stdout+outcome.Stderr)
}

func TestAcknowledgedWritesSurviveKill9(t *testing.T) {
	t.Parallel()
	counts := &killCounts{steps: map[string]*stepCounts{}}
	t.Cleanup(func() { // once all sites are done
		t.Log(counts)
		if *killRounds >= manyKills && !t.Failed() {
			counts.assertNoKindWasMissed(t)
		}
	})
	for first := 0; first < *killRounds; first += killsPerSite {
		t.Run(fmt.Sprint("from round ", first+1), func(t *testing.T) {
			t.Parallel()
			site := newKilledSite(t, counts)
			for range min(killsPerSite, *killRounds-first) {
				site.workAndKill()
				site.restartAndCheck()
			}
			site.checkAll()
		})
	}
}

// killedSite is one data dir with its clients, and a mail server that outlives the kills.
type killedSite struct {
	t      *testing.T
	counts *killCounts
	post   *testmail.Server
	server *rig.Server
	writes *singleWrites
	clerks []*yearClerk
	kills  int
}

func newKilledSite(t *testing.T, counts *killCounts) *killedSite {
	post := testmail.New(t).Start()
	site := rig.NewSite(t, slices.Concat(post.Env(), []string{
		"LAUREL_RATE_LIMIT=0", "LAUREL_MAIL_RATE=6000", "LAUREL_LOG_LEVEL=warn", "LAUREL_PUBLIC_URL=" + killedSiteURL,
	})...)
	s := site.Start()
	k := &killedSite{t: t, counts: counts, post: post, writes: newSingleWrites(s)}
	for i := range clerksPerSite {
		k.clerks = append(k.clerks, newYearClerk(t, s, i))
	}
	// Each clerk begins in another part of the year, so that a few rounds meet most steps.
	calm := &killRound{t: t, server: s, counts: &killCounts{steps: map[string]*stepCounts{}}}
	for i, c := range k.clerks {
		part := len(c.year().steps) / clerksPerSite
		for range i*part + rand.N(part) {
			require.True(t, c.work(calm))
		}
	}
	s.Stop()
	k.server = site.Spawn()
	return k
}

// workAndKill waits for progress and not for the clock, so the kill lands amid work on a busy machine too.
func (k *killedSite) workAndKill() {
	round := &killRound{t: k.t, server: k.server, counts: k.counts}
	var clients sync.WaitGroup
	for _, write := range k.writes.kinds() {
		clients.Go(func() {
			for write(round, fmt.Sprint("<", rand.Int64(), ">")) {
				round.writes.Add(1)
			}
		})
	}
	for _, c := range k.clerks {
		clients.Go(func() {
			for c.work(round) {
				round.yearSteps.Add(1)
			}
		})
	}
	steps := 3 + rand.Int64N(12)
	assert.Eventually(k.t, func() bool {
		return k.t.Failed() || (round.yearSteps.Load() >= steps && round.writes.Load() >= 4)
	}, 5*time.Minute, time.Millisecond)
	time.Sleep(rand.N(10 * time.Millisecond)) // or some client would always be at the start of a step
	round.kill()
	clients.Wait()
	k.kills++
	k.requireNoFailure()
}

func (k *killedSite) restartAndCheck() {
	// After a minute the dead process's lease on the outbox has run out, and the mail
	// of bulk actions is due. A restart at once meets both still waiting.
	if rand.N(4) > 0 {
		k.server.Clock.Advance(time.Minute)
	}
	k.server = k.server.Spawn()
	k.writes.checkNew(k.server)
	for _, c := range k.clerks {
		c.checkAfterKill(k.server, k.counts)
	}
	requireSound(k.t, k.server.Site)
}

// checkAll looks once more at what earlier rounds left, and waits for the mail.
func (k *killedSite) checkAll() {
	k.server.Stop()
	k.kills++ // it may be sending
	k.requireNoFailure()
	k.server.Clock.Advance(time.Minute)
	k.server = k.server.Spawn()
	k.writes.checkAudit(k.t, k.server)
	for _, c := range k.clerks {
		c.checkAllYears(k.server)
	}
	k.checkMail()
	requireSound(k.t, k.server.Site)
}

func (k *killedSite) requireNoFailure() {
	require.NotContains(k.t, k.server.Log.String(), `"level":"ERROR"`)
	if k.t.Failed() {
		k.t.FailNow()
	}
}
