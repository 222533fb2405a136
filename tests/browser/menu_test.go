package browser

import (
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"laurel/internal/testmail"
)

// A screen of 1366×768 leaves this much to the page, under the browser's own bars.
const laptopWidth, laptopHeight = 1366, 650

func TestTheMenuFitsASmallLaptop(t *testing.T) {
	server := start(t, testmail.Down(t)...) // for the outbox's entry
	server.Honor(server.Form("apply"), J{"reviewer_ids": []int64{server.Admin.ID}, "screening": true})
	const overflow = "(sidebar => sidebar.scrollHeight - sidebar.clientHeight)(document.querySelector('.sidebar'))"
	b := visitor(t, server)
	b.do(chromedp.EmulateViewport(laptopWidth, laptopHeight))
	student := server.Student()
	for language, awards := range map[string]string{"en": "Awards", "zh-CN": "评奖管理"} {
		b.visit(visit{server.Admin, "/"}, language)
		headings := eval[[]string](b, "[...document.querySelectorAll('#menu summary')].map(words)")
		require.NotEmpty(t, headings)
		assert.Equal(t, awards, headings[0])
		for i, heading := range headings {
			if i > 0 {
				b.press(heading)
			}
			assert.Equal(t, []string{heading}, eval[[]string](b, "[...document.querySelectorAll('#menu [open] > summary')].map(words)"))
			assert.Zero(t, eval[int](b, overflow), heading)
		}

		b.visit(visit{student, "/"}, language)
		assert.Zero(t, eval[int](b, "document.querySelectorAll('#menu summary').length"), "a short menu is not folded")
		assert.Zero(t, eval[int](b, overflow))
	}

	b.resize(phoneWidth)
	b.visit(visit{server.Admin, "/"}, "en")
	b.press("Menu").press("Department").click("Roles").sees("New role")
	assert.Equal(t, "Department", eval[string](b, "words(document.querySelector('#menu [open] > summary'))"))
}
