package release

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/getkin/kin-openapi/openapi3"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"laurel/tests/internal/rig"
)

// These tests break one promise of each kind, to show that the guard notices.

func assertBreaks(t *testing.T, released, present facts, want string) {
	t.Helper()
	if breaks := broken(released, present); want == "" {
		assert.Empty(t, breaks)
	} else {
		assert.Contains(t, strings.Join(breaks, "\n"), want)
	}
}

func firstRelease(t *testing.T, kind string) facts {
	return readFacts(t, filepath.Join("testdata", "1", kind+".txt"))
}

func replaced(t *testing.T, text, old, fresh string) string {
	require.Contains(t, text, old)
	return strings.ReplaceAll(text, old, fresh)
}

func TestAChangedGoNameIsNoticed(t *testing.T) {
	const source = `package prizes
const Gold = 1
var Default Prize
type base struct{ ID int64 }
type Prize struct { base; Name string }
func (p Prize) Title(short bool) string { return "" }
type Store interface { Get(id int64) Prize }
func Award[T any](to T, prizes ...Prize) {}
type Entry = entry
type entry struct{ Note string }
`
	describe := func(source string) facts {
		files := token.NewFileSet()
		file, err := parser.ParseFile(files, "prizes.go", source, 0)
		require.NoError(t, err)
		checked, err := new(types.Config).Check("laurel/core/prizes", files, []*ast.File{file}, nil)
		require.NoError(t, err)
		return describeGo([]*types.Package{checked})
	}
	for _, c := range []struct{ old, fresh, want string }{
		{"Gold = 1", "Golden = 1", "core/prizes.Gold: is const"},
		{"Gold = 1", "Gold = 2", "core/prizes.Gold: is const"},
		{"Default Prize", "Default *Prize", "Default: is var"},
		{"Name string", "Name int", "Prize: has field Name"},
		{"ID int64", "Number int64", "Prize: has field ID"},
		{"Name string", "Name string; tags []string", "Prize: is comparable"},
		{"short bool", "short, loud bool", "Prize: has method Title"},
		{"(p Prize)", "(p *Prize)", "Prize: has method Title"},
		{"Get(id int64) Prize", "Get(id int64) Prize; Put(Prize)", "new demand: core/prizes.Store: requires method Put"},
		{"...Prize", "[]Prize", "Award: is func"},
		{"T any", "T comparable", "Award: is func"},
		{"Note string", "Remark string", "Entry: has field Note"},

		{"Name string", "Name string; Year int", ""},
		{"short bool", "brief bool", ""},
		{"base", "common", ""},
		{"entry", "line", ""},
		{"var Default", "type Other interface{ Put(Prize) }\nvar Default", ""},
	} {
		t.Run(c.fresh, func(t *testing.T) {
			assertBreaks(t, describe(source), describe(replaced(t, source, c.old, c.fresh)), c.want)
		})
	}
}

