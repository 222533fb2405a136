package load

import (
	"fmt"
	"strings"
)

// tryYears has a year of 1,000 honors and 1,000 scholarships, each with 200 cohorts.
func tryYears(t *trials) {
	thanks, form := t.create("/v1/forms", `{"type":"thanks","fields":[]}`), t.create("/v1/forms", `{"type":"apply","fields":[]}`)
	sheet := func(rows int, header, cells string) request {
		file := []byte("name," + header)
		for n := range rows {
			file = fmt.Appendf(file, "\n奖学金%d,%s", n, cells)
		}
		return upload(t.B, "/v1/scholars/imports?year=2026&form_id="+thanks, t.admin, "sheet", file).expecting(200, "")
	}
	cohorts := series(200, "c# graduate seats")
	t.try("a sheet of 1,000 scholarships with 200 cohorts each", 2, sheet(1000, cohorts, series(200, "1")))
	t.try("a sheet of 1,001 scholarships", 4, sheet(1001, cohorts, series(200, "1")).expecting(413, "1000"))
	names := func(count int) string { return strings.ReplaceAll(series(count, "#"), ",", ";") }
	t.try("a sheet with 7 MB of exclusions", 2, sheet(1000, "exclusive_with", names(1600)).expecting(400, "200"))
	t.try("a sheet with 28 MB of exclusions", 2, sheet(1000, "exclusive_with", names(6000)).expecting(413, "8 MiB"))
	t.try("the year's sheet", 2, get("/v1/years/2026/scholars/sheet", t.admin))

	honor := post("/v1/honors", t.admin, "%s", honorInput(form, `,"group_quota":[`+series(200, `{"group":"c#","type":"graduate","quota":1}`)+`]`))
	t.many("1,000 honors with 200 cohorts each", 4, 1000, func(int) request { return honor })
	copyTo := func(year int) request {
		return post("/v1/years/2026/copy", t.admin, `{"to":"%d"}`, year).expecting(200, "")
	}
	t.many("copies of that year", 2, 2, func(n int) request { return copyTo(2027 + n) })
	closing := post("/v1/years/2026/actions", t.admin, `{"action":"close"}`).expecting(200, "")
	t.try("closing its honors", 1, closing)
	t.try("a new deadline for its scholarships", 2, post("/v1/years/2026/scholars/actions", t.admin,
		`{"action":"reschedule","letter_deadline":99999999999,"scholar_ids":[%s]}`, strings.Join(t.ids("/v1/scholars?year=2026", 1000), ",")).expecting(200, ""))
	t.call(honor)
	t.try("a copy of 1,001 honors", 4, copyTo(2030).expecting(400, "1000"))
	t.try("closing 1,001 honors", 4, closing.expecting(400, "1000"))
}
