// Package coretest runs the core's services for a test, on real SQLite, a real
// folder and the stock policy, with no HTTP in between.
//
// It imports the whole core, so a test that uses it is an external one:
//
//	package honors_test
//
//	d := coretest.New(t)
//	honor := d.Honor(d.Form(forms.Apply))
//	_, err := d.Honors.Publish(d.Ctx, d.Student(), honor.ID)
//	coretest.Refused(t, fault.Forbidden, err)
package coretest

import (
	"context"
	"log/slog"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"laurel/adapters/casbin"
	"laurel/adapters/disk"
	"laurel/adapters/sqlite"
	"laurel/core"
	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/upkeep"
	"laurel/internal/quickhash"
	"laurel/internal/teststore"
	"laurel/ports"
)

// Password is the admin's.
const Password = "correct horse battery"

// Department is the services on an empty store.
type Department struct {
	*core.Services
	Ctx   context.Context
	Admin access.Actor
	Clock *Clock
	Ports core.Ports

	t       testing.TB
	options core.Options
	serial  atomic.Int64
}

// Option changes what a department runs on. There is no Renderer, Sheets or
// Images unless one adds it, since they make a test binary slow to link.
type Option func(*core.Ports, *core.Options)

// New returns a department that has only its admin.
func New(t testing.TB, changes ...Option) *Department {
	t.Helper()
	d := &Department{t: t, Ctx: t.Context(), Clock: new(Clock)}
	d.options = core.Options{Log: slog.New(slog.DiscardHandler), Zone: time.FixedZone("CST", 8*60*60), MaxUploadBytes: 50 << 20}
	d.Ports = core.Ports{
		Store: d.newStore(), Blobs: Must(disk.Open(t.TempDir()))(t), Authorizer: Must(casbin.Stock())(t),
		Passwords: quickhash.New(), Clock: d.Clock, Renderer: teststore.NoRenderer{},
	}
	for _, change := range changes {
		change(&d.Ports, &d.options)
	}
	d.Services = d.Instance()
	Must(d.Accounts.Bootstrap(d.Ctx, Password))(t)
	d.Admin = access.Operator()
	d.Admin.ID = 1
	return d
}

// Instance starts the services once more on the same store, as a second process
// or a restart would.
func (d *Department) Instance() *core.Services {
	d.t.Helper()
	services := core.New(d.Ports, d.options)
	require.NoError(d.t, services.Open(d.Ctx))
	return services
}

// RequireSound fails the test if `laurel check` would find anything.
func (d *Department) RequireSound() {
	d.t.Helper()
	require.Empty(d.t, d.Findings())
}

// Findings returns what `laurel check` would find.
func (d *Department) Findings() []upkeep.Finding {
	d.t.Helper()
	scratch := d.Ports
	scratch.Store = d.newStore()
	report := Must(core.New(scratch, d.options).Upkeep.CheckCopyOf(d.Ctx, d.Upkeep, func(string, int64, int64) {}))(d.t)
	return report.Findings
}

func (d *Department) newStore() ports.Store {
	store := Must(sqlite.Open(d.Ctx, teststore.Blank(d.t, d.t.TempDir())))(d.t)
	d.t.Cleanup(func() { require.NoError(d.t, store.Close()) })
	return store
}

// Clock stands at ten in the morning of 2026-10-01, in the department's zone,
// until it is put forward.
type Clock struct{ ahead atomic.Int64 }

// Now implements ports.Clock.
func (c *Clock) Now() time.Time {
	return time.Date(2026, time.October, 1, 2, 0, 0, 0, time.UTC).Add(time.Duration(c.ahead.Load()))
}

// Advance puts the clock forward.
func (c *Clock) Advance(by time.Duration) { c.ahead.Add(int64(by)) }

// Must returns the result of a call that has to succeed: Must(call())(t).
func Must[T any](result T, err error) func(testing.TB) T {
	return func(t testing.TB) T {
		t.Helper()
		require.NoError(t, err)
		return result
	}
}

// Err drops a result that the test does not need.
func Err[T any](_ T, err error) error { return err }

// Refused requires an error of the kind, whose English text or problems mention
// all the words.
func Refused(t testing.TB, kind fault.Kind, err error, words ...string) {
	t.Helper()
	require.Error(t, err)
	refusal := fault.From(err)
	text := refusal.Code.Title.EN + ": " + refusal.Error()
	for _, problem := range refusal.Problems {
		text += "\n" + problem.Attribute + ": " + problem.Message.EN
	}
	require.Equal(t, kind, refusal.Code.Kind, text)
	for _, word := range words {
		require.Contains(t, text, word)
	}
}