func TestAChangedAPIIsNoticed(t *testing.T) {
	t.Parallel()
	s := rig.Start(t, rig.Embedded()...)
	document := loadDocument(t, s.Anonymous.Get("/openapi.json").Is(200).Body)
	users, user := document.Paths.Value("/v1/users"), document.Components.Schemas["User"].Value
	newUser := users.Post.RequestBody.Value.Content["application/json"].Schema.Value
	query := func(name string) *openapi3.Parameter { return users.Get.Parameters.GetByInAndName("query", name) }

	changes := map[string]func(){
		"DELETE /v1/honors/{honor_id}: is operation":  func() { document.Paths.Value("/v1/honors/{honor_id}").Delete = nil },
		"GET /v1/users: is operation get_users":       func() { users.Get.OperationID = "list_users" },
		"GET /v1/users query gpa_lower: takes number": func() { query("gpa_lower").Name = "min_gpa" },
		"new demand: GET /v1/users: requires query q": func() { query("q").Required = true },
		"lowered from 200: GET /v1/users query limit": func() { query("limit").Schema.Value.WithMax(100) },
		"POST /v1/users body.nickname: takes string":  func() { delete(newUser.Properties, "nickname") },
		"POST /v1/users body: requires email":         func() { newUser.Required = append(newUser.Required, "email") },
		"POST /v1/users: answers 201":                 func() { users.Post.Responses.Delete("201") },
		"User.gpa: is number":                         func() { user.Properties["gpa"] = openapi3.NewStringSchema().NewRef() },
		"User.bio: is string":                         func() { delete(user.Properties, "bio") },
		"User.name: is always there":                  func() { user.Required = nil },
		`User.type: may be "guest"`:                   func() { user.Properties["type"].Value.Enum = []any{"staff"} },
		"GET /v1/users: is <list><user>":              func() { document.Components.Schemas["UserListXml"].Value.Items.Value.XML.Name = "person" },
		"a failure: is <error>":                       func() { document.Components.Schemas["FailureXml"].Value.XML.Name = "failure" },
		"Standing: is a schema":                       func() { delete(document.Components.Schemas, "Standing") },
	}
	for _, change := range changes {
		change()
	}
	breaks := slices.Concat(
		broken(firstRelease(t, "routes"), describeRoutes(document)),
		broken(firstRelease(t, "schemas"), describeSchemas(document)),
		broken(firstRelease(t, "xml"), describeXML(document)),
	)
	for want := range changes {
		assert.Contains(t, strings.Join(breaks, "\n"), want)
	}

	reference := string(s.Anonymous.Get("//docs").Is(200).Body)
	assertBreaks(t, firstRelease(t, "errors"), describeErrors(replaced(t, reference, "<code>1404<", "<code>1499<")), "code 1404")
	assertBreaks(t, firstRelease(t, "errors"), describeErrors(replaced(t, reference, "<td>412<", "<td>409<")), "code 1021: has status 412")
}

func TestAChangedCommandLineIsNoticed(t *testing.T) {
	site := rig.NewSite(t, rig.Embedded()...)
	released, help, refusals := firstRelease(t, "command-line"), site.Run("", "help").Stdout, refusalsOf(site)
	for _, c := range []struct{ old, fresh, want string }{
		{"  backup FILE", "  export FILE", "laurel backup: is a command"},
		{"--exit", "--quit", "laurel demo: has the flag --exit"},
		{"--data-dir", "--home", "LAUREL_DATA_DIR: is a setting with the flag --data-dir"},
		{"LAUREL_LISTEN", "LAUREL_ADDRESS", "LAUREL_LISTEN: is a setting"},
		{"LAUREL_METRICS_TOKEN*", "LAUREL_METRICS_TOKEN", "LAUREL_METRICS_TOKEN_FILE"},
		{"(closed)", "(open)", "LAUREL_REGISTRATION: defaults to closed"},
		{"address to serve on", "where to listen", ""},
	} {
		assertBreaks(t, released, describeCommandLine(replaced(t, help, c.old, c.fresh), refusals), c.want)
	}
	withoutBuiltin := func(flag string) string { return strings.ReplaceAll(refusals(flag), "builtin", "plain") }
	assertBreaks(t, released, describeCommandLine(help, withoutBuiltin), `LAUREL_RENDERER: takes "builtin"`)
}

func TestALostTemplateValueIsNoticed(t *testing.T) {
	values := templateValues(t)
	delete(values, "Student.Class")
	assertBreaks(t, firstRelease(t, "templates"), describeTemplateValues(values), ".Student.Class")
}

func TestALostActionIsNoticed(t *testing.T) {
	assertBreaks(t, firstRelease(t, "policy"), describePolicy(t, fstest.MapFS{"a.csv": {Data: []byte("p, users.list, user\n")}}), "users.read")
}

func TestAChangedSampleIsNoticed(t *testing.T) {
	for name, change := range map[string]func(folder string) error{
		"edited":  func(folder string) error { return os.Truncate(filepath.Join(folder, "data", "laurel.db"), 512) },
		"removed": func(folder string) error { return os.Remove(filepath.Join(folder, "backup.zip")) },
		"added":   func(folder string) error { return os.WriteFile(filepath.Join(folder, "more"), nil, 0o600) },
	} {
		t.Run(name, func(t *testing.T) {
			testdata := t.TempDir()
			folder := filepath.Join(testdata, "format-1")
			require.NoError(t, os.CopyFS(folder, os.DirFS("../testdata/format-1")))
			assertBreaks(t, firstRelease(t, "samples"), describeSamples(t, os.DirFS(testdata)), "")
			require.NoError(t, change(folder))
			assertBreaks(t, firstRelease(t, "samples"), describeSamples(t, os.DirFS(testdata)), "format-1")
		})
	}
}
