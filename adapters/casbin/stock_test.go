package casbin

import (
	"os"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/require"

	"laurel/policies"
)

func TestOnlyLaterActionsFallBackOnTheStockRule(t *testing.T) {
	model, err := policies.Files.ReadFile("model.conf")
	require.NoError(t, err)
	policy := func(rules ...string) *Authorizer {
		a, err := load(fstest.MapFS{"model.conf": {Data: model}, "rules.csv": {Data: []byte(strings.Join(rules, "\n"))}})
		require.NoError(t, err)
		return a
	}
	own := policy("p, users.list, export", "p, later.overridden, export", "p, later.forbidden, nobody")
	own.fillFrom(policy("p, users.list, user", "p, users.read, user", "p, later.kept, user", "p, later.overridden, user", "p, later.forbidden, user"))

	for action, want := range map[string]string{
		"users.list": "export", "users.read": "", "later.kept": "user", "later.overridden": "export", "later.forbidden": "", "unknown": "",
	} {
		for _, held := range []string{"user", "export", "admin"} {
			allowed, err := own.Allows(action, []string{"anyone", "login", held})
			require.NoError(t, err)
			require.Equal(t, held == want, allowed, "%s for %s", action, held)
		}
	}
	require.Equal(t, [][]string{{"user"}}, own.Rules("later.kept"))
	inherited, refused := own.Gaps()
	require.Equal(t, []string{"later.kept"}, inherited)
	require.Equal(t, []string{"users.read"}, refused)
}

func TestTheFirstActionsAreThoseOfTheFirstRelease(t *testing.T) {
	first, err := load(os.DirFS("../../tests/release/testdata/1/policies"))
	require.NoError(t, err)
	var released, listed []string
	for action := range first.rules {
		released = append(released, action)
	}
	for line := range strings.Lines(firstActions) {
		if !strings.HasPrefix(line, "#") {
			listed = append(listed, strings.TrimSuffix(line, "\n"))
		}
	}
	require.ElementsMatch(t, released, listed)
}
