package tests

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"laurel/adapters/casbin"
	"laurel/internal/testkit"
	"laurel/tests/internal/rig"
)

const firstPolicy = "release/testdata/1/policies"

// Whoever the access matrix lets in gets in under the first release's folder too,
// unless the stock policy has since changed who may call the route. That folder
// knows no counselors, so they get only what anyone who is signed in does.
func TestTheFirstPolicyFolderKeepsEveryRouteWorking(t *testing.T) {
	rig.FirstRunOnly(t)
	testkit.Slow(t)
	server := startForAccess(t, append(rig.Embedded(), "LAUREL_POLICY_DIR="+firstPolicy)...) // the store has no part in it
	require.NotContains(t, server.Log.String(), "refused to everyone")
	stock, err := casbin.Stock()
	require.NoError(t, err)
	first, err := casbin.Load(os.DirFS(firstPolicy))
	require.NoError(t, err)

	paths := server.Anonymous.Get("/openapi.json").Object("paths")
	checked := 0
	visitMatrix(server, func(s *scene, r rule, name string, caller *rig.Client) {
		method, template, _ := strings.Cut(r.route, " ")
		action := paths[template].(J)[strings.ToLower(method)].(J)["x-action"].(string)
		if strings.HasPrefix(name, "counselor") && r.allows(name) && !r.allows("other") {
			checkRule(t, s, r, "other", caller)
		} else if r.allows(name) && assert.ObjectsAreEqual(withoutCounselors(stock.Rules(action)), withoutCounselors(first.Rules(action))) {
			checkRule(t, s, r, name, caller)
			checked++
		}
	})
	require.Greater(t, checked, 500)
}

func withoutCounselors(rules [][]string) [][]string {
	return slices.DeleteFunc(slices.Clone(rules), func(needs []string) bool { return slices.Contains(needs, "counselor") })
}

func TestCheckNamesTheGapsOfAPolicyFolder(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	require.NoError(t, os.CopyFS(folder, os.DirFS(firstPolicy)))
	require.NoError(t, os.Remove(filepath.Join(folder, "money.csv")))
	own, err := casbin.Load(os.DirFS(folder))
	require.NoError(t, err)
	inherited, refused := own.Gaps()
	require.NotEmpty(t, refused)

	outcome := rig.NewSite(t, append(rig.Embedded(), "LAUREL_POLICY_DIR="+folder)...).Run("", "check")
	mustSucceed(t, outcome)
	require.Contains(t, outcome.Stdout, "refused to everyone: "+strings.Join(refused, ", "))
	for _, action := range inherited {
		require.Contains(t, outcome.Stdout, "p, "+action+", ")
	}
}
