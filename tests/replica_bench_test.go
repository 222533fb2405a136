package tests

import (
	"fmt"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"laurel/internal/quickhash"
	"laurel/internal/testmongo"
	"laurel/tests/internal/rig"
)

// replicaSite is an empty site on the scripted replica set.
func replicaSite(t testing.TB) (*rig.Site, *testmongo.Server) {
	replica := testmongo.New(t)
	site := rig.NewSite(t, append(rig.Embedded(), "LAUREL_STORE="+replica.URL(), "LAUREL_RATE_LIMIT=0")...)
	site.Passwords = quickhash.New()
	return site, replica
}

// BenchmarkCrowdOnAReplicaSet has 200 students apply for one honor at once while
// a commit takes 10 ms. Meanwhile one student autosaves the honor's own form, and
// another a different one.
func BenchmarkCrowdOnAReplicaSet(b *testing.B) {
	const crowd = 200
	for _, instances := range []int{1, 2} {
		b.Run(fmt.Sprint(instances, " instances"), func(b *testing.B) {
			site, replica := replicaSite(b)
			servers := make([]*rig.Server, instances)
			for i := range servers {
				servers[i] = site.Start()
			}
			s := servers[0]
			form := s.Form("apply")
			honor := s.Honor(form)
			students := make([]*rig.Client, crowd)
			for i := range students {
				students[i] = s.Student().At(servers[i%instances])
			}
			autosaves := map[string]func() time.Duration{"same-form": autosaver(s, form), "other-form": autosaver(s, s.Form("apply"))}
			replica.SetCommitTime(10 * time.Millisecond)
			b.ReportMetric(milliseconds(autosaves["same-form"]()), "ms/quiet-autosave")

			var saving sync.WaitGroup
			applied, slowest := make(chan struct{}), make(chan func(), len(autosaves))
			for name, autosave := range autosaves {
				saving.Go(func() {
					took := repeatUntil(applied, autosave)
					slowest <- func() { b.ReportMetric(milliseconds(slices.Max(took)), "ms/slowest-"+name+"-autosave") }
				})
			}
			replica.Take()
			began := time.Now()
			statuses := rig.Together(crowd, func(i int) *rig.Response { return students[i].Apply(honor, form, "申请理由") })
			took := time.Since(began)
			close(applied)
			saving.Wait()
			for range autosaves {
				(<-slowest)()
			}
			_, names := replica.Take()
			b.ReportMetric(float64(len(slices.DeleteFunc(names, func(name string) bool { return name != "commitTransaction" }))), "transactions")
			b.ReportMetric(milliseconds(took), "ms/crowd")
			require.Equal(b, map[int]int{201: crowd}, statuses)
			assert.Less(b, took, time.Second)
		})
	}
}

// autosaver returns a function that saves a new student's draft and tells how long that took.
func autosaver(s *rig.Server, form rig.Form) func() time.Duration {
	student := s.Student()
	draft := path("users/me/forms", student.Post("/users/me/forms", J{"form_id": form.ID, "draft": true}).ID())
	return func() time.Duration {
		began := time.Now()
		student.Put(draft, J{"fill_content": form.Answers(began.String())}).Is(200)
		return time.Since(began)
	}
}

func repeatUntil(done <-chan struct{}, timed func() time.Duration) (took []time.Duration) {
	for {
		took = append(took, timed())
		select {
		case <-done:
			return took
		default:
		}
	}
}

func milliseconds(d time.Duration) float64 { return float64(d.Microseconds()) / 1000 }
