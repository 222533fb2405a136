package web

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/forms"
	"laurel/core/honors"
	"laurel/core/labelling"
	"laurel/core/labels"
	"laurel/core/ledger"
	"laurel/core/letters"
	"laurel/core/organizations"
	"laurel/core/scholarships"
	"laurel/core/tasks"
)

// These tests read every Go file, template and script of the package, so a new
// module's texts are checked without a line of its own.

var (
	han     = regexp.MustCompile(`\p{Han}`)
	wording = regexp.MustCompile(`\p{L}{2,}|\p{Han}`)
	verb    = regexp.MustCompile(`%(?:\[\d\])?([-+#.\d]*[a-zA-Z])`)
	// sameInBoth needs no translation: names, formats, and the language switch.
	sameInBoth = regexp.MustCompile(`\b(Laurel|PDF|CSV|XLSX|ZIP|LaTeX|COCO|VOC|English|zh-CN|en)\b|^中文$`)
)

// flaw says what is wrong with a pair of texts, if anything.
func flaw(en, zh string) string {
	verbs := func(text string) (found []string) {
		for _, match := range verb.FindAllStringSubmatch(text, -1) {
			found = append(found, match[1])
		}
		slices.Sort(found)
		return found
	}
	switch worded := wording.MatchString(sameInBoth.ReplaceAllString(verb.ReplaceAllString(en, ""), "")); {
	case en == "" || zh == "":
		return "one language is empty"
	case worded && !han.MatchString(zh):
		return "the Chinese is missing"
	case han.MatchString(en) && !regexp.MustCompile(`[a-z]{2}`).MatchString(en):
		return "the English is missing"
	case !slices.Equal(verbs(en), verbs(zh)):
		return "the placeholders differ"
	}
	return ""
}

func TestFlawsAreFound(t *testing.T) {
	assert.Empty(t, flaw("%d of %s", "%[2]s的 %[1]d 个"))
	for _, pair := range [][2]string{{"Save", ""}, {"Save", "Save"}, {"保存", "保存"}, {"%d left", "还剩"}} {
		assert.NotEmpty(t, flaw(pair[0], pair[1]), pair)
	}
	assert.Equal(t, []string{"Close", "Save"}, bareWords(`<a title="Close" class="x">{{t "Open" "打开"}}</a><p>Save</p>`))
}

func TestGoTextsAreTranslated(t *testing.T) {
	names, err := filepath.Glob("*.go")
	require.NoError(t, err)
	// Where the English stands among a function's arguments; the Chinese follows it.
	englishAt := map[string]int{"t": 0, "say": 0, "Say": 0, "Because": 0, "Invalid": 1, "count": 2, "Define": 2}
	files, checked := token.NewFileSet(), 0
	for _, name := range slices.DeleteFunc(names, func(name string) bool { return strings.HasSuffix(name, "_test.go") }) {
		file, err := parser.ParseFile(files, name, nil, 0)
		require.NoError(t, err)
		for node := range ast.Preorder(file) {
			if pair, ok := node.(*ast.KeyValueExpr); ok && slices.Contains([]string{"Title", "Lead", "Label", "Hint"}, nameOf(pair.Key)) {
				text, _ := literal(pair.Value)
				assert.NotRegexp(t, wording, sameInBoth.ReplaceAllString(text, ""), "%s: in one language only", files.Position(pair.Pos()))
			}
			call, ok := node.(*ast.CallExpr)
			if !ok {
				continue
			}
			if i, ok := englishAt[nameOf(call.Fun)]; ok && len(call.Args) > i+1 {
				if en, ok := literal(call.Args[i]); ok {
					zh, _ := literal(call.Args[i+1])
					assert.Empty(t, flaw(en, zh), "%s: %q", files.Position(call.Pos()), en)
					checked++
				}
			}
		}
	}
	assert.Greater(t, checked, 100)
}

func nameOf(expression ast.Expr) string {
	switch named := expression.(type) {
	case *ast.Ident:
		return named.Name
	case *ast.SelectorExpr:
		return named.Sel.Name
	}
	return ""
}

