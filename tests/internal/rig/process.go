package rig

import (
	"context"
	"os"
	"os/exec"
	"os/signal"
	"slices"
	"sync"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"laurel/cmd/laurel/app"
	"laurel/internal/testkit"
)

const asProgram = "RIG_RUN_AS_LAUREL"

// Main is the TestMain of a package that uses Spawn: it lets the test binary
// stand in for the program.
func Main(m *testing.M) {
	if os.Getenv(asProgram) == "" {
		os.Exit(m.Run())
	}
	ctx, _ := signal.NotifyContext(context.Background(), syscall.SIGTERM) // it lasts as long as the process
	os.Exit(app.Main{Getenv: os.Getenv, Stdin: os.Stdin, Stdout: os.Stdout, Stderr: os.Stderr}.Run(ctx, os.Args[1:]))
}

// Spawn runs "laurel serve" in a process of its own, on the machine's clock. Its
// Stop is kill -9.
func (s *Site) Spawn() *Server {
	s.t.Helper()
	testkit.Slow(s.t)
	server := &Server{Site: s, Stdout: new(Output), Log: new(Output)}
	process := exec.CommandContext(s.t.Context(), os.Args[0], "serve")
	process.Env = slices.Concat(os.Environ(), s.Env, []string{asProgram + "=1"})
	process.Stdout, process.Stderr = server.Stdout, server.Log
	require.NoError(s.t, process.Start())
	ended := make(chan struct{})
	go func() {
		defer close(ended)
		_ = process.Wait() // being killed is how it is meant to end
	}()
	server.PID = process.Process.Pid
	server.Stop = sync.OnceFunc(func() {
		_ = process.Process.Kill() // it may have ended already
		<-ended
		assert.NotContains(s.t, server.Log.String(), "DATA RACE")
	})
	server.connect(ended)
	return server
}
