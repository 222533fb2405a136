package tests

import (
	"fmt"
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
		typed := []string{`A & B, 50% a_b \input{x}`, "[2] 李燚的“朋友”Łukasz", "*starred -- 'quoted' `x` ~#$^", "🎓"}
		letter := write(s, student, fund, thanks, strings.Join(typed, "\r\n"), "一", "二", "被删的三", "被删的四")
		fields := s.Admin.Get(path("forms", thanks.ID)).Get("fields").([]any)
		s.Admin.Put(path("forms", thanks.ID), J{"fields": fields[:3]}).Is(200)

		printed := s.Admin.Get(letter + ".pdf").Is(200)
		text := testkit.TextOf(t, printed.Body)
		for _, want := range append(typed[:3:3], "尊敬的月桂基金会", "无66王芃", "被删的三", "被删的四") {
			require.Contains(t, text, strings.ReplaceAll(want, " ", ""))
		}
		require.Equal(t, "no font has U+1F393", printed.Header.Get("Laurel-Warning"))

		application := path("users/me/honors", honor, "application.pdf")
		student.Get(application).Is(409).Says("template_id")
		s.Admin.Put(path("forms", form.ID), J{"template_id": stockTemplate(s, "application")}).Is(200)
		require.Regexp(t, "^学业优秀奖.*王芃.*正文我做了一台收音机", testkit.TextOf(t, student.Get(application).Is(200).Body))
	})
}

const plainTemplate = "\\documentclass{article}\n\\usepackage{graphicx}\n\\begin{document}\n%s\n\\end{document}\n"

func TestWithoutTeXACustomTemplateIsNeverReplacedByTheStockOne(t *testing.T) {
	s := start(t)
	custom := s.Admin.Post("/templates", J{"name": "own", "source": fmt.Sprintf(plainTemplate, "own")})
	require.Equal(t, true, custom.Get("unverified"))
	fund, form := printable(s, custom.ID())
	s.Admin.Get(write(s, s.Student(), fund, form, "谢谢") + ".pdf").Is(503).Says("texlive-xetex")
	s.Admin.Get(path("scholars", fund, "thankletters.zip")).Is(503)
	s.Admin.Delete(path("templates", custom.ID())).Is(409).Says("form")

	stock := path("templates", stockTemplate(s, "letter-zh"))
	s.Admin.Put(stock, s.Admin.Get(stock).Says(`"builtin":true`, "documentclass").Object("")).Is(200)
	s.Admin.Put(stock, J{"name": "mine"}).Is(409)
	s.Admin.Delete(stock).Is(409)
}

func TestOneLetterThatFailsIsNamedAndTheRestArrive(t *testing.T) {
	testkit.Need(t, "xelatex", "pdftotext", "pdfimages")
	s := start(t, "LAUREL_RENDERER=latex")
	s.Admin.Post("/templates", J{"name": "broken", "source": fmt.Sprintf(plainTemplate, `<< .Student.Name >> \nosuchcommand`)}).
		Is(400).Blames("source").Says("line 4", "nosuchcommand")
	crest := s.Admin.Post("/users/me/files", rig.File{Name: "系徽.png", Content: rig.Drawing(1)}).ID()
	source := fmt.Sprintf(plainTemplate, `\includegraphics{crest.png} << .Answer "body" >><< if eq .Student.Class "bad" >>\oops<< end >>`)
	s.Admin.Post("/templates", J{"name": "own", "source": source, "assets": []J{{"file_id": crest}}}).Is(400).Blames("assets.0.name")
	template := s.Admin.Post("/templates", J{"name": "own", "source": source, "assets": []J{{"file_id": crest, "name": "crest.png"}}}).ID()
	preview := s.Admin.Get(path("templates", template, "preview.pdf")).Is(200).Body
	require.Regexp(t, `image\s+40\s+30`, testkit.Poppler(t, preview, "pdfimages", "-list", "PDF"))

	fund, form := printable(s, template)
	write(s, s.Student(J{"student_id": "1"}), fund, form, "第一封")
	failing := write(s, s.Student(J{"student_id": "2", "class": "bad"}), fund, form, "第二封")
	write(s, s.Student(J{"student_id": "3"}), fund, form, "第三封")
	s.Admin.Get(failing + ".pdf").Is(409).Says("line 4")
	merged := s.Admin.Get(path("scholars", fund, "thankletters.pdf")).Is(200)
	require.Equal(t, "第一封1第三封1", testkit.TextOf(t, merged.Body), "each is its own page 1")
	require.Regexp(t, `the letter of "2" is left out: .*line 4`, merged.Header.Get("Laurel-Warning"))
}

