package casbin

import (
	_ "embed"
	"maps"
	"slices"
	"strings"
	"sync"

	"laurel/policies"
)

//go:embed first-actions.txt
var firstActions string

// Stock returns the policy that Laurel comes with. It is read once.
func Stock() (*Authorizer, error) { return loadStock() }

var loadStock = sync.OnceValues(func() (*Authorizer, error) { return load(policies.Files) })

// fillFrom leaves to the stock policy each later action that a has no rule for.
// The stock policy answers by its own model, since a's may be another.
func (a *Authorizer) fillFrom(stock *Authorizer) {
	first := strings.Fields(firstActions)
	a.stock = stock
	for _, action := range slices.Sorted(maps.Keys(stock.rules)) {
		switch {
		case a.rules[action] != nil:
		case slices.Contains(first, action):
			a.refused = append(a.refused, action)
		default:
			a.inherited = append(a.inherited, action)
		}
	}
}

// Gaps lists the actions for which the folder has no rule: those that follow the
// stock rule, and those that are refused to everyone.
func (a *Authorizer) Gaps() (inherited, refused []string) {
	return slices.Clone(a.inherited), slices.Clone(a.refused)
}

// deciding returns the policy that has the say on an action.
func (a *Authorizer) deciding(action string) *Authorizer {
	if _, found := slices.BinarySearch(a.inherited, action); found {
		return a.stock
	}
	return a
}