func literal(expression ast.Expr) (string, bool) {
	basic, ok := expression.(*ast.BasicLit)
	if !ok {
		return "", false
	}
	text, err := strconv.Unquote(basic.Value)
	return text, err == nil
}

const quoted = `"((?:[^"\\]|\\.)*)"`

var (
	templateText    = regexp.MustCompile(`[{( ]t ` + quoted + `(?: ` + quoted + `)?|[{(]count [^"]+` + quoted + ` ` + quoted + ` ` + quoted)
	templateAction  = regexp.MustCompile(`(?s)\{\{define "\S+-attributes".*?\n\n|\{\{.*?\}\}|<code>.*?</code>|<kbd>.*?</kbd>|&\w+;`)
	spokenAttribute = regexp.MustCompile(`\s(?:title|alt|placeholder|aria-label|data-confirm)="([^"]*)"`)
	tag             = regexp.MustCompile(`<[^>]*>`)
)

// bareWords returns what a template would show in one language only.
func bareWords(source string) (words []string) {
	source = templateAction.ReplaceAllString(source, " ")
	var shown []string
	for _, match := range spokenAttribute.FindAllStringSubmatch(source, -1) {
		shown = append(shown, match[1])
	}
	for _, text := range append(shown, strings.Fields(tag.ReplaceAllString(source, " "))...) {
		words = append(words, wording.FindAllString(sameInBoth.ReplaceAllString(text, ""), -1)...)
	}
	return words
}

func TestTemplatesAreTranslated(t *testing.T) {
	names, err := fs.Glob(templateFiles, "templates/*.html")
	require.NoError(t, err)
	checked := 0
	for _, name := range names {
		source, err := fs.ReadFile(templateFiles, name)
		require.NoError(t, err)
		assert.Empty(t, bareWords(string(source)), "%s has words outside {{t}}", name)
		for _, match := range templateText.FindAllStringSubmatch(string(source), -1) {
			assert.Empty(t, flaw(match[1]+match[4], match[2]+match[5]), "%s: %s", name, match[0])
			checked++
		}
	}
	assert.Greater(t, checked, 100)
}

func TestScriptsTakeTheirWordsFromThePage(t *testing.T) {
	bundled, err := bundleAssets()
	require.NoError(t, err)
	worded := regexp.MustCompile("(textContent|innerText|title|ariaLabel) = [\"`'][A-Za-z]|\\p{Han}")
	assert.Empty(t, worded.FindAllString(string(bundled["laurel.js"].body), -1))
}

// requireTerms fails unless each value of an enumeration has a name.
func requireTerms[V interface {
	~string
	Values() []V
}](t *testing.T, named terms) {
	t.Helper()
	var zero V
	assert.ElementsMatch(t, zero.Values(), collect(named, func(name term) V { return V(name.value) }))
}

func TestEveryValueHasAName(t *testing.T) {
	requireTerms[access.Permission](t, permissionTerms)
	requireTerms[accounts.UserType](t, userTypes)
	requireTerms[accounts.Gender](t, genders)
	requireTerms[forms.FormType](t, formTypes)
	requireTerms[honors.State](t, applicationStates)
	requireTerms[scholarships.LetterState](t, letterStates)
	requireTerms[honors.State](t, decisions)
	requireTerms[honors.Aggregate](t, aggregates)
	requireTerms[scholarships.Verdict](t, letterVerdicts)
	requireTerms[letters.Format](t, batchFormats)
	requireTerms[ledger.Kind](t, entryKinds)
	requireTerms[organizations.Status](t, memberStatuses)
	requireTerms[tasks.Kind](t, taskKinds)
	requireTerms[tasks.Status](t, taskStatuses)
	requireTerms[tasks.WorkState](t, workStates)
	requireTerms[labels.Shape](t, labelShapes)
	requireTerms[labelling.PictureState](t, pictureStates)
	assert.Len(t, fieldTypes, int(forms.Table))
}
