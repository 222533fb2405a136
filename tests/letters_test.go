package tests

import (
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"laurel/internal/testkit"
	"laurel/tests/internal/rig"
)

func stockTemplate(s *rig.Server, key string) int64 {
	return s.Admin.Get("/templates?stock=" + key).Int("0.id")
}

// printable creates a scholarship whose letters print with a template.
func printable(s *rig.Server, template int64, fields ...J) (int64, rig.Form) {
	form := s.Form("thanks", fields...)
	s.Admin.Put(path("forms", form.ID), J{"template_id": template}).Is(200)
	return s.Scholarship(form, J{"donor": "月桂基金会"}), form
}

// write awards a scholarship and hands the letter in. It returns the letter's path.
func write(s *rig.Server, winner *rig.Client, fund int64, form rig.Form, answers ...any) string {
	s.Admin.Post(path("users", winner.ID, "scholars"), J{"scholar_id": fund}).Is(201)
	letter := path("users", winner.ID, "scholars", fund, "thankletter")
	winner.Post(letter, J{"fill_content": form.Answers(answers...)}).Is(201)
	return letter
}

// finished orders a batch and waits for it to end.
func finished(c *rig.Client, order J) *rig.Response {
	return awaitBatch(c, c.Post("/batches", order).Is(202).Int("id"))
}

func awaitBatch(c *rig.Client, id int64) *rig.Response {
	for {
		if batch := c.Get(path("batches", id)).Is(200); batch.String("state") == "done" || batch.String("state") == "failed" {
			return batch
		}
		time.Sleep(50 * time.Millisecond)
	}
}

func withEachRenderer(t *testing.T, test func(*testing.T, *rig.Server)) {
	t.Parallel()
	for renderer, needs := range map[string][]string{"builtin": {"pdftotext"}, "latex": {"pdftotext", "xelatex"}} {
		t.Run(renderer, func(t *testing.T) {
			testkit.Need(t, needs...)
			test(t, start(t, "LAUREL_RENDERER="+renderer))
		})
	}
}

func TestTheCycleEndsInAPrintedLetter(t *testing.T) {
	withEachRenderer(t, func(t *testing.T, s *rig.Server) {
		student, form := s.Student(J{"name": "王芃", "class": "无66"}), s.Form("apply")
		honor := s.Honor(form)
		student.Apply(honor, form, "我做了一台收音机").Is(201)
		s.Admin.Put(path("users", student.ID, "honors", honor), J{"state": "success", "score": 86}).Is(200)

		line := J{"type": 5, "description": "问题"}
		fund, thanks := printable(s, stockTemplate(s, "letter-zh"), J{"type": 6, "key": "body"}, line, line, line, line)
		typed := []string{`A & B, 50% a_b \input{x}`, "[2] 李燚的“朋友”Łukasz", "*starred -- 'quoted' `x` ~#$^", "\ue000"}
		letter := write(s, student, fund, thanks, strings.Join(typed, "\r\n"), "一", "二", "被删的三", "被删的四")
		fields := s.Admin.Get(path("forms", thanks.ID)).Get("fields").([]any)
		s.Admin.Put(path("forms", thanks.ID), J{"fields": fields[:3]}).Is(200)

		printed := s.Admin.Get(letter + ".pdf").Is(200)
		text := testkit.TextOf(t, printed.Body)
		for _, want := range append(typed[:3:3], "尊敬的月桂基金会", "无66王芃", "被删的三", "被删的四") {
			require.Contains(t, text, strings.ReplaceAll(want, " ", ""))
		}
		require.Equal(t, "no font has U+E000", printed.Header.Get("Laurel-Warning"))

		application := path("users/me/honors", honor, "application.pdf")
		student.Get(application).Is(409).Says("template_id")
		s.Admin.Put(path("forms", form.ID), J{"template_id": stockTemplate(s, "application")}).Is(200)
		require.Regexp(t, "^学业优秀奖.*王芃.*正文我做了一台收音机", testkit.TextOf(t, student.Get(application).Is(200).Body))
	})
}

const plainTemplate = "\\documentclass{article}\n\\usepackage{graphicx}\n\\begin{document}\n%s\n\\end{document}\n"

func TestTheRoutesThatPrintMany(t *testing.T) {
	testkit.Need(t, "pdftotext")
	first := start(t)
	template := stockTemplate(first, "letter-zh")
	first.Admin.Put(path("templates", template), first.Admin.Get(path("templates", template)).Says(`"builtin":true`).Object("")).Is(200)
	require.Contains(t, testkit.TextOf(t, first.Admin.Get(path("templates", template, "preview.pdf")).Is(200).Body), "示例")
	fund, form := printable(first, template)
	write(first, first.Student(), fund, form, "中文的信 \ue000")
	require.Equal(t, "no font has U+E000", first.Admin.Get(path("scholars", fund, "thankletters.pdf")).Is(200).Header.Get("Laurel-Warning"))
	require.Contains(t, first.Admin.Get(path("scholars", fund, "thankletters.zip")).Unzip(), "manifest.csv")

	id := first.Admin.Post("/batches", J{"kind": "thankletters", "year": "2017", "format": "zip"}).Is(202).Int("id")
	first.Stop()
	s := first.Start()
	require.Subset(t, awaitBatch(s.Admin, id).Object(""), J{"state": "done", "done": 1.0, "total": 1.0})
	require.Len(t, s.Admin.Get(path("batches", id, "result")).Unzip(), 2)

	chinese := s.Admin.With("Accept-Language", "zh-CN")
	finished(chinese, J{"kind": "thankletters", "year": "1999"}).Says(`"error_code":1605`, "还没有已提交")
	chinese.Get("/batches").Says("还没有已提交")
	s.Visit(s.Admin).Open("/downloads").Sees("No winner has a letter")
}
