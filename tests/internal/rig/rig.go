// Package rig runs the whole program for a test and talks to it over HTTP.
// Every response is checked against the program's own OpenAPI document.
package rig

import (
	"bytes"
	"context"
	"regexp"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"laurel/cmd/laurel/app"
	"laurel/internal/quickhash"
	"laurel/internal/teststore"
	"laurel/ports"
)

// Password is that of the admin and of every user whom the rig creates.
const Password = "correct horse battery"

// Site is a department's data with the settings to run Laurel on it.
type Site struct {
	// Env holds NAME=value; of two with one name, the later counts.
	Env   []string
	Dir   string
	Clock *Clock
	// Passwords is quick in a test. In a benchmark it is nil, which is the real one.
	Passwords ports.Passwords

	t      testing.TB
	serial atomic.Int64
}

// NewSite returns an empty site on the back ends under test.
func NewSite(t testing.TB, env ...string) *Site {
	dir := t.TempDir()
	site := &Site{t: t, Dir: dir, Clock: new(Clock), Env: slices.Concat([]string{
		"LAUREL_LISTEN=127.0.0.1:0", "LAUREL_DATA_DIR=" + dir, "LAUREL_ADMIN_PASSWORD=" + Password,
		"LAUREL_TIMEZONE=Asia/Shanghai", "LAUREL_RENDERER=builtin",
	}, backends(t), env)}
	if _, timed := t.(*testing.B); !timed {
		site.Passwords = quickhash.New()
	}
	return site
}

// Start serves a new site until the test ends.
func Start(t testing.TB, env ...string) *Server {
	t.Helper()
	site := NewSite(t, env...)
	if valueIn(site.Env, "LAUREL_STORE") == "" {
		teststore.Blank(t, site.Dir)
	}
	return site.Start()
}

func (s *Site) program(stdin string, stdout, stderr *Output) app.Main {
	env := slices.Clone(s.Env)
	getenv := func(name string) string { return valueIn(env, name) }
	return app.Main{Getenv: getenv, Stdin: strings.NewReader(stdin), Stdout: stdout, Stderr: stderr, Clock: s.Clock, Passwords: s.Passwords}
}

func valueIn(env []string, name string) string {
	for _, setting := range slices.Backward(env) {
		if value, ok := strings.CutPrefix(setting, name+"="); ok {
			return value
		}
	}
	return ""
}

// Outcome is how a command ended.
type Outcome struct {
	Status         int
	Stdout, Stderr string
}

// Run carries out a command that ends by itself.
func (s *Site) Run(stdin string, args ...string) Outcome {
	var stdout, stderr Output
	status := s.program(stdin, &stdout, &stderr).Run(s.t.Context(), args)
	return Outcome{Status: status, Stdout: stdout.String(), Stderr: stderr.String()}
}

// Server is a running Laurel.
type Server struct {
	*Site
	URL         string
	Stdout, Log *Output
	Anonymous   *Client
	Admin       *Client
	// Stop shuts the server down and waits for it. Calling it again does nothing.
	Stop func()
	// PID is 0 unless the server was spawned.
	PID int
}

// Start runs "laurel serve", or the given command, in this process.
func (s *Site) Start(args ...string) *Server {
	s.t.Helper()
	if len(args) == 0 {
		args = []string{"serve"}
	}
	server := &Server{Site: s, Stdout: new(Output), Log: new(Output)}
	ctx, cancel := context.WithCancel(context.Background())
	program, ended := s.program("", server.Stdout, server.Log), make(chan struct{})
	var status int
	go func() {
		defer close(ended)
		status = program.Run(ctx, args)
	}()
	server.Stop = sync.OnceFunc(func() {
		transport.CloseIdleConnections()
		cancel()
		if <-ended; status != 0 {
			s.t.Errorf("laurel ended with status %d:\n%s", status, server.Log)
		}
	})
	server.connect(ended)
	return server
}

var servingLine = regexp.MustCompile(`serving at (http://\S+)\n`)

func (s *Server) connect(ended <-chan struct{}) {
	s.t.Helper()
	s.t.Cleanup(func() {
		s.Stop()
		if s.t.Failed() {
			s.t.Log(strings.Join(regexp.MustCompile(`.*"level":"(ERROR|WARN)".*`).FindAllString(s.Log.String(), 20), "\n"))
		}
	})
	for !servingLine.MatchString(s.Stdout.String()) {
		select {
		case <-ended:
			require.FailNow(s.t, "laurel did not start", s.Log.String())
		case <-time.After(5 * time.Millisecond):
		}
	}
	s.URL = servingLine.FindStringSubmatch(s.Stdout.String())[1]
	s.Anonymous = &Client{t: s.t, url: s.URL}
	if !strings.Contains(s.Stdout.String(), "not shown again") {
		s.Admin = s.SignIn("admin", Password)
	}
}

// Output collects what a program writes.
type Output struct {
	mu     sync.Mutex
	buffer bytes.Buffer
}

func (o *Output) Write(p []byte) (int, error) {
	o.mu.Lock()
	defer o.mu.Unlock()
	return o.buffer.Write(p)
}

func (o *Output) String() string {
	o.mu.Lock()
	defer o.mu.Unlock()
	return o.buffer.String()
}

// Clock runs like the machine's, but can be put forward.
type Clock struct{ ahead atomic.Int64 }

// Now implements ports.Clock.
func (c *Clock) Now() time.Time { return time.Now().Add(time.Duration(c.ahead.Load())) }

// Advance puts the clock forward.
func (c *Clock) Advance(by time.Duration) { c.ahead.Add(int64(by)) }

// Together makes n calls at the same moment and counts their statuses.
func Together(n int, call func(i int) *Response) map[int]int {
	statuses := make([]int, n)
	start := make(chan struct{})
	var calls sync.WaitGroup
	for i := range n {
		calls.Go(func() {
			<-start
			statuses[i] = call(i).Status
		})
	}
	close(start)
	calls.Wait()
	counts := map[int]int{}
	for _, status := range statuses {
		counts[status]++
	}
	return counts
}
