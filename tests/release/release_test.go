// Package release holds the program to what its releases promised. Each folder
// of testdata states one release as lines of text, with a copy of its policy.
package release

import (
	"flag"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"
	"github.com/stretchr/testify/require"

	"laurel/policies"
	"laurel/tests/internal/rig"
)

const root = "../.."

var record = flag.String("record", "", `write testdata/NAME from the present code, as "make record-release" does`)

func TestReleasesAreKept(t *testing.T) {
	t.Parallel()
	present := describeProgram(t)
	if *record != "" {
		recordRelease(t, filepath.Join("testdata", *record), present)
	}
	for kind, now := range present {
		t.Run(kind, func(t *testing.T) {
			records, err := filepath.Glob(filepath.Join("testdata", "*", kind+".txt"))
			require.NoError(t, err)
			require.Contains(t, records, filepath.Join("testdata", "1", kind+".txt"))
			for _, name := range records {
				if breaks := broken(readFacts(t, name), now); len(breaks) > 0 {
					t.Errorf("This breaks what %s promises. Keep the old, and add the new beside it.\n%s", name, strings.Join(breaks, "\n"))
				}
			}
		})
	}
}

// describeProgram returns the facts of the present code, by kind.
func describeProgram(t *testing.T) map[string]facts {
	s := rig.Start(t, rig.Embedded()...)
	document := loadDocument(t, s.Anonymous.Get("/openapi.json").Is(200).Body)
	return map[string]facts{
		"go":           describeGo(publicPackages(t)),
		"routes":       describeRoutes(document),
		"schemas":      describeSchemas(document),
		"xml":          describeXML(document),
		"errors":       describeErrors(string(s.Anonymous.Get("//docs").Is(200).Body)),
		"command-line": describeCommandLine(s.Run("", "help").Stdout, refusalsOf(s.Site)),
		"templates":    describeTemplateValues(templateValues(t)),
		"policy":       describePolicy(t, policies.Files),
		"samples":      describeSamples(t, os.DirFS("../testdata")),
	}
}

func refusalsOf(site *rig.Site) func(flag string) string {
	return func(flag string) string { return site.Run("", "version", flag, "?").Stderr }
}

func loadDocument(t *testing.T, source []byte) *openapi3.T {
	document, err := openapi3.NewLoader().LoadFromData(source)
	require.NoError(t, err)
	return document
}

func readFacts(t *testing.T, name string) facts {
	text, err := os.ReadFile(name)
	require.NoError(t, err)
	require.NotEmpty(t, strings.TrimSpace(string(text)), name)
	return parseFacts(string(text))
}

func recordRelease(t *testing.T, folder string, present map[string]facts) {
	require.NoDirExists(t, folder, "a release is recorded once")
	require.NoError(t, os.CopyFS(filepath.Join(folder, "policies"), policies.Files))
	for kind, f := range present {
		require.NoError(t, os.WriteFile(filepath.Join(folder, kind+".txt"), []byte(f.String()), 0o644))
	}
}
