// Package addon names the modules beside the awards, which an operator can switch off.
//
// A module that is off still declares its collections, migrations and invariants,
// so its data is kept, upgraded, backed up and checked.
package addon

// Set is any number of modules. The empty one stands for the awards, which are always on.
type Set uint8

// The modules.
const (
	// Projects are research projects and their teams.
	Projects Set = 1 << iota
	// Tasks are paid tasks, with organizations, balances and the finance desk.
	Tasks
	// Labelling is the two kinds of task that have pictures. It needs Tasks.
	Labelling

	All = Projects | Tasks | Labelling
)

// Has reports whether any of the modules is in the set.
func (s Set) Has(modules Set) bool { return s&modules != 0 }
