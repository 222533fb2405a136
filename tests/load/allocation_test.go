package load

import (
	"encoding/json"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

// madeUpFund is the terms of a scholarship with so many seats. Of every four, one
// is open to all, one lists cohorts, one needs a GPA, and one some classes and a rank.
func madeUpFund(random *rand.Rand, n, seats int) string {
	amount := 100_000 * (1 + random.IntN(8))
	terms := fmt.Sprintf(`"name":"奖学金%d","amount":%d,"budget":%d`, n, amount, amount*seats)
	var listed []string
	switch n % 4 {
	case 1:
		for _, cohort := range random.Perm(10)[:5] {
			listed = append(listed, fmt.Sprintf(`{"group":"%d","type":"undergraduate","quota":%d}`, 2010+cohort, 1+seats/4))
		}
		terms += `,"group_quota":[` + strings.Join(listed, ",") + `]`
	case 2:
		terms += fmt.Sprintf(`,"eligibility":{"min_gpa":%d}`, 75+random.IntN(24))
	case 3:
		for _, class := range random.Perm(100)[:1+random.IntN(10)] {
			listed = append(listed, fmt.Sprintf(`"无%d"`, class))
		}
		terms += fmt.Sprintf(`,"eligibility":{"max_class_rank":%d,"conditions":[{"attribute":"class","values":[%s]}]}`, 5+random.IntN(25), strings.Join(listed, ","))
	}
	return terms
}

// BenchmarkAllocation plans, reads and applies a year with seats for three students
// in ten. Each request is the first of a fresh server, and solves both goals.
func BenchmarkAllocation(b *testing.B) {
	program := build(b, "../../cmd/laurel")
	for _, size := range []struct{ students, funds int }{{2000, 60}, {5000, 200}, {50_000, 500}} {
		b.Run(fmt.Sprint(size.students), func(b *testing.B) {
			l, random := newLaurel(b, program), rand.New(rand.NewPCG(20, 26))
			s := l.serve("builtin")
			l.enrol(s, size.students, "")
			form := s.call(post("/v1/forms", l.admin, `{"type":"thanks","fields":[]}`)).ID
			for n := range size.funds {
				seats := 1 + random.IntN(size.students*6/10/size.funds)
				s.call(post("/v1/scholars", l.admin, `{"year":"2026","form_id":%s,%s}`, form, madeUpFund(random, n, seats)))
			}
			plan := post("/v1/allocation_plans", l.admin, `{"year":"2026","rank_by":"gpa","goal":"most_money"}`)
			made := ask[struct{ ID, Count json.Number }](s, plan)
			s.stop()

			address := "/v1/allocation_plans/" + made.ID.String()
			fmt.Printf("%d students, %d funds, %s awards\n", size.students, size.funds, made.Count)
			explain := get(address+"/students/"+l.users[0].String(), l.admin)
			apply := post(address+"/application", l.admin, `{}`).expecting(200, `"applied"`)
			undo := request{method: "DELETE", path: address + "/application", token: l.admin, status: 204}
			for _, step := range []struct {
				name string
				request
			}{{"planning", plan}, {"explaining one student", explain}, {"applying", apply}, {"undoing", undo}} {
				s := l.serve("builtin")
				began, busy := time.Now(), s.processorTime()
				connection := dial(b, s.address)
				_, err := connection.do(step.request)
				require.NoError(b, errors.Join(err, connection.Close()))
				fmt.Printf("  %s: %v, processor %v, peak %.0f MiB\n", step.name, time.Since(began).Round(time.Millisecond), s.processorTime()-busy, s.peakMiB())
				s.stop()
			}
		})
	}
}

// processorTime is what the server has used so far, which a busy machine distorts less than the clock.
func (s *server) processorTime() time.Duration {
	stat, err := os.ReadFile(fmt.Sprintf("/proc/%d/stat", s.pid))
	require.NoError(s.b, err)
	const userField, tick = 13, 10 * time.Millisecond
	var user, system time.Duration
	_, err = fmt.Sscan(strings.Join(strings.Fields(string(stat))[userField:], " "), &user, &system)
	require.NoError(s.b, err)
	return (user + system) * tick
}
