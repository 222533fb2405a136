package core

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"laurel/core/addon"
)

func TestAModuleThatIsOffHasNoChoresAndKeepsItsInvariants(t *testing.T) {
	chores := func(s *Services) (names []string) {
		for _, chore := range s.env.Chores {
			names = append(names, chore.Name)
		}
		return names
	}
	on, off := New(Ports{}, Options{}), New(Ports{}, Options{Off: addon.All})
	assert.ElementsMatch(t, chores(on), append(chores(off), "task deadlines", "pictures of deleted tasks"))
	assert.Len(t, off.env.Invariants, len(on.env.Invariants))
}
