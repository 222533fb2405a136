package testmail

import (
	"fmt"
	"math/rand/v2"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"laurel/internal/testkit"
)

// From is the sender in the settings that Env gives.
const From = "awards@example.edu"

// python is Debian's own, which alone sees Debian's packages.
const python = "/usr/bin/python3"

const patience = time.Minute

var installed = sync.OnceValue(func() bool { return exec.Command(python, "-c", "import aiosmtpd").Run() == nil })

// Server is aiosmtpd on loopback, which keeps what it gets in a mail folder.
type Server struct {
	// Address stays the same while the server is stopped and started.
	Address string

	t       testing.TB
	folder  string
	process *exec.Cmd
}

// New returns a server that is not running yet.
func New(t testing.TB) *Server {
	t.Helper()
	if !installed() {
		testkit.Lacks(t, "python3-aiosmtpd is not installed")
	}
	return Stopped(t)
}

// Down returns the settings for a mail server that never runs, so that mail waits.
func Down(t testing.TB) []string { return Stopped(t).Env() }

// Stopped is New for a server that will not be started, and so needs nothing installed.
func Stopped(t testing.TB) *Server {
	t.Helper()
	// Any other test may be given a port of 127.0.0.1 while this one is down.
	host := "127.0.0.1"
	if runtime.GOOS == "linux" {
		host = fmt.Sprintf("127.25.%d.%d", rand.N(256), 1+rand.N(254))
	}
	probe, err := new(net.ListenConfig).Listen(t.Context(), "tcp", host+":0")
	require.NoError(t, err)
	require.NoError(t, probe.Close())
	s := &Server{Address: probe.Addr().String(), t: t, folder: filepath.Join(t.TempDir(), "mail")}
	t.Cleanup(s.Stop)
	return s
}

// Env returns the settings with which Laurel sends to the server.
func (s *Server) Env() []string {
	return []string{"LAUREL_SMTP_URL=smtp://" + s.Address, "LAUREL_MAIL_FROM=评奖办公室 <" + From + ">"}
}

// Start returns once the server takes connections.
func (s *Server) Start() *Server {
	s.t.Helper()
	s.process = exec.CommandContext(s.t.Context(), python, "-m", "aiosmtpd", "--nosetuid", "--listen", s.Address, "--class", "aiosmtpd.handlers.Mailbox", s.folder)
	require.NoError(s.t, s.process.Start())
	require.Eventually(s.t, func() bool {
		connection, err := new(net.Dialer).DialContext(s.t.Context(), "tcp", s.Address)
		return err == nil && connection.Close() == nil
	}, patience, 20*time.Millisecond, "aiosmtpd did not start")
	return s
}

// Stop kills the server, if it runs.
func (s *Server) Stop() {
	if s.process != nil {
		_ = s.process.Process.Kill() // it may have ended with the test
		_ = s.process.Wait()         // being killed is how it is meant to end
		s.process = nil
	}
}

// Count returns how many mails have arrived.
func (s *Server) Count() int { return len(s.files()) }

func (s *Server) files() []string {
	files, _ := filepath.Glob(filepath.Join(s.folder, "new", "*")) // the pattern is well formed
	return files
}

// Messages returns all that has arrived, in no order.
func (s *Server) Messages() []Message {
	s.t.Helper()
	var messages []Message
	for _, file := range s.files() {
		raw, err := os.ReadFile(file)
		require.NoError(s.t, err)
		messages = append(messages, Parse(s.t, raw))
	}
	return messages
}

// Await returns the mail to an address whose subject has the words, once it has arrived.
func (s *Server) Await(to, words string) Message {
	s.t.Helper()
	for deadline := time.Now().Add(patience); ; time.Sleep(50 * time.Millisecond) {
		messages := s.Messages()
		if i := slices.IndexFunc(messages, func(m Message) bool { return m.To.Address == to && strings.Contains(m.Subject, words) }); i >= 0 {
			return messages[i]
		}
		require.True(s.t, time.Now().Before(deadline), "no mail to %s about %q", to, words)
	}
}
