package load

import (
	"fmt"
	"strings"
)

func tryForms(t *trials) {
	newForm := func(fields string) request {
		return post("/v1/forms", t.admin, `{"type":"apply","fields":[%s]}`, fields)
	}
	choices := func(n int) string { return `{"type":10,"content":{"10":[` + series(n, `"#"`) + `]}}` }
	table := func(n int) string { return `{"type":12,"content":{"12":[` + series(n, `"#"`) + `]}}` }
	t.bound("fields, each of 500 options", 200, func(n int) request { return newForm(series(n, choices(500))) })
	t.bound("options", 500, func(n int) request { return newForm(choices(n)) })
	t.bound("columns", 30, func(n int) request { return newForm(table(n)) })

	form := t.call(newForm(table(30) + "," + series(11, `{"type":6}`)))
	answer := func(from int, answers ...string) string {
		for i := range answers {
			answers[i] = fmt.Sprintf(`"%d":%s`, form.Fields[from+i].ID, answers[i])
		}
		return strings.Join(answers, ",")
	}
	newFill := func(answers string) request {
		return post("/v1/users/me/forms", t.admin, `{"form_id":%s,"fill_content":{%s}}`, form.ID, answers)
	}
	t.bound("characters of an answer", 100_000, func(n int) request { return newFill(answer(1, `"`+han(n)+`"`)) })
	t.bound("rows of 30 cells", 500, func(n int) request { return newFill(answer(0, "["+series(n, "["+series(30, `"`+han(20)+`"`)+"]")+"]")) })

	longest := `"` + letters(100_000) + `"`
	largest := newFill(answer(1, strings.Split(series(10, longest), ",")...))
	t.try("a fill of 1 MB", 32, largest)
	t.try("a fill that an edit takes over 1 MiB", 4,
		put("/v1/users/me/forms/"+t.call(largest).ID.String(), t.admin, `{"fill_content":{%s}}`, answer(11, longest)).expecting(400, "1048576"))
	crowded := largest
	crowded.orRefused = 503
	t.many("500 fills of 1 MB at once", 500, 500, func(int) request { return crowded })
	t.many("200 fills of 1 MB", 4, 200, func(int) request { return largest })
	t.try("a page of 16 of them, as XML", 4, get("/v1/users/me/forms?sort=-id&per_page=16&embed=form", t.admin).with("Accept: application/xml"))
	t.try("a page of 200 of them", 4, get("/v1/users/me/forms?sort=-id&per_page=200", t.admin).expecting(413, "16 MiB"))
	t.try("an export of them", 4, get("/v1/users/me/forms?format=xlsx", t.admin).expecting(413, "64 MiB"))
	t.try("their audit entries, as a page", 4, page("/audit", t.admin))
}

func tryFiles(t *trials) {
	send := func(token, name string, size int) request {
		return upload(t.B, "/v1/users/me/files", token, name, make([]byte, size))
	}
	student := t.signedIn(1)[0]
	small := send(student, "a.bin", 1000)
	t.fill("files of a user", 2000, func(int) request { return small })

	var ids []string
	for n := range 10 {
		for _, file := range t.list(get(fmt.Sprint("/v1/users/me/files?per_page=200&page=", n+1), student)) {
			ids = append(ids, file.ID.String())
		}
	}
	t.batch("a batch of 2,000 files of one name", student, `{"kind":"files","file_ids":[`+strings.Join(ids, ",")+`]}`, `"done":2000,`)
	t.try("a batch of 2,001 files", 4, post("/v1/batches", student, `{"kind":"files","file_ids":[%s]}`, series(2001, "#")).expecting(400, "2000"))

	t.try("uploads of 50 MiB", 8, send(t.admin, "a.bin", 50<<20))
	t.try("uploads over 50 MiB", 8, send(t.admin, "a.bin", 50<<20+1).expecting(413, ""))
	t.try("a file name of 3,000 bytes", 4, send(t.admin, han(1000)+".txt", 1).expecting(201, `"`+han(78)+`.txt"`))
}
