package pdf

import (
	"cmp"
	"strings"

	"laurel/adapters/internal/printing"
	"laurel/ports"
	"laurel/templates"
)

// design is a stock layout. Each follows the LaTeX template of the same key.
type design struct {
	// size and leading are those of the text, in points.
	size, leading float64
	paragraphGap  float64
	// latin designs prefer the Latin font and leave lines ragged.
	latin   bool
	compose func(*sheet, ports.Piece)
}

var designs = map[string]design{
	templates.ChineseLetter: {size: 12, leading: 23.4, paragraphGap: 4, compose: chineseLetter},
	templates.EnglishLetter: {size: 11, leading: 17.9, paragraphGap: 7, latin: true, compose: englishLetter},
	templates.Application:   {size: 11, leading: 18.4, paragraphGap: 2, compose: application},
}

func chineseLetter(s *sheet, piece ports.Piece) {
	v := piece.Values
	s.heading("感\u3000谢\u3000信", 26, v["Scholarship.Year"]+" 年度 "+v["Scholarship.Name"])
	s.text(cmp.Or(v["Salutation"], "尊敬的"+cmp.Or(v["Scholarship.Donor"], v["Scholarship.Name"]+"捐赠人")+"："), style{})
	body(s, piece)
	s.together(func() {
		first, rest, _ := strings.Cut(cmp.Or(v["Closing"], "此致\n敬礼！"), "\n")
		s.text(first, style{indent: 2})
		s.text(rest, style{})
		s.skip(8)
		s.text(strings.TrimSpace(v["Student.Class"]+"\u3000"+printing.Isolate(v["Student.Name"])), style{align: right})
		s.text(v["DateChinese"], style{align: right})
	})
}

func englishLetter(s *sheet, piece ports.Piece) {
	v := piece.Values
	s.heading("With Thanks", 24, v["Scholarship.Name"]+", "+v["Scholarship.Year"])
	s.text(cmp.Or(v["Salutation"], "Dear "+printing.Isolate(cmp.Or(v["Scholarship.Donor"], "Donor"))+","), style{})
	body(s, piece)
	s.together(func() {
		s.text(cmp.Or(v["Closing"], "Yours sincerely,"), style{})
		s.skip(20)
		s.text(v["Student.Name"], style{})
		s.skip(-s.paragraphGap)
		s.text(v["DateEnglish"], style{})
	})
}

func body(s *sheet, piece ports.Piece) {
	for _, answer := range piece.Answers {
		s.subheading(answer.Heading)
		s.text(answer.Text, style{indent: 2, running: true})
	}
	s.skip(6)
}

func application(s *sheet, piece ports.Piece) {
	v := piece.Values
	s.heading(v["Honor.Name"], 22, strings.Join([]string{v["Honor.Year"], printing.Isolate(v["Student.Name"]), v["Student.StudentID"], v["Date"]}, " · "))
	for _, answer := range piece.Answers {
		s.subheading(answer.Label)
		s.text(answer.Text, style{running: true})
	}
}
