// Package upkeep looks after the stored data as a whole: it backs it up, restores
// it, checks it and sweeps it. It knows of modules only what they have declared.
package upkeep

import (
	"laurel/core/internal/module"
	"laurel/core/internal/records"
)

// ErrNoData means that Laurel has never run on the store.
var ErrNoData = records.ErrNoData

// Service does the upkeep. It is for the operator, and asks for no actor.
type Service struct{ env *module.Env }

// New returns the service.
func New(env *module.Env) *Service {
	s := &Service{env: env}
	env.DB.Declare(labels, orphans)
	env.Schedule(module.Chore{Name: "sweep", Every: sweepEvery, Do: s.sweep})
	return s
}

// Progress hears, often, how far a stage has got. The total is 0 if unknown.
type Progress func(stage string, done, total int64)

// Totals is how much was handled.
type Totals struct {
	Documents, Files, FileBytes int64
}

// Finding is something wrong with the data, and what to do about it.
type Finding = module.Breach

// Report is the outcome of a backup or a check.
type Report struct {
	Totals
	Findings []Finding
	// Notes are worth knowing, but not wrong.
	Notes []string
}

func (r *Report) add(f Finding) { r.Findings = append(r.Findings, f) }
