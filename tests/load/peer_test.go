package load

import (
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
	"text/tabwriter"
	"time"

	"github.com/stretchr/testify/require"
)

const (
	population  = 20_000
	connections = 32
	warmUp      = time.Second
	round       = 4 * time.Second
	rounds      = 3
)

var (
	loads = []string{"get a user", "filtered, sorted page of 20", "store a 1.2 KB fill"}
	essay = strings.Repeat("我做了一台收音机。", 43)
)

// comparedServer is a seeded server, with a request for each of the loads.
type comparedServer struct {
	start    func() *server
	requests []func(n int) request
	page     func(listRequest) request
	// change gives some user another GPA.
	change func(n int) request
}

// someone spreads requests over all users, in no order that a cache could follow.
func someone(n, count int) int { return n * 7919 % count }

func seedLaurel(b *testing.B, program string, count int) comparedServer {
	l := newLaurel(b, program)
	s := l.serve("builtin")
	defer s.stop()
	l.enrol(s, count, "")
	form := s.call(post("/v1/forms", l.admin, `{"type":"apply","fields":[{"type":6,"required":true}]}`))
	fill := post("/v1/users/me/forms", l.admin, `{"form_id":%s,"fill_content":{"%d":%q}}`, form.ID, form.Fields[0].ID, essay)
	fill.text = essay
	return comparedServer{start: func() *server { return l.serve("builtin") }, page: l.page, change: l.change, requests: []func(int) request{
		func(n int) request {
			n = someone(n, count)
			return request{method: "GET", path: "/v1/users/" + l.users[n].String(), token: l.admin, status: 200, text: fmt.Sprint(2016000000 + n)}
		},
		func(n int) request {
			return pageOf(n, l.admin, fmt.Sprintf("/v1/users?group=%d&sort=-gpa&per_page=20&count=true", 2010+n%10))
		},
		func(int) request { return fill },
	}}
}

func pageOf(n int, token, path string) request {
	return request{method: "GET", path: path, token: token, status: 200, text: fmt.Sprintf(`"group":"%d"`, 2010+n%10), times: 20}
}

func seedPeer(b *testing.B) comparedServer {
	program, dir := build(b, "../peer", "GOTOOLCHAIN=auto"), b.TempDir()
	output, err := exec.CommandContext(b.Context(), program, "seed", fmt.Sprint(population), "--dir", dir, "--dev=false").CombinedOutput()
	require.NoError(b, err, string(output))
	start := func() *server { return launch(b, program, "serve", "--dir", dir, "--dev=false", "--http=") }
	s := start()
	defer s.stop()
	signIn := post("/api/collections/users/auth-with-password", "", `{"identity":"s0@example.edu","password":%q}`, password)
	signIn.status = 200
	token := s.call(signIn).Token
	fill := post("/api/collections/fills/records", token, `{"user_id":"%015d","form_id":1,"fill_content":{"1":%q}}`, 0, essay)
	fill.status, fill.text = 200, essay
	page := func(r listRequest) request {
		return r.at("/api/collections/users/records?perPage=20&filter="+url.QueryEscape(r.peerFilter)+"&"+r.peerQuery, token)
	}
	change := func(n int) request {
		r := put(fmt.Sprintf("/api/collections/users/records/%015d", n%population), token, "%s", changedGPA(n))
		r.method = "PATCH"
		return r
	}
	return comparedServer{start: start, page: page, change: change, requests: []func(int) request{
		func(n int) request {
			n = someone(n, population)
			return request{method: "GET", path: fmt.Sprintf("/api/collections/users/records/%015d", n), token: token, status: 200, text: fmt.Sprint(2016000000 + n)}
		},
		func(n int) request {
			return pageOf(n, token, "/api/collections/users/records?sort=-gpa&perPage=20&filter="+url.QueryEscape(fmt.Sprintf("group='%d'", 2010+n%10)))
		},
		func(int) request { return fill },
	}}
}

type figures struct {
	perSecond float64
	p99       time.Duration
	peakMiB   float64
	// cpu is the server's processor time for one request.
	cpu time.Duration
}

func (s *server) measure(duration time.Duration, next func(n int) request) figures {
	before := s.cpu()
	perSecond, taken := sendFor(s.b, s.address, connections, duration, next)
	cpu := (s.cpu() - before) / time.Duration(len(taken))
	return figures{perSecond: perSecond, p99: taken.percentile(99).Round(100 * time.Microsecond), peakMiB: s.peakMiB(), cpu: cpu.Round(time.Microsecond)}
}

func medianOf(all []figures) figures {
	slices.SortFunc(all, func(x, y figures) int { return int(x.perSecond - y.perSecond) })
	return all[len(all)/2]
}

func newTable(what, first, second string) *tabwriter.Writer {
	out := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	fmt.Fprintf(out, "\n%s\t%s\t%s\tratio of rates\tby CPU\n", what, first, second)
	return out
}

// addRow returns how many times as fast the first is, by rate and by processor time.
func addRow(out *tabwriter.Writer, name string, pair [2]figures) (rates, cpu float64) {
	fmt.Fprint(out, name)
	for _, f := range pair {
		fmt.Fprintf(out, "\t%.0f/s, p99 %v, %.0f MiB, CPU %v", f.perSecond, f.p99, f.peakMiB, f.cpu)
	}
	rates, cpu = pair[0].perSecond/pair[1].perSecond, float64(pair[1].cpu)/float64(pair[0].cpu)
	fmt.Fprintf(out, "\t%.2f\t%.2f\n", rates, cpu)
	return rates, cpu
}

// compare takes turns between two contenders, each time in a fresh process, and
// returns each one's median round.
func compare(load int, pair [2]comparedServer) [2]figures {
	var all [2][]figures
	for range rounds {
		for i, c := range pair {
			s := c.start()
			s.measure(warmUp, c.requests[load])
			all[i] = append(all[i], s.measure(round, c.requests[load]))
			s.stop()
		}
	}
	return [2]figures{medianOf(all[0]), medianOf(all[1])}
}

func report(b *testing.B, names [2]string, pair [2]comparedServer, count int) {
	out := newTable("load", names[0], names[1])
	for load := range count {
		addRow(out, loads[load], compare(load, pair))
	}
	require.NoError(b, out.Flush())
}

func BenchmarkAgainstPocketBase(b *testing.B) {
	report(b, [2]string{"Laurel", "PocketBase"}, [2]comparedServer{seedLaurel(b, build(b, "../../cmd/laurel"), population), seedPeer(b)}, len(loads))
}

func BenchmarkTenTimesTheUsers(b *testing.B) {
	program := build(b, "../../cmd/laurel")
	report(b, [2]string{"20,000 users", "200,000 users"}, [2]comparedServer{seedLaurel(b, program, population), seedLaurel(b, program, 10*population)}, 2)
}

// BenchmarkAgainstTheRelease shows what the work since the first release costs the commonest requests.
func BenchmarkAgainstTheRelease(b *testing.B) {
	released := releasedProgram(b)
	if released == "" {
		b.Skip("there is no release to compare with")
	}
	pair := [2]comparedServer{seedLaurel(b, build(b, "../../cmd/laurel"), population), seedLaurel(b, released, population)}
	report(b, [2]string{"now", "first release"}, pair, len(loads))
}
