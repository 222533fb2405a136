package browser

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/require"

	"laurel/tests/internal/rig"
)

// secretary uses the pages in Chinese, and counts what that costs her. She has no way to go to an address.
type secretary struct {
	tab     *tab
	account string
	stages  []effort
	pages   int
}

// effort is what one stage of the year took.
type effort struct {
	stage          string
	clicks, fields int
	// slowest is the longest wait for a page.
	slowest time.Duration
}

// newSecretary opens Laurel from her bookmark, on a small laptop.
func newSecretary(b *tab, account string) *secretary {
	call(b, emulation.SetUserAgentOverride, emulation.SetUserAgentOverrideParams{UserAgent: "Laurel's tests", AcceptLanguage: "zh-CN"})
	b.do(chromedp.EmulateViewport(1366, 768))
	s := &secretary{tab: b.open("/"), account: account}
	s.begins("Signing in").spend(1, 0)
	return s.signIn()
}

func (s *secretary) begins(stage string) *secretary {
	s.stages = append(s.stages, effort{stage: stage})
	return s
}

func (s *secretary) current() *effort { return &s.stages[len(s.stages)-1] }

func (s *secretary) spend(clicks, fields int) {
	s.current().clicks += clicks
	s.current().fields += fields
}

// arrives times a step that leads to another page, and keeps its picture if SCREENSHOTS names a folder.
func (s *secretary) arrives(step func()) *secretary {
	s.tab.t.Helper()
	began := time.Now()
	s.tab.leaves(step)
	s.current().slowest = max(s.current().slowest, time.Since(began))
	if dir := os.Getenv("SCREENSHOTS"); dir != "" {
		picture, err := chromedp.Run(s.tab.ctx, chromedp.FullScreenshot(100))
		require.NoError(s.tab.t, err)
		s.pages++
		name := fmt.Sprintf("year-%03d%s.png", s.pages, unsafeInName.ReplaceAllString(eval[string](s.tab, "location.pathname"), "-"))
		require.NoError(s.tab.t, os.WriteFile(filepath.Join(dir, name), picture, 0o600))
	}
	return s
}

// press is one click that stays on the page, such as a tick.
func (s *secretary) press(label string) *secretary {
	s.tab.t.Helper()
	s.spend(1, 0)
	s.tab.press(label)
	return s
}

// ticks is press within the form that holds a text.
func (s *secretary) ticks(within, label string) *secretary {
	s.tab.t.Helper()
	s.spend(1, 0)
	s.tab.in(within).press(label)
	return s
}

// click follows a link or sends a form. A folded heading of the menu is one more click.
func (s *secretary) click(label string) *secretary {
	s.tab.t.Helper()
	if heading := eval[string](s.tab, "foldedUnder('', %s)", label); heading != "" {
		s.press(heading)
	}
	return s.arrives(func() { s.press(label) })
}

func (s *secretary) confirm(label string) *secretary {
	s.tab.t.Helper()
	s.press(label).tab.until("document.querySelector('dialog[open]')")
	return s.click("确定")
}

func (s *secretary) types(label, text string) *secretary {
	s.tab.t.Helper()
	s.spend(0, 1)
	s.tab.fill(label, text)
	return s
}

// attach is a click on the button, one on the file, and one on Open.
func (s *secretary) attach(label, name string, content []byte) *secretary {
	s.tab.t.Helper()
	s.spend(3, 0)
	s.tab.attach(label, name, content)
	return s
}

// prints is a click on the button, and one in the browser's dialog, which a test cannot open.
func (s *secretary) prints(label string) *secretary {
	s.tab.t.Helper()
	s.spend(2, 0)
	s.tab.until("clickable('', %s)", label)
	return s
}

func (s *secretary) download(label string) []byte {
	s.tab.t.Helper()
	s.spend(1, 0)
	return s.tab.download(label)
}

func (s *secretary) sees(texts ...string) *secretary {
	s.tab.t.Helper()
	s.tab.sees(texts...)
	return s
}

func (s *secretary) signIn() *secretary {
	s.tab.t.Helper()
	return s.types("学号、邮箱或手机号", s.account).types("密码", rig.Password).click("登录")
}

// home goes to the home page, and signs in again if it has been too long.
func (s *secretary) home() *secretary {
	s.tab.t.Helper()
	if s.click("首页"); eval[string](s.tab, "location.pathname") == "/sign-in" {
		s.signIn()
	}
	return s
}

// isToldTo requires that this is the one button that stands out on the home page. With "", none may.
func (s *secretary) isToldTo(label string) *secretary {
	s.tab.t.Helper()
	require.Equal(s.tab.t, label, eval[string](s.tab, "[...document.querySelectorAll('.stages .primary')].map(words).join()"), s.tab.text())
	return s
}

// follows takes the step that the home page marks as the next.
func (s *secretary) follows(label string) *secretary {
	s.tab.t.Helper()
	return s.isToldTo(label).click(label)
}

// uncounted leaves some work out of the count.
func (s *secretary) uncounted(work func()) {
	before := *s.current()
	work()
	s.current().clicks, s.current().fields = before.clicks, before.fields
}

// tally returns her clicks and typed fields, in all and as a table.
func (s *secretary) tally() (total int, table string) {
	var rows strings.Builder
	rows.WriteString("| Stage | Clicks | Typed fields | Slowest page |\n")
	for _, e := range s.stages {
		total += e.clicks + e.fields
		fmt.Fprintf(&rows, "| %s | %d | %d | %.1f s |\n", e.stage, e.clicks, e.fields, e.slowest.Seconds())
	}
	return total, rows.String()
}
