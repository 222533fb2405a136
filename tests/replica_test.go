package tests

import (
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"laurel/tests/internal/rig"
)

func TestNoApplicationOutlivesItsHonorOnTwoInstances(t *testing.T) {
	t.Parallel()
	rig.FirstRunOnly(t)
	site, replica := replicaSite(t)
	s, other := site.Start(), site.Start()
	form, students := s.Form("apply"), make([]*rig.Client, 12)
	for i := range students {
		students[i] = s.Student().At([]*rig.Server{s, other}[i%2])
	}
	replica.SetCommitTime(time.Millisecond)
	for range 5 {
		honor, deletion := s.Honor(form), 0
		statuses := rig.Together(len(students)+1, func(i int) *rig.Response {
			if i < len(students) {
				return students[i].Apply(honor, form, "申请理由")
			}
			response := s.Admin.Delete(path("honors", honor))
			deletion = response.Status
			return response
		})
		if deletion == 204 {
			require.Zero(t, statuses[201])
		} else {
			require.Equal(t, map[int]int{201: len(students), 409: 1}, statuses)
		}
	}
	require.Contains(t, site.Run("", "check").Stdout, "No problems found.")
}

func TestWhatUsersAndOperatorsHearFromAReplicaSetInTrouble(t *testing.T) {
	t.Parallel()
	rig.FirstRunOnly(t)
	site, replica := replicaSite(t)
	s := site.Start()
	s.Anonymous.Get("//readyz").Is(200)

	replica.Answer("commitTransaction", `{"ok":0,"code":388,"errmsg":"transaction is too large"}`)
	s.Admin.Post("/users", s.NewUser()).Is(503).Says("it was not saved", "smaller parts")
	require.Eventually(t, func() bool { return strings.Contains(s.Log.String(), "wiredTigerCacheSizeGB") }, time.Minute, time.Millisecond)

	replica.Answer("commitTransaction", `{"writeConcernError":{"code":50,"errmsg":"operation exceeded time limit"}}`)
	_, resume := replica.Pause("update") // the probe that would find the majority back
	once, user := s.Admin.With("Idempotency-Key", "one"), s.NewUser()
	once.Post("/users", user).Is(503).Says("may or may not have been saved")
	s.Anonymous.Get("//readyz").Is(503).Says("the store")
	s.Admin.Get("/users/me").Is(200)

	resume()
	require.Eventually(t, func() bool { return s.Anonymous.Get("//readyz").Status == 200 }, time.Minute, time.Millisecond)
	once.Post("/users", user).Is(201)
}
