package tests

import (
	"fmt"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.mongodb.org/mongo-driver/v2/bson"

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
// another a different one. The run with instant commits shows how much of the
// delay is only the wait for a core.
func BenchmarkCrowdOnAReplicaSet(b *testing.B) {
	const crowd = 200
	for _, run := range []struct {
		instances int
		commit    time.Duration
	}{{1, 0}, {1, 10 * time.Millisecond}, {2, 10 * time.Millisecond}} {
		b.Run(fmt.Sprintf("instances=%d,commit=%v", run.instances, run.commit), func(b *testing.B) {
			site, replica := replicaSite(b)
			servers := make([]*rig.Server, run.instances)
			for i := range servers {
				servers[i] = site.Start()
			}
			s := servers[0]
			form := s.Form("apply")
			honor := s.Honor(form)
			students := make([]*rig.Client, crowd)
			for i := range students {
				students[i] = s.Student().At(servers[i%run.instances])
			}
			autosaves := []func() time.Duration{autosaver(s, form), autosaver(s, s.Form("apply"))}
			replica.SetCommitTime(run.commit)
			quiet := autosaves[0]()

			var saving sync.WaitGroup
			applied, saved := make(chan struct{}), make([][]time.Duration, len(autosaves))
			for i, autosave := range autosaves {
				saving.Go(func() { saved[i] = slices.Sorted(slices.Values(repeatUntil(applied, autosave))) })
			}
			replica.Take()
			began := time.Now()
			statuses := rig.Together(crowd, func(i int) *rig.Response { return students[i].Apply(honor, form, "申请理由") })
			took := time.Since(began)
			close(applied)
			saving.Wait()

			_, names := replica.Take()
			fmt.Printf("%s: %v, in %d transactions with the autosaves; an autosave before: %v\n", b.Name(),
				took.Round(time.Millisecond), len(slices.DeleteFunc(names, func(name string) bool { return name != "commitTransaction" })), quiet)
			for i, which := range []string{"the same form", "another form"} {
				fmt.Printf("  %d autosaves of %s: median %v, slowest %v\n", len(saved[i]), which, saved[i][len(saved[i])/2], slices.Max(saved[i]))
			}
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
		return time.Since(began).Round(time.Millisecond)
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

// BenchmarkBulkActionsOnAReplicaSet tells how large a transaction each bulk action
// of a department of 2,000 makes. The times include the scripted server's work.
func BenchmarkBulkActionsOnAReplicaSet(b *testing.B) {
	const students, funds, seats = 2000, 60, 10
	site, replica := replicaSite(b)
	s := site.Start()
	measure := func(action string, status int, route string, body any) {
		replica.Take()
		began := time.Now()
		s.Admin.Post(route, body).Is(status)
		took := time.Since(began).Round(time.Millisecond)
		commands, _ := replica.Take()
		largest := largestTransaction(commands)
		fmt.Printf("%-34s %6d documents, %5.1f MiB, %2d commands; the whole request: %v\n", action, largest.documents, float64(largest.bytes)/(1<<20), largest.commands, took)
		assert.Positive(b, largest.documents, action)
		assert.Less(b, largest.commands, 50, action)
	}

	form, thanks := s.Form("apply"), s.Form("thanks")
	honor := s.Honor(form, J{"hold_results": true, "group_quota": []J{rig.Seats("2016", funds*seats)}})
	for n := range students {
		student := s.Student(J{"gpa": 60 + float64(n)/100, "bank_name": "示例银行", "bank_account": fmt.Sprint(6200000000000000 + n)})
		student.Apply(honor, form, "申请理由").Is(201)
		s.Admin.Put(path("users", student.ID, "honors", honor), J{"score": n}).Is(200)
	}
	var reviewers []int64
	for n := range funds {
		s.Scholarship(thanks, J{"name": fmt.Sprint("奖学金", n), "amount": 100_000, "budget": 100_000 * seats})
		if n < 12 {
			reviewers = append(reviewers, s.Staff().ID)
		}
		if n < 29 {
			s.Honor(form, J{"name": fmt.Sprint("荣誉", n)})
		}
	}
	s.Admin.Put(path("honors", honor), J{"reviewer_ids": reviewers}).Is(200)

	measure("sharing out 6,000 reviews", 200, path("honors", honor, "assignments"), J{"per_application": 3})
	measure("deciding 2,000 applications", 200, path("honors", honor, "decisions"), J{})
	measure("publishing to 2,000 students", 200, path("honors", honor, "publication"), J{})
	plan := s.Admin.Post("/allocation_plans", J{"year": "2017", "rank_by": "gpa"}).ID()
	measure("applying a plan of 600 awards", 200, path("allocation_plans", plan, "application"), J{})
	measure("a payment run of 600 awards", 201, "/payment_runs", J{"year": "2017"})
	measure("copying 30 honors, 60 scholarships", 200, "/years/2017/copy", J{"to": "2018"})
	measure("importing 10,000 new rows", 200, "/users/imports", numberedRoster(20_000, 2, 80))
	measure("importing 20,000, new and changed", 200, "/users/imports", numberedRoster(20_000, 1, 90))
	measure("importing 50,000, the most", 200, "/users/imports", numberedRoster(50_000, 1, 70))
}

// numberedRoster has every step-th of so many made-up students.
func numberedRoster(students, step, gpa int) rig.File {
	content := []byte("学号,姓名,年级,类型,邮箱,绩点\n")
	for n := 0; n < students; n += step {
		content = fmt.Appendf(content, "%d,学生%d,2020,本科生,s%d@example.edu,%d\n", 2020000000+n, n, n, gpa)
	}
	return rig.File{Name: "roster.csv", Content: content}
}

type transactionSize struct{ commands, documents, bytes int }

func largestTransaction(commands []bson.Raw) (largest transactionSize) {
	sizes := map[string]transactionSize{}
	for _, command := range commands {
		if command.Lookup("autocommit").IsZero() {
			continue
		}
		id := fmt.Sprint(command.Lookup("lsid"), command.Lookup("txnNumber"))
		size := sizes[id]
		size.commands++
		for _, field := range []string{"documents", "updates", "deletes"} {
			if array, has := command.Lookup(field).ArrayOK(); has {
				documents, _ := array.Values() // the driver wrote them
				size.documents, size.bytes = size.documents+len(documents), size.bytes+len(array)
			}
		}
		sizes[id] = size
	}
	for _, size := range sizes {
		if size.bytes > largest.bytes {
			largest = size
		}
	}
	return largest
}
