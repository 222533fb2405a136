package load

import (
	"fmt"
	"strings"
)

// page asks for a page as a browser does.
func page(path, token string) request { return get(path, "").with("Cookie: laurel_session=" + token) }

// onPage sends a form from a page.
func onPage(path, token, body string, status int) request {
	r := page(path, token)
	r.method, r.contentType, r.body, r.status = "POST", "application/x-www-form-urlencoded", []byte(body), status
	return r
}

func tryPages(t *trials) {
	student := t.signedIn(1)[0]
	form := t.call(post("/v1/forms", t.admin, `{"type":"apply","fields":[%s]}`, series(200, `{"type":12,"content":{"12":[`+series(30, `"#"`)+`]}}`)))
	apply := "/apply/" + t.newHonor(form.ID.String(), "")
	draft := func(size int) string { return "do=draft&text=" + letters(size-len("do=draft&text=")) }
	t.try("a draft of 4 MiB", 4, onPage(apply, student, draft(4<<20), 200))
	t.try("a form over 4 MiB", 4, onPage(apply, student, draft(4<<20+1), 413))
	t.try("a form of 10,000 inputs", 4, onPage(apply, student, "do=draft"+strings.Repeat("&a=1", 9999), 200))
	t.try("a form of 10,001 inputs", 4, onPage(apply, student, "do=draft"+strings.Repeat("&a=1", 10_000), 400).expecting(400, "10000"))
	t.try("a form of 4 MiB from someone signed out", 4, onPage(apply, "", "do=apply&text="+strings.Repeat("<", 4<<20-20), 401))

	rows := func(name string, count int, token string) string {
		return "&" + strings.ReplaceAll(series(count, name+"="+token), ",", "&")
	}
	task := func(inputs string) request { return onPage("/tasks/new", student, "do=task"+inputs, 400) }
	t.try("1,000 rows in a form", 4, task(rows("steps", 1000, "#")))
	t.try("1,001 rows in a form", 4, task(rows("steps", 1001, "#")).expecting(400, "1000"))
	t.try("one row of 4 MB, named 1,000 times", 4, task(rows("steps", 1000, "0")+"&steps.0.title="+letters(4_000_000)))
	t.try("1,000 rows within one that is named 1,000 times", 4, task(rows("formater.tags", 1000, "0")+rows("formater.tags.0.attributes", 1000, "#")))
	tables := "do=apply"
	for _, field := range form.Fields[:9] {
		tables += rows(fmt.Sprint("fill_content.", field.ID), 1000, "#")
	}
	t.try("9,000 rows of 30 columns, with none of their cells", 4, onPage(apply, student, tables, 400))
}
