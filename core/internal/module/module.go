// Package module is what every service of the core is built on.
package module

import (
	"context"
	"log/slog"
	"time"

	"laurel/core/access"
	"laurel/core/addon"
	"laurel/core/internal/records"
	"laurel/ports"
)

// Env is shared by all services.
type Env struct {
	DB    *records.DB
	Guard *access.Guard
	Log   *slog.Logger
	// Zone is where the department is: times are shown and printed in it.
	Zone *time.Location
	// Currency is the ISO 4217 code of all amounts; see scalar.Sum.
	Currency string
	// Images reads pictures. It may be nil.
	Images ports.Images
	// SendsMail says that events reach people who are not signed in.
	SendsMail bool
	// Off are the modules that the operator has switched off.
	Off addon.Set

	// Chores is the background work that services have asked for.
	Chores []Chore
	// Invariants are the rules that services have promised to keep.
	Invariants []Invariant
	// Reminders, by kind, and Watches find the events that no change causes.
	Reminders map[string]Reminder
	Watches   []Watch
}

// Chore is work that a serving instance does at start-up and then at intervals.
// Several instances may do it at once.
type Chore struct {
	Name  string
	Every time.Duration
	// Wake, if set, cuts the wait short.
	Wake <-chan struct{}
	Do   func(ctx context.Context) error
}

// Schedule adds a chore. Call it only while services are being built.
func (e *Env) Schedule(chore Chore) {
	e.Chores = append(e.Chores, chore)
}

// Invariant verifies a rule that spans a module's documents, such as a quota. It
// reports each breach, and returns an error only if it could not look.
type Invariant func(tx *records.Tx, report func(Breach)) error

// Breach is stored data that breaks a rule, with what to do about it.
type Breach struct {
	Problem string
	Remedy  string
}

// AddInvariant adds an invariant for `laurel check`. Call it only while services
// are being built.
func (e *Env) AddInvariant(invariant Invariant) {
	e.Invariants = append(e.Invariants, invariant)
}
