// Package app is the laurel program: its commands, its settings, and the only
// place where adapters are chosen. It is a package so that tests can run the
// whole program in their own process.
package app

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"log/slog"
	"runtime/debug"
	"slices"
	"strings"
	"time"

	"laurel/adapters/argon2"
	"laurel/ports"
)

// The exit statuses.
const (
	exitOK = iota
	exitFailed
	exitUsage
)

// Main is the program with its surroundings.
type Main struct {
	Getenv func(name string) string
	Stdin  io.Reader
	Stdout io.Writer
	Stderr io.Writer
	// Clock is the machine's if nil.
	Clock ports.Clock
	// Passwords is argon2id if nil. No setting chooses another, so only a Go
	// program can, as the tests do to sign in quickly.
	Passwords ports.Passwords
}

// command is one thing that the program can be told to do.
type command struct {
	name string
	// argument names the one argument that it takes, if any.
	argument string
	summary  string
	// defaults replaces those of some settings.
	defaults map[string]string
	// switches are its own flags, with their help.
	switches map[string]string
	run      func(context.Context, *invocation) error
}

// invocation is one run of a command.
type invocation struct {
	Main
	settings
	argument string
	switches map[string]*bool
	log      *slog.Logger
	// renderer is set while the ports are open.
	renderer ports.Renderer
}

// Run carries out a command line and returns the exit status.
func (m Main) Run(ctx context.Context, args []string) int {
	if m.Clock == nil {
		m.Clock = machineClock{}
	}
	if m.Passwords == nil {
		m.Passwords = argon2.New()
	}
	if len(args) == 0 {
		writeUsage(m.Stderr)
		return exitUsage
	}
	if slices.Contains([]string{"help", "-h", "-help", "--help"}, args[0]) {
		writeUsage(m.Stdout)
		return exitOK
	}
	i := slices.IndexFunc(commands(), func(c command) bool { return c.name == strings.TrimLeft(args[0], "-") })
	if i < 0 {
		fmt.Fprintf(m.Stderr, "laurel: there is no command %q; see \"laurel help\"\n", args[0])
		return exitUsage
	}
	c := commands()[i]

	in, err := m.parse(c, args[1:])
	if errors.Is(err, flag.ErrHelp) {
		writeUsage(m.Stdout)
		return exitOK
	}
	status := exitUsage
	if err == nil {
		status, err = exitFailed, c.run(ctx, in)
	}
	if err != nil {
		fmt.Fprintf(m.Stderr, "laurel %s: %v\n", c.name, err)
		return status
	}
	return exitOK
}

func (m Main) parse(c command, args []string) (*invocation, error) {
	in := &invocation{Main: m, switches: map[string]*bool{}}
	flags := flag.NewFlagSet(c.name, flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	for name, help := range c.switches {
		in.switches[name] = flags.Bool(name, false, help)
	}
	table := in.table()
	for _, s := range table {
		flags.String(s.flag(), "", s.help)
	}

	var arguments []string
	for { // flags may follow the argument
		if err := flags.Parse(args); err != nil {
			return nil, fmt.Errorf("%w; see \"laurel help\"", err)
		}
		if flags.NArg() == 0 {
			break
		}
		arguments, args = append(arguments, flags.Arg(0)), flags.Args()[1:]
	}
	if len(arguments) != len(strings.Fields(c.argument)) {
		return nil, fmt.Errorf("usage: laurel %s [settings]", strings.TrimSpace(c.name+" "+c.argument))
	}
	in.argument = strings.Join(arguments, "")
	if err := readSettings(table, flags, m.Getenv, c.defaults); err != nil {
		return nil, err
	}
	in.log = in.logger(m.Stderr)
	return in, nil
}

type machineClock struct{}

func (machineClock) Now() time.Time { return time.Now() }

// release is set by the linker for a release build.
var release string

func version() string {
	if release != "" {
		return release
	}
	if build, ok := debug.ReadBuildInfo(); ok && build.Main.Version != "" && build.Main.Version != "(devel)" {
		return build.Main.Version
	}
	return "development"
}
