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
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"laurel/cmd/laurel/app"
	"laurel/internal/testkit"
)

// asProgram is set for a spawned process, to how far its clock is ahead.
const asProgram = "RIG_RUN_AS_LAUREL"

// Main is the TestMain of a package that uses Spawn: it lets the test binary
// stand in for the program.
func Main(m *testing.M) {
	ahead, err := time.ParseDuration(os.Getenv(asProgram))
	if err != nil {
		os.Exit(m.Run())
	}
	clock := new(Clock)
	clock.Advance(ahead)
	ctx, _ := signal.NotifyContext(context.Background(), syscall.SIGTERM) // it lasts as long as the process
	os.Exit(app.Main{Getenv: os.Getenv, Stdin: os.Stdin, Stdout: os.Stdout, Stderr: os.Stderr, Clock: clock}.Run(ctx, os.Args[1:]))
}

// Spawn runs "laurel serve" in a process of its own, whose clock is as far ahead as
// the site's is now. Its Stop is kill -9.
func (s *Site) Spawn() *Server {
	s.t.Helper()
	testkit.Slow(s.t)
	server := &Server{Site: s, Stdout: new(Output), Log: new(Output)}
	process := exec.CommandContext(s.t.Context(), os.Args[0], "serve")
	process.Env = slices.Concat(os.Environ(), s.Env, []string{asProgram + "=" + time.Duration(s.Clock.ahead.Load()).String()})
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
