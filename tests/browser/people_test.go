package browser

import (
	"fmt"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"laurel/tests/internal/rig"
)

// tick clicks the box of a table's row.
func (b *tab) tick(name string) *tab {
	b.t.Helper()
	at := eval[[]float64](b, "centre([...document.querySelectorAll('.tick input')].find((box) => box.ariaLabel === %s))", name)
	require.NotNil(b.t, at, "no row is called %q", name)
	b.do(chromedp.MouseClickXY(at[0], at[1]))
	return b
}

func TestTickingPeople(t *testing.T) {
	server := start(t)
	for i := range 3 {
		server.User(J{"name": fmt.Sprint("学生", i), "class": "电61"})
	}
	b := signedIn(t, server, server.Admin).open("/users?class=电61")
	b.press("Tick all").sees("3 ticked").tick("学生1").sees("2 ticked")
	b.inspectSent("people-ticked")
	b.click("Mark as left").sees("this applies to 2")
	b.inspectSent("people-preview")
	assert.NotContains(t, b.click("Mark as left: 2 people").sees("Done for 2 people", "学生1").text(), "学生2")
}

func TestTheDashboardLooksBackAYear(t *testing.T) {
	server := start(t)
	const day = 24 * time.Hour
	form, thanks := server.Form("apply"), server.Form("thanks")
	groups := []string{"2016", "2016", "2017", "2018"}
	for i, year := range []string{"2025", "2026"} {
		honor := server.Honor(form, J{
			"year": year, "end_time": server.Clock.Now().Add(time.Duration(4+2*i) * day).Unix(),
			"group_quota": []J{rig.Seats("2016", 1), rig.Seats("2017", 1), rig.Seats("2018", 1)},
		})
		fund := server.Scholarship(thanks, J{"year": year, "amount": 500_000})
		for _, group := range groups[:3+i] {
			student := server.Student(J{"group": group})
			student.Apply(honor, form, "text").Is(201)
			server.Admin.Post(rig.Path("users", student.ID, "scholars"), J{"scholar_id": fund}).Is(201)
			server.Clock.Advance(day)
		}
	}
	signedIn(t, server, server.Admin).open("/dashboard").sees("Applications over time", "2 days left", "2026 against 2025", "+33.3%", "50%")
	sweep(t, server, []visit{{server.Admin, "/dashboard"}})
}
