package tests

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// sources parses the module's Go files, but for tests, by path from its root.
func sources(t *testing.T) map[string]*ast.File {
	files := map[string]*ast.File{}
	require.NoError(t, fs.WalkDir(os.DirFS(".."), ".", func(name string, _ fs.DirEntry, err error) error {
		if err == nil && strings.HasSuffix(name, ".go") && !strings.HasSuffix(name, "_test.go") {
			files[name], err = parser.ParseFile(token.NewFileSet(), filepath.Join("..", name), nil, parser.SkipObjectResolution)
		}
		return err
	}))
	require.Contains(t, files, "core/core.go")
	return files
}

// mayImport is the hexagon. Cycles need no rule: they do not compile.
func mayImport(file, imported string) bool {
	within := func(prefixes ...string) bool {
		return slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(imported+"/", prefix+"/") })
	}
	ours := within("laurel")
	standard := !ours && !strings.Contains(strings.Split(imported, "/")[0], ".")
	switch layer := strings.Split(file, "/"); {
	case strings.HasPrefix(file, "ports/porttest/"):
		return !ours || within("laurel/ports", "laurel/internal/testkit")
	case strings.HasPrefix(file, "core/internal/coretest/"):
		return true
	case within("laurel/core/internal/coretest", "laurel/internal/quickhash"):
		return layer[0] == "tests"
	case layer[0] == "ports":
		return standard || within("laurel/ports/printout")
	case layer[0] == "core":
		return (standard && !within("database/sql", "os/exec")) || imported == "laurel/ports" || within("laurel/ports/printout", "laurel/core", "golang.org/x/text")
	case layer[0] == "adapters":
		driving := slices.Contains([]string{"rest", "web", "internal"}, layer[1])
		return !ours || (driving && within("laurel/core")) ||
			within("laurel/ports", "laurel/policies", "laurel/templates", "laurel/guide", "laurel/adapters/internal", "laurel/adapters/"+layer[1])
	case layer[0] == "cmd":
		return !within("laurel/adapters") || strings.HasPrefix(file, "cmd/laurel/app/")
	}
	return true
}

func TestImportsPointInwards(t *testing.T) {
	for name, file := range sources(t) {
		for _, spec := range file.Imports {
			assert.True(t, mayImport(name, strings.Trim(spec.Path.Value, `"`)), "%s must not import %s", name, spec.Path.Value)
		}
	}
	for file, imported := range map[string]string{
		"core/honors/a.go":     "laurel/adapters/sqlite",
		"core/forms/a.go":      "modernc.org/sqlite",
		"core/files/a.go":      "database/sql",
		"core/tasks/a.go":      "laurel/core/internal/coretest",
		"cmd/laurel/app/a.go":  "laurel/internal/quickhash",
		"ports/a.go":           "laurel/core/fault",
		"adapters/web/a.go":    "laurel/adapters/rest",
		"adapters/sqlite/a.go": "laurel/core/accounts",
	} {
		assert.False(t, mayImport(file, imported), "the rule lets %s import %s", file, imported)
	}
}

var formatVerb = regexp.MustCompile(`%(?:\[(\d+)\])?[-+# 0-9.]*([a-zA-Z%])`)

// verbsOf returns the verb that a format applies to each argument.
func verbsOf(format string) map[int]string {
	verbs, next := map[int]string{}, 1
	for _, match := range formatVerb.FindAllStringSubmatch(format, -1) {
		if match[1] != "" {
			next, _ = strconv.Atoi(match[1])
		}
		if match[2] != "%" {
			verbs[next] = match[2]
			next++
		}
	}
	return verbs
}

// go vet cannot check messages, since they carry two formats.
func TestBothLanguagesOfAMessageUseAllItsArguments(t *testing.T) {
	englishAt := map[string]int{"Because": 0, "Say": 0, "invalid": 0, "Invalid": 1, "Add": 2}
	literal := func(e ast.Expr) (string, bool) {
		text, ok := e.(*ast.BasicLit)
		if !ok {
			return "", false
		}
		value, err := strconv.Unquote(text.Value)
		return value, err == nil
	}
	checked := 0
	for name, file := range sources(t) {
		for node := range ast.Preorder(file) {
			call, ok := node.(*ast.CallExpr)
			if !ok || call.Ellipsis.IsValid() {
				continue
			}
			method, ok := call.Fun.(*ast.SelectorExpr)
			if !ok {
				continue
			}
			at, isMessage := englishAt[method.Sel.Name]
			if !isMessage || len(call.Args) < at+2 {
				continue
			}
			en, enOK := literal(call.Args[at])
			zh, zhOK := literal(call.Args[at+1])
			if enOK && zhOK {
				checked++
				assert.Len(t, verbsOf(en), len(call.Args)-at-2, "%s: %s", name, en)
				assert.Equal(t, verbsOf(en), verbsOf(zh), "%s: %s", name, en)
			}
		}
	}
	require.Greater(t, checked, 100)
}
