package tests

import (
	"math/rand/v2"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"laurel/internal/testkit"
	"laurel/tests/internal/rig"
)

// randomMoves plays random moves, most of which may well be refused, and counts by
// itself what came in from outside.
type randomMoves struct {
	*rig.Server
	people  []*rig.Client
	project string
	tasks   []string
	posters map[string]*rig.Client
}

// move returns a request, and what it brings into the books if it succeeds.
func (e *randomMoves) move(random *rand.Rand) (request func() *rig.Response, inflow int64) {
	someone, amount := e.people[random.IntN(len(e.people))], 1+random.Int64N(300)
	task := e.tasks[len(e.tasks)-1-random.IntN(min(3, len(e.tasks)))]
	as := func(c *rig.Client, method, target string, body any) func() *rig.Response {
		return func() *rig.Response { return c.Do(method, target, body) }
	}
	switch n := random.IntN(24); {
	case n < 1:
		return as(e.Admin, "POST", "/deposits", J{"user_id": someone.ID, "amount": amount}), amount
	case n < 2:
		return as(e.Admin, "POST", "/payouts", J{"user_id": someone.ID, "amount": amount}), -amount
	case n < 4:
		amount -= 200
		return as(e.Admin, "POST", e.project+"/funding", J{"amount": amount, "purpose": "random"}), amount
	case n < 9:
		return as(someone, "POST", task+"/participants", nil), 0
	case n < 14:
		return as(someone, "PUT", task+"/steps/1", nil), 0
	case n < 20:
		return as(e.Admin, "PUT", task+path("finishers", someone.ID), J{"accepted": n%3 > 0}), 0
	case n < 21:
		return as(someone, "DELETE", task+"/participants/me", nil), 0
	case n < 23:
		return as(e.posters[task], "PUT", task, J{"status": []string{"pending", "ongoing"}[n%2], "reward_for_one_participant": amount / 3}), 0
	default:
		return as(e.posters[task], "DELETE", task, nil), 0
	}
}

func (e *randomMoves) post(random *rand.Rand) {
	poster, now := e.people[random.IntN(len(e.people))], e.Clock.Now()
	task := path("tasks", newTask(poster, J{
		"participant_number_limit": 1 + random.IntN(3), "reward_for_one_participant": random.IntN(100),
		"receive_end_time": now.Add(3 * time.Hour).Unix(), "finish_deadline_time": now.Add(5 * time.Hour).Unix(),
	}))
	e.tasks, e.posters[task] = append(e.tasks, task), poster
}

func TestRandomHistoriesNeitherMakeNorLoseACent(t *testing.T) {
	testkit.Slow(t)
	s := start(t)
	random := rand.New(rand.NewPCG(8, 9))
	e := &randomMoves{Server: s, project: path("projects", newProject(s, s.Admin.ID, 500)), posters: map[string]*rig.Client{}}
	inside := int64(500)
	for range 4 {
		e.people, inside = append(e.people, funded(s, 5000)), inside+5000
	}
	for round := range 40 {
		if round%4 == 0 {
			e.post(random)
		}
		requests, inflows := make([]func() *rig.Response, 6), make([]int64, 6)
		for i := range requests {
			requests[i], inflows[i] = e.move(random)
		}
		statuses := rig.Together(len(requests), func(i int) *rig.Response {
			response := requests[i]()
			if response.Status != 201 {
				inflows[i] = 0
			}
			return response
		})
		require.Zero(t, statuses[500]+statuses[503])
		for _, inflow := range inflows {
			inside += inflow
		}
		s.Clock.Advance(time.Duration(random.IntN(50)) * time.Minute)
	}

	// Once every deadline is over and all that waits is judged, no escrow is left.
	s.Clock.Advance(6 * time.Hour)
	waiting := s.Admin.Get("/approvals?per_page=200")
	for i, task := range waiting.Ints("", "task_id") {
		s.Admin.Put(path("tasks", task, "finishers", waiting.Ints("", "user_id")[i]), accepted).Is(200)
	}
	require.Eventually(t, func() bool {
		held := s.Admin.Get(e.project).Int("balance")
		for _, person := range e.people {
			held += balanceOf(person)
		}
		return held == inside
	}, time.Minute, 100*time.Millisecond)

	rewards := 0
	for _, person := range e.people {
		paid := person.Get("/users/me/work?state=finished&reward_lower=1&per_page=200").Ints("", "reward")
		require.ElementsMatch(t, paid, person.Get("/users/me/statement?kind=reward&per_page=200").Ints("", "amount"))
		rewards += len(paid)
	}
	require.GreaterOrEqual(t, rewards, 3, "the history should be an eventful one")
	s.Stop()
	requireSound(t, s.Site)
}