func TestAYearsLettersInTheBackground(t *testing.T) {
	testkit.Need(t, "pdftotext")
	first := start(t)
	chinese, form := printable(first, stockTemplate(first, "letter-zh"))
	english, englishForm := printable(first, stockTemplate(first, "letter-en"))
	twin := first.Student(J{"student_id": "1", "name": "=../张三"})
	write(first, twin, chinese, form, "中文的信 🎓")
	write(first, twin, english, englishForm, "An English letter")
	first.Admin.Put(write(first, first.Student(J{"student_id": "2", "name": "李四"}), chinese, form, "退回的信")+"/review", J{"state": "returned"}).Is(200)
	first.Admin.Post(path("users", first.User(J{"student_id": "3", "name": "王五"}), "scholars"), J{"scholar_id": chinese}).Is(201)

	id := first.Admin.Post("/batches", J{"kind": "thankletters", "year": "2017", "format": "zip"}).Is(202).Int("id")
	first.Stop()
	s := first.Start()
	require.Subset(t, awaitBatch(s.Admin, id).Object(""), J{"state": "done", "done": 2.0, "total": 2.0})
	files := s.Admin.Get(path("batches", id, "result")).Unzip()
	require.Len(t, files, 3)
	require.Contains(t, testkit.TextOf(t, files["1_=.._张三_国家奖学金.pdf"]), "中文的信")
	require.Contains(t, testkit.TextOf(t, files["(2) 1_=.._张三_国家奖学金.pdf"]), "AnEnglishletter")
	require.Equal(t, "\ufeffstudent_id,name,class,scholarship,letter_state,file,missing_characters,error\r\n"+
		"1,'=../张三,,国家奖学金,submitted,1_=.._张三_国家奖学金.pdf,U+1F393,\r\n"+
		"2,李四,,国家奖学金,returned,,,\r\n"+
		"3,王五,,国家奖学金,missing,,,\r\n"+
		"1,'=../张三,,国家奖学金,submitted,(2) 1_=.._张三_国家奖学金.pdf,,\r\n", string(files["manifest.csv"]))

	whole := finished(s.Admin, J{"kind": "thankletters", "year": "2017"}).Int("id")
	require.Regexp(t, "中文的信.*AnEnglishletter", testkit.TextOf(t, s.Admin.Get(path("batches", whole, "result")).Is(200).Body))
	empty := finished(s.Admin, J{"kind": "thankletters", "year": "1999"})
	require.Equal(t, "failed", empty.String("state"))
	s.Admin.Get(path("batches", empty.Int("id"), "result")).Is(409).Says("No winner")

	mine := twin.At(s)
	packed := finished(mine, J{"kind": "files", "file_ids": []int64{mine.Upload("a.txt", "one"), mine.Upload("A.txt", "two")}}).Int("id")
	require.Equal(t, map[string][]byte{"a.txt": []byte("one"), "(2) A.txt": []byte("two")}, mine.Get(path("batches", packed, "result")).Unzip())
	s.Clock.Advance(25 * time.Hour)
	s.Admin.Get(path("batches", id, "result")).Is(404)
}
