package load

import (
	"fmt"
	"math"
	"net/url"
	"os"
	"testing"
	"text/tabwriter"
	"time"

	"github.com/stretchr/testify/require"
)

// listShape is a list as both servers spell it. Its values vary from request to request.
type listShape struct {
	name string
	// ask picks the values by n.
	ask func(n, users int) listRequest
}

type listRequest struct {
	query, peerFilter, peerQuery string
	text                         string
	times                        int
}

const anyUser = `"student_id":`

var listShapes = []listShape{
	{"a cohort by GPA", func(n, _ int) listRequest { return inCohort(n, "-gpa") }},
	{"a cohort by student id", func(n, _ int) listRequest { return inCohort(n, "student_id") }},
	{"a class by student id", func(n, _ int) listRequest {
		class := fmt.Sprint("无", n%100)
		return listRequest{"sort=student_id&class=" + url.QueryEscape(class), "class='" + class + "'", "sort=student_id", `"class":"` + class + `"`, 20}
	}},
	{"all by year rank, pages 1 to 10", func(n, _ int) listRequest {
		query := fmt.Sprint("sort=year_rank&page=", 1+n%10)
		return listRequest{query, "", query, anyUser, 20}
	}},
	{"the newest, pages 1 to 100", func(n, _ int) listRequest {
		query := fmt.Sprint("sort=-id&page=", 1+n%100)
		return listRequest{query, "", query, anyUser, 20}
	}},
	{"a range of GPA", func(n, _ int) listRequest {
		least := 60 + n%35
		return listRequest{fmt.Sprintf("gpa_lower=%d&gpa_upper=%d&sort=gpa", least, least+5), fmt.Sprintf("gpa>=%d&&gpa<=%d", least, least+5), "sort=gpa", anyUser, 20}
	}},
	{"a class rank, which has no index", func(n, _ int) listRequest {
		rank := 1 + n%10
		return listRequest{fmt.Sprint("sort=-gpa&class_rank=", rank), fmt.Sprint("class_rank=", rank), "sort=-gpa", fmt.Sprintf(`"class_rank":%d,`, rank), 20}
	}},
	{"a search for anyone's name", func(n, users int) listRequest {
		part := fmt.Sprint("生", n%users)
		return listRequest{"q=" + url.QueryEscape(part), fmt.Sprintf("name~'%s'||student_id~'%[1]s'||nickname~'%[1]s'", part), "", part, 0}
	}},
}

func inCohort(n int, sort string) listRequest {
	group := 2010 + n%10
	return listRequest{fmt.Sprintf("group=%d&sort=%s", group, sort), fmt.Sprintf("group='%d'", group), "sort=" + sort, fmt.Sprintf(`"group":"%d"`, group), 20}
}

func (r listRequest) at(path, token string) request {
	return request{method: "GET", path: path, token: token, status: 200, text: r.text, times: r.times}
}

// scattered turns a count into numbers that follow no pattern, and never runs out of new ones.
func scattered(n int) int { return int(uint64(n+1) * 0x9e3779b97f4a7c15 >> 33) }

// changedGPA moves a user in every list that is sorted or filtered by it.
func changedGPA(n int) string { return fmt.Sprintf(`{"gpa":%v}`, float64(6000+n/7%4000)/100) }

// BenchmarkListsAgainstPocketBase asks for pages of 20 with their totals. One request
// in twenty changes a user instead.
func BenchmarkListsAgainstPocketBase(b *testing.B) {
	const listWarmUp, listRound = 2 * time.Second, 1500 * time.Millisecond
	pair := [2]comparedServer{seedLaurel(b, build(b, "../../cmd/laurel"), population), seedPeer(b)}
	servers := [2]*server{pair[0].start(), pair[1].start()}
	out := newTable("list", "Laurel", "PocketBase")
	var logRates, logCPU float64
	for _, shape := range listShapes {
		var all [2][]figures
		for turn := range 1 + rounds {
			for i, c := range pair {
				mixed := func(n int) request {
					if n += turn << 24; n%20 == 0 {
						return c.change(scattered(n))
					}
					return c.page(shape.ask(scattered(n), population))
				}
				if turn == 0 {
					servers[i].measure(listWarmUp, mixed)
				} else {
					all[i] = append(all[i], servers[i].measure(listRound, mixed))
				}
			}
		}
		rates, cpu := addRow(out, shape.name, [2]figures{medianOf(all[0]), medianOf(all[1])})
		logRates, logCPU = logRates+math.Log(rates), logCPU+math.Log(cpu)
	}
	shapes := float64(len(listShapes))
	fmt.Fprintf(out, "geometric mean\t\t\t%.2f\t%.2f\n", math.Exp(logRates/shapes), math.Exp(logCPU/shapes))
	require.NoError(b, out.Flush())
}

