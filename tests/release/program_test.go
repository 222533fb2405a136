package release

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"log/slog"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"laurel/adapters/casbin"
	"laurel/adapters/pdf"
	"laurel/adapters/sqlite"
	"laurel/core"
	"laurel/core/access"
	"laurel/core/listing"
	"laurel/policies"
	"laurel/ports"
	"laurel/tests/internal/rig"
)

var (
	codeRow     = regexp.MustCompile(`<tr><td><code>(\d{4})</code></td><td>(\d{3})</td>`)
	commandLine = regexp.MustCompile(`^  ([a-z][\w-]*) ([A-Z_]*)`)
	switchLine  = regexp.MustCompile(`^    (--\S+)`)
	settingLine = regexp.MustCompile(`^  (--\S+) +(LAUREL_\w+)(\*?) .*\(([^()]*)\)$`)
	choices     = regexp.MustCompile(`is not one of (.*)`)
	numberRange = regexp.MustCompile(`is not a whole number from \d+ to (\d+)`)
	policyRule  = regexp.MustCompile(`(?m)^p, *([^,\s]+)`)
)

// describeErrors reads the table of codes in the reference page.
func describeErrors(reference string) facts {
	f := facts{}
	for _, row := range codeRow.FindAllStringSubmatch(reference, -1) {
		f.add("code "+row[1], "has status %s", row[2])
	}
	return f
}

// describeCommandLine reads "laurel help". refusal gives what Laurel says of a
// wrong value for a flag, which names the right ones.
func describeCommandLine(help string, refusal func(flag string) string) facts {
	f, command := facts{}, ""
	for line := range strings.SplitSeq(help, "\n") {
		if match := commandLine.FindStringSubmatch(line); match != nil {
			command = "laurel " + match[1]
			f.add(command, "is a command with the argument %q", match[2])
		} else if match := switchLine.FindStringSubmatch(line); match != nil {
			f.add(command, "has the flag %s", match[1])
		} else if match := settingLine.FindStringSubmatch(line); match != nil {
			f.setting(match[2], match[1], match[3] != "", match[4], refusal(match[1]))
		}
	}
	return f
}

func (f facts) setting(variable, flag string, secret bool, fallback, refusal string) {
	f.add(variable, "is a setting with the flag %s", flag)
	if secret {
		f.add(variable, "can be read from %s_FILE", variable)
	}
	if !strings.Contains(fallback, " ") { // several words describe a default, and are not one
		f.add(variable, "defaults to %s", fallback)
	}
	if match := choices.FindStringSubmatch(refusal); match != nil {
		for choice := range strings.SplitSeq(match[1], ", ") {
			f.add(variable, "takes %q", choice)
		}
	}
	if match := numberRange.FindStringSubmatch(refusal); match != nil {
		f.add(variable, bound+"%s", match[1])
	}
}

func describePolicy(t *testing.T, folder fs.FS) facts {
	f := facts{}
	names, err := fs.Glob(folder, "*.csv")
	require.NoError(t, err)
	for _, name := range names {
		text, err := fs.ReadFile(folder, name)
		require.NoError(t, err)
		for _, rule := range policyRule.FindAllSubmatch(text, -1) {
			f.add(string(rule[1]), "is an action")
		}
	}
	return f
}

// describeSamples takes a digest of each stored sample, which freezes it.
func describeSamples(t *testing.T, testdata fs.FS) facts {
	f := facts{}
	folders, err := fs.Glob(testdata, "format-*")
	require.NoError(t, err)
	for _, folder := range folders {
		sum := sha256.New()
		require.NoError(t, fs.WalkDir(testdata, folder, func(name string, entry fs.DirEntry, err error) error {
			if err != nil || entry.IsDir() {
				return err
			}
			content, err := fs.ReadFile(testdata, name)
			fmt.Fprintf(sum, "%s %d\n%s", name, len(content), content)
			return err
		}))
		f.add(folder, "has the SHA-256 %x", sum.Sum(nil))
	}
	return f
}

func describeTemplateValues(values map[string]string) facts {
	f := facts{}
	for name := range values {
		f.add("."+name, "is a value")
	}
	return f
}

// templateValues returns what the core hands to a template.
func templateValues(t *testing.T) map[string]string {
	store, err := sqlite.Open(t.Context(), filepath.Join(t.TempDir(), "laurel.db"))
	require.NoError(t, err)
	defer store.Close()
	authorizer, err := casbin.Load(policies.Files)
	require.NoError(t, err)
	renderer := &watchedRenderer{Renderer: pdf.New()}
	services := core.New(core.Ports{Store: store, Renderer: renderer, Authorizer: authorizer, Clock: new(rig.Clock)},
		core.Options{Log: slog.New(slog.DiscardHandler), Zone: time.UTC})
	require.NoError(t, services.Open(t.Context()))
	stock, err := services.Letters.Templates(t.Context(), access.Operator(), listing.Query{Limit: 1})
	require.NoError(t, err)
	_, err = services.Letters.Preview(t.Context(), access.Operator(), stock.Items[0].ID)
	require.NotEmpty(t, renderer.values, "nothing was printed: %v", err)
	return renderer.values
}

// watchedRenderer keeps the values of a piece, and does not print it.
type watchedRenderer struct {
	ports.Renderer
	values map[string]string
}

func (r *watchedRenderer) Each(_ context.Context, pieces []ports.Piece, _ func(int, ports.Outcome, []byte) error) error {
	r.values = pieces[0].Values
	return errors.ErrUnsupported
}
