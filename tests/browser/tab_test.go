package browser

import (
	"context"
	_ "embed"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/css"
	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/target"
	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/require"

	"laurel/tests/internal/rig"
)

//go:embed find.js
var findScript string

const (
	desktopWidth = 1280
	phoneWidth   = 375
	height       = 860
)

// tab is one person's browser tab. A script error or a breach of the content
// policy in it fails the test.
type tab struct {
	t       *testing.T
	server  *rig.Server
	ctx     context.Context
	profile cdp.BrowserContextID
	// close closes the tab and leaves the profile.
	close func()
	// scope narrows the search for a label to a row or card with this text.
	scope string
}

// visitor opens a tab in a new profile: nobody is signed in, and the language is English.
func visitor(t *testing.T, server *rig.Server) *tab {
	t.Helper()
	root, err := chromium()
	require.NoError(t, err)
	profile, err := chromedp.CallBrowser(root, target.CreateBrowserContext, target.CreateBrowserContextParams{})
	require.NoError(t, err)
	t.Cleanup(func() {
		_, err := chromedp.CallBrowser(root, target.DisposeBrowserContext, target.DisposeBrowserContextParams(profile))
		require.NoError(t, err)
	})
	return (&tab{t: t, server: server, profile: profile.BrowserContextID}).another()
}

// signedIn opens a tab that has the client's session.
func signedIn(t *testing.T, server *rig.Server, client *rig.Client) *tab {
	t.Helper()
	return visitor(t, server).become(client)
}

func (b *tab) become(client *rig.Client) *tab {
	b.t.Helper()
	call(b, network.SetCookie, network.SetCookieParams{Name: "laurel_session", Value: client.Token, URL: b.server.URL})
	return b
}

// another opens a second tab in the same profile.
func (b *tab) another() *tab {
	b.t.Helper()
	root, _ := chromium()
	ctx, cancel := chromedp.NewContext(root, chromedp.WithExistingBrowserContext(b.profile))
	next := &tab{t: b.t, server: b.server, ctx: ctx, profile: b.profile}
	messages, watched := chromedp.Console(ctx), make(chan struct{})
	go func() {
		defer close(watched)
		for message, err := range messages {
			if err != nil {
				return
			}
			if message.Type == chromedp.ConsoleException || strings.Contains(message.Text, "Content Security Policy") {
				b.t.Errorf("the browser reports: %s", message.Text)
			}
		}
	}()
	next.close = func() { cancel(); <-watched }
	b.t.Cleanup(next.close)
	call(next, emulation.SetUserAgentOverride, emulation.SetUserAgentOverrideParams{UserAgent: "Laurel's tests", AcceptLanguage: "en"})
	call(next, css.Disable, cdp.Empty{}) // chromedp asks for reports on style sheets, which no test reads
	call(next, emulation.SetFocusEmulationEnabled, emulation.SetFocusEmulationEnabledParams{Enabled: true})
	next.resize(desktopWidth)
	return next
}

func call[P, R any](b *tab, command cdp.Command[P, R], params P) {
	b.t.Helper()
	_, err := chromedp.Call(b.ctx, command, params)
	require.NoError(b.t, err)
}

func (b *tab) do(steps ...chromedp.Action[chromedp.Void]) {
	b.t.Helper()
	ctx, cancel := context.WithTimeout(b.ctx, patience)
	defer cancel()
	require.NoError(b.t, chromedp.Do(ctx, steps...))
}

func (b *tab) resize(width int64) { b.do(chromedp.EmulateViewport(width, height)) }

// script fills an expression's %s with JavaScript literals, and gives it find.js.
func script(expression string, args ...any) string {
	for i, arg := range args {
		args[i], _ = json.Marshal(arg) // strings and numbers always can be
	}
	return "(() => {" + findScript + "return " + fmt.Sprintf(expression, args...) + "})()"
}

func try[T any](b *tab, source string) (T, error) {
	ctx, cancel := context.WithTimeout(b.ctx, patience)
	defer cancel()
	return chromedp.Run(ctx, chromedp.Evaluate[T](source, chromedp.EvalAwaitPromise))
}

// eval returns the value of an expression in the page.
func eval[T any](b *tab, expression string, args ...any) T {
	b.t.Helper()
	value, err := try[T](b, script(expression, args...))
	require.NoError(b.t, err, expression)
	return value
}

// until waits for an expression to be truthy, across any change of page.
func (b *tab) until(expression string, args ...any) {
	b.t.Helper()
	source := script("Boolean("+expression+")", args...)
	for deadline := time.Now().Add(patience); ; time.Sleep(20 * time.Millisecond) {
		if holds, _ := try[bool](b, source); holds { // it fails while a page is being replaced
			return
		}
		if time.Now().After(deadline) {
			require.FailNowf(b.t, "it never came true", "%s\n%s", fmt.Sprintf(expression, args...), b.text())
		}
	}
}

func (b *tab) open(address string) *tab {
	b.t.Helper()
	b.do(chromedp.Navigate(b.server.URL + address))
	return b
}

