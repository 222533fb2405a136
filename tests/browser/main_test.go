// Package browser uses the pages in headless Chromium, as people do: it finds
// things by their words, and clicks and types with real input events.
package browser

import (
	"context"
	"os"
	"os/exec"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"laurel/internal/testkit"
	"laurel/tests/internal/rig"
)

type J = rig.J

var path = rig.Path

// patience only bounds a failure: every wait ends as soon as its condition holds.
const patience = 2 * time.Minute

var closeChromium = func() {}

// program prefers Chromium without its windows and toolbars, which takes a third less time.
func program() string {
	const shell = "chromium-headless-shell"
	if _, err := exec.LookPath(shell); err == nil {
		return shell
	}
	return "chromium"
}

// chromium is the one browser that all tests share, each in profiles of its own.
var chromium = sync.OnceValues(func() (context.Context, error) {
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(program()), chromedp.DisableGPU, chromedp.WSURLReadTimeout(patience),
		chromedp.Flag("no-sandbox", os.Geteuid() == 0), chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost"),
		// Kept pages, and the browser's own toolbars, each cost a process that no test needs.
		chromedp.Flag("disable-features", "Translate,BackForwardCache,RenderDocument,AutofillServerCommunication,SpareRendererForSitePerProcess,"+
			"WebUIOmniboxPopup,WebUIOmniboxAimPopup,WebUIOmniboxFullPopup,InitialWebUI,WebUIReloadButton,PreloadTopChromeWebUI"),
		chromedp.Flag("force-prefers-reduced-motion", true), chromedp.Flag("disable-smooth-scrolling", true),
		// No page lives long enough to repay the optimising compilers, or frequent collections.
		chromedp.Flag("js-flags", "--max-opt=1 --min-semi-space-size=32 --no-flush-bytecode"),
	)
	allocator, release := chromedp.NewExecAllocator(context.Background(), options...)
	ctx, cancel := chromedp.NewContext(allocator)
	closeChromium = func() { cancel(); release() }
	return ctx, chromedp.Do(ctx)
})

func TestMain(m *testing.M) {
	defer func() { closeChromium() }()
	m.Run()
}

func start(t *testing.T, env ...string) *rig.Server {
	t.Helper()
	testkit.Need(t, program())
	t.Parallel()
	return rig.Start(t, env...)
}
