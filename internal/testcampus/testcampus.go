// Package testcampus starts real sign-on services on loopback, with made-up accounts.
//
// Any user name signs in with Password. What follows its last dot is also the
// attribute "number". The services go by the name localhost, so that to a browser
// they are another site than a Laurel at 127.0.0.1.
package testcampus

import (
	"bufio"
	"bytes"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/require"

	"laurel/internal/testkit"
)

// Password is everyone's on campus, and Laurel's client secret.
const Password = "campus password"

// Campus is a sign-on service that runs until its test ends.
type Campus struct {
	URL string
	// Env holds the settings with which Laurel uses it.
	Env []string
	// Stop takes it down. Calling it again does nothing.
	Stop func()
}

// Each runs a test with a CAS server and with an OpenID Connect provider, side by side.
func Each(t *testing.T, test func(*testing.T, Campus)) {
	t.Helper()
	testkit.Slow(t)
	t.Parallel()
	for name, start := range map[string]func(*testing.T) Campus{"cas": startCAS, "oidc": startOIDC} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			test(t, start(t))
		})
	}
}

func startCAS(t *testing.T) Campus {
	const python = "/usr/bin/python3" // the one that sees Debian's packages
	if exec.CommandContext(t.Context(), python, "-c", "import cas_server").Run() != nil {
		testkit.Lacks(t, "python3-django-cas-server is not installed")
	}
	campus := serve(t, python, "-B", here("cas.py"), filepath.Join(t.TempDir(), "cas.db"), Password)
	campus.Env = []string{"LAUREL_CAS_URL=" + campus.URL}
	return campus
}

func startOIDC(t *testing.T) Campus {
	testkit.Need(t, "bash", "node", "npm")
	var complaints bytes.Buffer
	install := exec.CommandContext(t.Context(), here("../../scripts/install-npm.sh"), here("."))
	install.Stderr = &complaints
	modules, err := install.Output()
	require.NoError(t, err, complaints.String())
	campus := serve(t, "node", here("oidc.mjs"), strings.TrimSpace(string(modules)), Password)
	campus.Env = []string{"LAUREL_OIDC_ISSUER=" + campus.URL, "LAUREL_OIDC_CLIENT_ID=laurel", "LAUREL_OIDC_CLIENT_SECRET=" + Password}
	return campus
}

func here(name string) string {
	_, file, _, _ := runtime.Caller(0)
	return filepath.Join(filepath.Dir(file), name)
}

// serve runs a program that prints its address, and ends when its standard input
// closes. So it does not outlive a test that is killed.
func serve(t *testing.T, program string, args ...string) Campus {
	var log bytes.Buffer
	server := exec.CommandContext(t.Context(), program, args...)
	server.Stderr = &log
	stdin, err := server.StdinPipe()
	require.NoError(t, err)
	stdout, err := server.StdoutPipe()
	require.NoError(t, err)
	require.NoError(t, server.Start())
	stop := sync.OnceFunc(func() {
		_ = stdin.Close()
		_ = server.Wait() // it may have been killed as the test ended
	})
	t.Cleanup(func() {
		if stop(); t.Failed() {
			t.Logf("%s said:\n%s", program, &log)
		}
	})
	address, err := bufio.NewReader(stdout).ReadString('\n')
	require.NoError(t, err, "it did not start")
	return Campus{URL: strings.TrimSpace(address), Stop: stop}
}
