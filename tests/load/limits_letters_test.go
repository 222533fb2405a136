package load

import (
	"fmt"
	"strings"
	"time"

	"github.com/stretchr/testify/require"
)

// batch orders one, and waits until it has ended with a text.
func (t *trials) batch(what, token, order, outcome string) {
	t.measure(what, func() string {
		b := t.call(post("/v1/batches", token, "%s", order).expecting(202, ""))
		for b.State != "done" && b.State != "failed" {
			time.Sleep(100 * time.Millisecond)
			b = t.call(get("/v1/batches/"+b.ID.String(), token))
		}
		return t.call(get("/v1/batches/"+b.ID.String(), token).expecting(200, outcome)).State
	})
}

func tryTemplates(t *trials) {
	t.renderer = "latex"
	document := func(body string) string { return `\documentclass{article}\begin{document}` + body + `\end{document}` }
	template := func(source string, assets ...string) request {
		return post("/v1/templates", t.admin, `{"name":"t","source":%q,"assets":[%s]}`, source, strings.Join(assets, ","))
	}
	t.bound("characters of a template", 200_000, func(n int) request {
		return template(padded(document("Thanks"), n))
	})
	nested := func(depth int) string {
		return document(strings.Repeat("<< range $.Answers >>", depth) + "a " + strings.Repeat("<< end >>", depth))
	}
	t.try("range two deep", 4, template(nested(2)))
	t.try("range three deep", 4, template(nested(3)).expecting(400, "two deep"))
	t.try("a template that expands past 4 MiB", 4, template(strings.Replace(nested(2), "a ", strings.Repeat("\n", 190_000), 1)).expecting(400, "4 MiB"))
	pages := func(n int) request { return template(document(strings.Repeat(`a\newpage `, n))) }
	t.bound("pages of a letter", 500, pages)
	t.try("a template that never ends", 1, template(document(`\def\a{\a}\a`)).expecting(400, "30s"))
	t.try("a template that fills TeX's memory", 1, template(document(`\def\a#1{\a{#1#1}}\a a`)).expecting(400, "capacity"))
	t.try("a template that writes without end", 1, template(document(`\def\a{\message{`+letters(10_000)+`}\a}\a`)).expecting(400, "128 MiB"))

	assets := func(count, size int) (all []string) {
		for n := range count {
			file := t.call(upload(t.B, "/v1/users/me/files", t.admin, fmt.Sprint(n, ".png"), paddedPNG(n, size)))
			all = append(all, fmt.Sprintf(`{"file_id":%s}`, file.ID))
		}
		return all
	}
	t.try("11 assets", 4, template(document("a"), assets(11, 1000)...).expecting(400, "10"))
	t.try("an asset over 10 MiB", 4, template(document("a"), assets(1, 10<<20+1)...).expecting(400, "10 MiB"))
	largest := template(document("<< .Student.Name >>"), assets(10, 10<<20)...)
	t.try("10 assets of 10 MiB", 4, largest)
	t.try("letters with those assets", 32, get("/v1/templates/"+t.call(largest).ID.String()+"/preview.pdf", t.admin))

	waiting := get("/v1/templates/1/preview.pdf", t.admin)
	waiting.orRefused = 503
	require.Positive(t, t.many("200 letters that wait for TeX", 200, 200, func(int) request { return waiting })[503])
}

// padded puts comments before a source until it has so many characters.
func padded(source string, characters int) string {
	missing := characters - len(source)
	return strings.Repeat("%"+han(98)+"\n", missing/100) + strings.Repeat("\n", missing%100) + source
}

func tryLetters(t *trials) {
	tokens := t.signedIn(100)
	form := t.call(post("/v1/forms", t.admin, `{"type":"thanks","template_id":1,"fields":[{"type":6,"key":"body"}]}`))
	// write has each student win and thank for so many scholarships.
	write := func(year string, funds int, text string) {
		for range funds {
			fund := t.create("/v1/scholars", `{"name":"s","year":%q,"form_id":%s}`, year, form.ID)
			share(t, t.address, 4, len(tokens), func(c *connection, n int) error {
				_, err := c.do(post(fmt.Sprintf("/v1/users/%s/scholars", t.users[n]), t.admin, `{"scholar_id":%s}`, fund))
				if err == nil {
					_, err = c.do(post("/v1/users/me/scholars/"+fund+"/thankletter", tokens[n], `{"fill_content":{"%d":"%d %s"}}`, form.Fields[0].ID, n, text))
				}
				return err
			})
		}
	}
	order := func(year, format string) string {
		return fmt.Sprintf(`{"kind":"thankletters","year":%q,"format":%q}`, year, format)
	}
	write("many", 200, essay)
	write("long", 1, han(99_990))
	for _, t.renderer = range []string{"builtin", "latex"} {
		t.batch("100 letters of 100,000 characters as one PDF, by "+t.renderer, t.admin, order("long", "pdf"), `"done":100,"total":100,"created`)
		t.batch("20,000 letters as one PDF, by "+t.renderer, t.admin, order("many", "pdf"), `"done":20000,"total":20000,"created`)
	}
	t.batch("20,000 letters as a ZIP, by latex", t.admin, order("many", "zip"), `"done":20000,"total":20000,"created`)
	write("many", 1, essay)
	t.batch("20,100 letters", t.admin, order("many", "pdf"), "20000")

	slow := post("/v1/batches", t.admin, "%s", order("long", "pdf")).expecting(202, "")
	t.many("6 unfinished batches of a user", 1, 6, func(n int) request {
		if n == 5 {
			return slow.expecting(429, "")
		}
		return slow
	})
}