func (b *tab) text() string { return eval[string](b, "document.body.innerText") }

// sees waits until the page shows each text.
func (b *tab) sees(texts ...string) *tab {
	b.t.Helper()
	for _, text := range texts {
		b.until("scope(%s) && (scope(%[1]s).body ?? scope(%[1]s)).innerText.includes(%s)", b.scope, text)
	}
	return b
}

// in narrows the next steps to the row or card that holds the text.
func (b *tab) in(text string) *tab {
	narrowed := *b
	narrowed.scope = text
	return &narrowed
}

// press clicks something that stays on the page.
func (b *tab) press(label string) *tab {
	b.t.Helper()
	at := eval[[]float64](b, "centre(clickable(%s, %s))", b.scope, label)
	if at == nil {
		require.FailNowf(b.t, "there is nothing to click", "%q in %q\n%s", label, b.scope, b.text())
	}
	b.do(chromedp.MouseClickXY(at[0], at[1]))
	return b
}

// leaves waits for the next page after a step.
func (b *tab) leaves(step func()) *tab {
	b.t.Helper()
	b.until("window.left = true")
	step()
	b.until("!window.left && document.readyState === 'complete'")
	return b.in("")
}

// click follows a link or sends a form. It first opens the part of the menu that holds the link.
func (b *tab) click(label string) *tab {
	b.t.Helper()
	if heading := eval[string](b, "foldedUnder(%s, %s)", b.scope, label); heading != "" {
		b.press(heading)
	}
	return b.leaves(func() { b.press(label) })
}

// confirm clicks a button that must ask first, and says yes.
func (b *tab) confirm(label string) *tab {
	b.t.Helper()
	b.press(label).until("document.querySelector('dialog[open]')")
	return b.click("Yes, go ahead")
}

// fill replaces what inputs hold, given as label, value, label, value. Lists and
// dates are set directly, since the browser draws their pickers outside the page.
func (b *tab) fill(pairs ...string) *tab {
	b.t.Helper()
	for i := 0; i < len(pairs); i += 2 {
		label, value := pairs[i], pairs[i+1]
		kind := eval[string](b, "((e) => (e?.focus(), e?.select?.(), e?.type ?? ''))(input(%s, %s))", b.scope, label)
		switch kind {
		case "":
			require.FailNowf(b.t, "there is no such input", "%q\n%s", label, b.text())
		case "select-one", "date", "datetime-local":
			require.True(b.t, eval[bool](b, `((e, v) => {
				e.value = e.options ? [...e.options].find((o) => words(o) === v)?.value : v;
				for (const type of ["input", "change"]) e.dispatchEvent(new Event(type, {bubbles: true}));
				return e.value !== "";
			})(document.activeElement, %s)`, value), "%s does not take %q", label, value)
		default:
			call(b, input.InsertText, input.InsertTextParams{Text: value})
		}
	}
	return b
}

// value returns what an input holds.
func (b *tab) value(label string) string {
	b.t.Helper()
	return eval[string](b, "input(%s, %s).value", b.scope, label)
}

// errorOf returns the error that stands beside an input.
func (b *tab) errorOf(label string) string {
	b.t.Helper()
	return eval[string](b, "input(%s, %s).closest('.control').querySelector('.notes .error')?.textContent ?? ''", b.scope, label)
}

// attach chooses a file and waits for its upload.
func (b *tab) attach(label, name string, content []byte) *tab {
	b.t.Helper()
	file := filepath.Join(b.t.TempDir(), name)
	require.NoError(b.t, os.WriteFile(file, content, 0o600))
	id := eval[string](b, "input(%s, %s).id", b.scope, label)
	b.do(chromedp.SetUploadFiles(chromedp.CSS(fmt.Sprintf("[id=%q]", id)), []string{file}))
	b.until("clickable('', %s)", name)
	return b
}

// download clicks a link and returns the file that the browser saves.
func (b *tab) download(label string) (content []byte) {
	b.t.Helper()
	dir := b.t.TempDir()
	_, err := chromedp.CallBrowser(b.ctx, browser.SetDownloadBehavior, browser.SetDownloadBehaviorParams{Behavior: "allow", BrowserContextID: b.profile, DownloadPath: dir})
	require.NoError(b.t, err)
	b.press(label)
	require.Eventually(b.t, func() bool {
		saved, _ := os.ReadDir(dir)
		if len(saved) == 1 && !strings.HasSuffix(saved[0].Name(), ".crdownload") && !strings.HasPrefix(saved[0].Name(), ".") {
			content, _ = os.ReadFile(filepath.Join(dir, saved[0].Name()))
		}
		return len(content) > 0
	}, patience, 20*time.Millisecond, "nothing was downloaded")
	return content
}

// signIn fills in the sign-in page.
func (b *tab) signIn(account string) *tab {
	b.t.Helper()
	return b.open("/").fill("Student id, email or phone", account, "Password", rig.Password).click("Sign in")
}
