package load

import (
	"encoding/json"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"laurel/tests/internal/rig"

	"github.com/stretchr/testify/require"
)

const password = "correct horse battery"

// build compiles a program as it would be released, with no race detector.
func build(b *testing.B, folder string, env ...string) string {
	program := filepath.Join(b.TempDir(), "program")
	compiler := exec.CommandContext(b.Context(), "go", "build", "-o", program, ".")
	compiler.Dir, compiler.Env = folder, append(append(os.Environ(), "CGO_ENABLED=0"), env...)
	output, err := compiler.CombinedOutput()
	require.NoError(b, err, string(output))
	return program
}

// server is a process that listens on loopback.
type server struct {
	b       *testing.B
	address string
	pid     int
	stop    func()
}

// launch starts a program, whose last argument gets the address appended.
func launch(b *testing.B, program string, args ...string) *server {
	free, err := new(net.ListenConfig).Listen(b.Context(), "tcp", "127.0.0.1:0")
	require.NoError(b, err)
	s := &server{b: b, address: free.Addr().String()}
	require.NoError(b, free.Close())

	args[len(args)-1] += s.address
	process := exec.CommandContext(b.Context(), program, args...)
	log := new(rig.Output)
	process.Stderr = log
	require.NoError(b, process.Start())
	s.pid, s.stop = process.Process.Pid, sync.OnceFunc(func() {
		_ = process.Process.Signal(syscall.SIGTERM) // it may have ended
		_ = process.Wait()
		// Trials ask for 503s by the thousand; any that nobody asked for fails its request.
		if rest := regexp.MustCompile(`.*"status":503.*\n`).ReplaceAllString(log.String(), ""); rest != "" {
			fmt.Fprintf(os.Stderr, "%.4000s\n", rest)
		}
	})
	b.Cleanup(s.stop)
	require.Eventually(b, func() bool {
		conn, err := new(net.Dialer).DialContext(b.Context(), "tcp", s.address)
		return err == nil && conn.Close() == nil
	}, time.Minute, 20*time.Millisecond)
	return s
}

var highWaterMark = regexp.MustCompile(`VmHWM:\s+(\d+)`)

// peakMiB is the most memory that a process has had resident, or 0 once it has ended.
func peakMiB(pid int) float64 {
	status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid))
	match := highWaterMark.FindSubmatch(status)
	if match == nil {
		return 0
	}
	kib, _ := strconv.Atoi(string(match[1])) // they are digits
	return float64(kib) / 1024
}

func (s *server) peakMiB() float64 {
	peak := peakMiB(s.pid)
	require.Positive(s.b, peak, "the server has ended")
	return peak
}

// cpu is the processor time that the server has used, which a busy machine distorts less than a rate.
func (s *server) cpu() time.Duration {
	const tick, userTime = 10 * time.Millisecond, 11
	stat, err := os.ReadFile(fmt.Sprintf("/proc/%d/stat", s.pid))
	require.NoError(s.b, err)
	_, afterName, _ := strings.Cut(string(stat), ") ")
	var user, system time.Duration
	_, err = fmt.Sscan(strings.Join(strings.Fields(afterName)[userTime:], " "), &user, &system)
	require.NoError(s.b, err)
	return (user + system) * tick
}

// reply holds what the scenarios need of any response.
type reply struct {
	ID         json.Number
	Token      string
	State      string
	Status     string
	Builtin    bool
	Fields     []struct{ ID int64 }
	PictureIDs []int64 `json:"picture_ids"`
}

func decode[T any](body []byte, err error) (value T, _ error) {
	if err != nil {
		return value, err
	}
	return value, json.Unmarshal(body, &value)
}

func post(path, token, format string, args ...any) request {
	return request{method: "POST", path: path, token: token, body: fmt.Appendf(nil, format, args...), status: 201}
}

func put(path, token, format string, args ...any) request {
	r := post(path, token, format, args...)
	r.method, r.status = "PUT", 200
	return r
}

func get(path, token string) request {
	return request{method: "GET", path: path, token: token, status: 200}
}

func ask[T any](s *server, r request) T {
	c := dial(s.b, s.address)
	defer c.Close()
	value, err := decode[T](c.do(r))
	require.NoError(s.b, err)
	return value
}

func (s *server) call(r request) reply   { return ask[reply](s, r) }
func (s *server) list(r request) []reply { return ask[[]reply](s, r) }

// laurel is the built program with a data folder.
type laurel struct {
	b       *testing.B
	program string
	dir     string
	admin   string
	// users holds the ids of the made-up students.
	users []json.Number
}

func newLaurel(b *testing.B, program string) *laurel {
	return &laurel{b: b, program: program, dir: b.TempDir()}
}

// serve logs no requests and limits no rates, like the peer, unless flags say otherwise.
func (l *laurel) serve(renderer string, flags ...string) *server {
	usual := []string{"serve", "--data-dir", l.dir, "--admin-password", password, "--renderer", renderer, "--log-level=warn", "--rate-limit=0"}
	s := launch(l.b, l.program, slices.Concat(usual, flags, []string{"--listen="})...)
	if l.admin == "" {
		l.admin = s.call(post("/v1/sessions", "", `{"student_id":"admin","password":%q}`, password)).Token
	}
	return s
}

// enrol adds the same people as tests/peer has, in ten cohorts.
func (l *laurel) enrol(s *server, count int, extra string) {
	l.enrolWith(s, count, func(int) string { return extra })
}

func (l *laurel) enrolWith(s *server, count int, extra func(n int) string) {
	l.users = make([]json.Number, count)
	share(l.b, s.address, 32, count, func(c *connection, n int) error {
		user, err := decode[reply](c.do(post("/v1/users", l.admin,
			`{"name":"学生%d","student_id":"%d","group":"%d","type":"undergraduate","class":"无%d","gpa":%v,"class_rank":%d,"year_rank":%d,"email":"s%d@example.edu"%s}`,
			n, 2016000000+n, 2010+n%10, n%100, float64(6000+n*7919%4000)/100, 1+n%30, 1+n/10, n, extra(n))))
		l.users[n] = user.ID
		return err
	})
}
