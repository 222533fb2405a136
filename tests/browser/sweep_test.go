package browser

import (
	_ "embed"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"testing"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"laurel/adapters/web"
	"laurel/internal/testkit"
	"laurel/tests/internal/rig"
)

// visit is a page as one person sees it; without a client, as a stranger does.
type visit struct {
	client  *rig.Client
	address string
}

// sweep inspects each page, and requires that the visits cover every page of the modules.
func sweep(t *testing.T, server *rig.Server, visits []visit, modules ...string) {
	t.Helper()
	seen := make([]string, len(visits))
	b := visitor(t, server)
	for i, v := range visits {
		seen[i] = b.inspect(v)
	}
	for _, module := range modules {
		require.NotEmpty(t, web.Pages(module), "the module %s has no pages", module)
		for _, route := range web.Pages(module) {
			assert.Contains(t, seen, route, "no visit shows it")
		}
	}
}

func (b *tab) visit(v visit, language string) {
	b.t.Helper()
	if v.client == nil {
		v.client = &rig.Client{Token: "none"}
	}
	separator := "?"
	if strings.Contains(v.address, "?") {
		separator = "&"
	}
	b.become(v.client).open(v.address + separator + "lang=" + language)
	require.Equal(b.t, 200, eval[int](b, "performance.getEntriesByType('navigation')[0].responseStatus"), "%s\n%s", v.address, b.text())
}

// inspect checks a page in English on a desktop and in Chinese on a phone, and
// its width in all four ways. It returns the page's path pattern.
func (b *tab) inspect(v visit) (route string) {
	b.t.Helper()
	b.visit(v, "en")
	b.inspectWidth(v, "en", phoneWidth)
	b.inspectWidth(v, "en", desktopWidth)
	b.inspectAccessibility(v.address)
	b.inspectKeyboard(v.address)

	b.visit(v, "zh-CN")
	assert.Equal(b.t, "zh-CN", eval[string](b, "document.documentElement.lang"))
	b.inspectWidth(v, "zh", desktopWidth)
	b.inspectWidth(v, "zh", phoneWidth)
	b.inspectAccessibility(v.address)
	return eval[string](b, "document.body.dataset.route")
}

var unsafeInName = regexp.MustCompile(`\W+`)

// inspectWidth also keeps a picture, if SCREENSHOTS names a folder.
func (b *tab) inspectWidth(v visit, language string, width int64) {
	b.t.Helper()
	b.resize(width)
	assert.LessOrEqual(b.t, eval[int64](b, "document.documentElement.scrollWidth"), width, "%s in %s scrolls sideways", v.address, language)
	if dir := os.Getenv("SCREENSHOTS"); dir != "" {
		picture, err := chromedp.Run(b.ctx, chromedp.FullScreenshot(100))
		require.NoError(b.t, err)
		name := fmt.Sprintf("%s-%d%s", language, width, unsafeInName.ReplaceAllString(v.address, "-"))
		if v.client != nil {
			name += fmt.Sprint("-as-", v.client.ID)
		}
		require.NoError(b.t, os.WriteFile(filepath.Join(dir, name+".png"), picture, 0o600))
	}
}

var axeScript = sync.OnceValues(func() ([]byte, error) {
	fetch := exec.Command("../../scripts/fetch-axe.sh")
	fetch.Stderr = os.Stderr
	file, err := fetch.Output()
	if err != nil {
		return nil, err
	}
	return os.ReadFile(strings.TrimSpace(string(file)))
})

// inspectAccessibility fails on what axe-core calls serious or critical.
func (b *tab) inspectAccessibility(name string) {
	b.t.Helper()
	assert.Empty(b.t, b.violations(), "axe-core on %s", name)
}

func (b *tab) violations() []string {
	b.t.Helper()
	b.loadAxe()
	return eval[[]string](b, `axe.run({resultTypes: ["violations"], selectors: false, iframes: false, preload: false}).then(({violations}) => violations
		.filter(({impact}) => impact === "serious" || impact === "critical")
		.flatMap(({id, nodes}) => nodes.map((node) => id + ": " + node.html + " " + node.failureSummary)))`)
}

// loadAxe sends the script only once to a tab, which keeps it compiled for its later pages.
func (b *tab) loadAxe() {
	b.t.Helper()
	if !eval[bool](b, "'startAxe' in window") {
		axe, err := axeScript()
		if err != nil {
			testkit.Need(b.t, "npm")
		}
		require.NoError(b.t, err)
		call(b, page.AddScriptToEvaluateOnNewDocument, page.AddScriptToEvaluateOnNewDocumentParams{
			Source: "window.startAxe = () => {" + string(axe) + "\n}", RunImmediately: new(true),
		})
	}
	require.True(b.t, eval[bool](b, "(window.axe || startAxe(), 'run' in axe)"))
}

//go:embed keyboard.js
var keyboardScript string

// inspectKeyboard presses Tab until it has reached every control, each with a visible mark.
func (b *tab) inspectKeyboard(name string) {
	b.t.Helper()
	missed, unmarked := b.tabThrough()
	assert.Empty(b.t, missed, "Tab does not reach these on %s", name)
	assert.Empty(b.t, unmarked, "the focus cannot be seen on these on %s", name)
}

func (b *tab) tabThrough() (missed, unmarked []string) {
	b.t.Helper()
	_, err := try[chromedp.Void](b, "{"+keyboardScript+"}")
	require.NoError(b.t, err)
	missed = eval[[]string](b, "keyboard.missed()")
	// Dates have a stop for each of their parts, so one round may not be enough.
	for round := 0; round < 10 && len(missed) > 0; round++ {
		b.pressTab(len(missed) + round)
		missed = eval[[]string](b, "keyboard.missed()")
	}
	return missed, eval[[]string](b, "keyboard.unmarked()")
}

// pressTab sends the presses all at once, so that the browser does not paint after each.
func (b *tab) pressTab(times int) {
	var presses sync.WaitGroup
	for range times {
		presses.Go(func() {
			_, err := chromedp.Call(b.ctx, input.DispatchKeyEvent, input.DispatchKeyEventParams{Type: "rawKeyDown", Key: "Tab", Code: "Tab", WindowsVirtualKeyCode: 9})
			assert.NoError(b.t, err)
		})
	}
	presses.Wait()
}
