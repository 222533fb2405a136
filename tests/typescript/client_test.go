// Package typescript generates a client from the served OpenAPI document, compiles
// cycle.ts against it, and runs that.
package typescript

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"laurel/internal/testkit"
	"laurel/tests/internal/rig"
)

func TestAGeneratedClientRunsTheAwardsCycle(t *testing.T) {
	testkit.Need(t, "bash", "node", "npm")
	s, dir := rig.Start(t), t.TempDir()
	require.NoError(t, os.CopyFS(dir, os.DirFS(".")))
	require.NoError(t, os.Symlink(strings.TrimSpace(run(t, ".", "../../scripts/install-npm.sh", ".")), filepath.Join(dir, "node_modules")))
	require.NoError(t, os.WriteFile(filepath.Join(dir, "openapi.json"), s.Anonymous.Get("/openapi.json").Is(200).Body, 0o600))

	run(t, dir, "node_modules/.bin/openapi-typescript", "openapi.json", "--output", "laurel.ts")
	run(t, dir, "node_modules/.bin/tsc")
	require.Equal(t, "The cycle is complete.\n", run(t, dir, "node", "out/cycle.js", s.URL, rig.Password))
}

func TestTheClientOverrulesNoType(t *testing.T) {
	source, err := os.ReadFile("cycle.ts")
	require.NoError(t, err)
	for line := range strings.Lines(string(source)) {
		require.NotRegexp(t, `\b(as|any)\b|@ts-|[\w)\]]![^=]|[^\w]<\w+>`, line)
	}
}

func TestTheLockFileNamesNoRegistry(t *testing.T) {
	lock, err := os.ReadFile("package-lock.json")
	require.NoError(t, err)
	require.NotContains(t, string(lock), `"resolved"`)
}

func run(t *testing.T, dir, program string, args ...string) string {
	t.Helper()
	command := exec.CommandContext(t.Context(), program, args...)
	var complaints bytes.Buffer
	command.Dir, command.Stderr = dir, &complaints
	output, err := command.Output()
	require.NoError(t, err, "%s:\n%s%s", program, output, &complaints)
	return string(output)
}