// BenchmarkListsAtTenTimesTheRows times first pages with their totals, one at a time and each just after a write.
func BenchmarkListsAtTenTimesTheRows(b *testing.B) {
	const fewer, tries = 5000, 200
	program := build(b, "../../cmd/laurel")
	var sites [2]*laurel
	var servers [2]*server
	for i, count := range []int{fewer, 10 * fewer} {
		sites[i] = newLaurel(b, program)
		servers[i] = sites[i].serve("builtin")
		servers[i].call(post("/v1/user_fields", sites[i].admin, `{"key":"conduct","name":"德育","type":"number"}`))
		sites[i].enrolWith(servers[i], count, func(n int) string { return fmt.Sprintf(`,"extra":{"conduct":%d}`, scattered(n)%100) })
	}
	out := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	fmt.Fprint(out, "\nlist\t5,000 users\t50,000 users\ttimes as long\ttimes the CPU\n")
	row := func(name string, ask func(l *laurel, n int) request) {
		var taken [2]latencies
		var first, cpu [2]time.Duration
		for i, l := range sites {
			c := dial(b, servers[i].address)
			for n := range 2 * tries { // the first half is not counted
				if n == tries {
					first[i], taken[i], cpu[i] = taken[i][0], nil, servers[i].cpu()
				}
				_, err := c.do(l.change(scattered(n + len(name)<<16)))
				require.NoError(b, err)
				sent := time.Now()
				_, err = c.do(ask(l, scattered(n)))
				taken[i] = append(taken[i], time.Since(sent))
				require.NoError(b, err)
			}
			cpu[i] = (servers[i].cpu() - cpu[i]) / tries
			require.NoError(b, c.Close())
		}
		fmt.Fprint(out, name)
		for i := range sites {
			fmt.Fprintf(out, "\t%v (the very first %v), CPU with the write %v", taken[i].percentile(50).Round(time.Microsecond), first[i].Round(100*time.Microsecond), cpu[i])
		}
		fmt.Fprintf(out, "\t%.2f\t%.2f\n", float64(taken[1].percentile(50))/float64(taken[0].percentile(50)), float64(cpu[1])/float64(cpu[0]))
	}
	for _, shape := range listShapes {
		row(shape.name, func(l *laurel, n int) request { return l.page(shape.ask(n, len(l.users))) })
	}
	for _, path := range []string{
		"/v1/users?sort=-extra.conduct", "/v1/users?extra.conduct_lower=90&type=undergraduate&sort=name",
		"/v1/audit?action=create&sort=-time", "/v1/audit?resource=users",
	} {
		row(path, func(l *laurel, _ int) request { return get(path+"&count=true", l.admin).expecting(200, `"id"`) })
	}
	// No kept answer helps with these, since their bounds never come again.
	for _, path := range []string{
		"/v1/users?sort=-gpa&gpa_lower=7%d.%d", "/v1/users?sort=-extra.conduct&type=undergraduate&gpa_upper=9%d.%d",
		"/v1/users?group=2015&sort=name&extra.conduct_lower=5%d.%d", "/v1/audit?action=create&resource_id_upper=1%d%d",
	} {
		row(path, func(l *laurel, n int) request {
			return get(fmt.Sprintf(path, n%10, n/10)+"&count=true", l.admin).expecting(200, `"id"`)
		})
	}
	require.NoError(b, out.Flush())
}

func (l *laurel) page(r listRequest) request {
	return r.at("/v1/users?per_page=20&count=true&"+r.query, l.admin)
}

func (l *laurel) change(n int) request {
	return put("/v1/users/"+l.users[n%len(l.users)].String(), l.admin, "%s", changedGPA(n))
}
