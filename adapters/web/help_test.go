package web

import (
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"laurel/core/fault"
	"laurel/guide"
)

// guideSections returns the HTML of a language's guide by "chapter#section", and by "chapter" for an introduction.
func guideSections(t *testing.T, language fault.Language) map[string]string {
	t.Helper()
	chapters, err := guides[language]()
	require.NoError(t, err)
	sections, ids := map[string]string{}, map[string]bool{}
	for _, one := range chapters {
		sections[one.Name] = string(one.Introduction)
		for _, section := range one.Sections {
			assert.False(t, ids[section.ID], "two sections have the id %s", section.ID)
			sections[one.Name+"#"+section.ID], ids[section.ID] = string(section.Body), true
		}
	}
	require.Contains(t, sections, "setup#roster")
	return sections
}

func firstGroups(pattern, text string) []string {
	return collect(regexp.MustCompile(pattern).FindAllStringSubmatch(text, -1), func(match []string) string { return match[1] })
}

func TestAChapterIsRendered(t *testing.T) {
	files := fstest.MapFS{"en/01-first-steps.md": {Data: []byte("# Title\r\n\r\nLead.\r\n\r\nMore.\r\n\r\n## <a id=\"one\"></a>One\r\n\r\nSee [that](02-other.md#two) <script>.\r\n")}}
	chapters, err := readGuide(files, fault.English)
	require.NoError(t, err)
	assert.Equal(t, []chapter{{Name: "first-steps", Title: "Title", Lead: "Lead.", Introduction: "<p>More.</p>\n", Sections: []chapterSection{
		{ID: "one", Title: "One", Body: `<p>See <a href="/help/other#two">that</a> <!-- raw HTML omitted -->.</p>` + "\n"},
	}}}, chapters)

	files["en/02-other.md"] = &fstest.MapFile{Data: []byte("# Other\n\nLead.\n\n![A picture](images/lost.png)\n")}
	_, err = readGuide(files, fault.English)
	assert.ErrorContains(t, err, "en/images/lost.png")
}

func TestBothLanguagesOfTheGuideHaveTheSameParts(t *testing.T) {
	english, chinese := guideSections(t, fault.English), guideSections(t, fault.Chinese)
	require.ElementsMatch(t, slices.Collect(maps.Keys(english)), slices.Collect(maps.Keys(chinese)))
	for name := range english {
		for _, part := range []string{`<(li|tr)>`, `src="[^"]+/(.+?\.png)`, `href="(#.+?|/help/[a-z#-]+)"`} {
			assert.Equal(t, firstGroups(part, english[name]), firstGroups(part, chinese[name]), name)
		}
	}
}

func TestTheGuideIsWhole(t *testing.T) {
	contents, err := os.ReadFile("../../guide/README.md")
	require.NoError(t, err)
	for _, language := range languages {
		sections := guideSections(t, language)
		var shown []string
		for name, html := range sections {
			assert.NotRegexp(t, `\*\*|<h\d|raw HTML|alt=""|/v1\b|<code>`, html, "%s in %s", name, language)
			own, _, _ := strings.Cut(name, "#")
			for _, to := range firstGroups(`href="([^"?]+)"`, html) {
				if strings.HasPrefix(to, "#") {
					to = own + to
				}
				assert.Contains(t, slices.Collect(maps.Keys(sections)), strings.TrimPrefix(to, "/help/"), "a link of %s in %s", name, language)
			}
			shown = append(shown, firstGroups(`src="/help/(.+?)\?`, html)...)
		}
		pictures, err := fs.Glob(guide.Files, string(language)+"/images/*")
		require.NoError(t, err)
		assert.ElementsMatch(t, pictures, shown)
		files, err := fs.Glob(guide.Files, string(language)+"/*.md")
		require.NoError(t, err)
		assert.Equal(t, files, firstGroups(`\((`+string(language)+`/.+?)\)`, string(contents)))
	}
}

var (
	textPair = regexp.MustCompile(`"([^"\n]+)",?\s+"([^"\n]*\p{Han}[^"\n]*)"`)
	// leftUnquoted is what the guide leaves out of a page's words: a count at their end, and a colon.
	leftUnquoted = regexp.MustCompile(`( \(%d\)|（%d 项）|[:：]( ?%d( 项)?)?)$`)
)

// pagesWords returns every text of the pages, as the guide would quote it.
func pagesWords(t *testing.T) map[fault.Language]map[string]bool {
	t.Helper()
	words := map[fault.Language]map[string]bool{fault.English: {}, fault.Chinese: {}}
	for _, pattern := range []string{"*.go", "templates/*.html"} {
		names, err := filepath.Glob(pattern)
		require.NoError(t, err)
		for _, name := range slices.DeleteFunc(names, func(name string) bool { return strings.HasSuffix(name, "_test.go") }) {
			source, err := os.ReadFile(name)
			require.NoError(t, err)
			for _, pair := range textPair.FindAllStringSubmatch(string(source), -1) {
				words[fault.English][asQuoted(pair[1])], words[fault.Chinese][asQuoted(pair[2])] = true, true
			}
		}
	}
	return words
}

func asQuoted(text string) string {
	return strings.NewReplacer(" … ", "…", " …", "…").Replace(verb.ReplaceAllString(leftUnquoted.ReplaceAllString(text, ""), "…"))
}

func TestTheGuideQuotesThePagesExactly(t *testing.T) {
	for language, words := range pagesWords(t) {
		checked := 0
		for name, html := range guideSections(t, language) {
			for _, bold := range firstGroups(`<strong>(.+?)</strong>`, html) {
				assert.True(t, words[asQuoted(bold)], "guide/%s, %s: no page says %q", language, name, bold)
				checked++
			}
		}
		assert.Greater(t, checked, 200)
	}
}

func TestPagesLinkToSectionsThatExist(t *testing.T) {
	sections := slices.Collect(maps.Keys(guideSections(t, fault.English)))
	check := func(pattern, section string) {
		assert.Contains(t, sections, section)
		assert.True(t, slices.ContainsFunc(Paths(), func(page string) bool { return strings.HasPrefix(page+"/", pattern+"/") }), "no page is at or under %s", pattern)
	}
	for pattern, section := range pageHelp {
		check(pattern, section)
	}
	for pattern, office := range officeHelp {
		check(pattern, office.section)
	}
	for _, section := range actionHelp {
		check("/honors/actions", section)
	}
	for id := range addonSections {
		assert.Contains(t, sections, "work#"+id)
	}
}
