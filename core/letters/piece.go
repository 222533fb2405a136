package letters

import (
	"strings"
	"time"

	"laurel/core/fault"
	"laurel/core/forms"
	"laurel/core/scalar"
	"laurel/ports"
)

// subject is what a piece is about: a scholarship, or an honor.
type subject struct{ name, year, donor string }

type student struct{ name, studentID, class string }

// pieceOf names the values that templates use. The names are a promise to their authors.
func (s *Service) pieceOf(layout *ports.Layout, who student, what subject, written scalar.Time, answers []ports.Answer) ports.Piece {
	day := written.In(s.env.Zone)
	return withCourtesiesOnce(ports.Piece{
		Layout: layout, Title: strings.Join([]string{who.studentID, who.name, what.name}, " "), Answers: answers,
		Values: map[string]string{
			"Student.Name": who.name, "Student.StudentID": who.studentID, "Student.Class": who.class,
			"Scholarship.Name": what.name, "Scholarship.Year": what.year, "Scholarship.Donor": what.donor,
			"Honor.Name": what.name, "Honor.Year": what.year,
			"Date": day.Format(time.DateOnly), "DateChinese": fault.Chinese.Date(day), "DateEnglish": fault.English.Date(day),
		},
	}, who)
}

// answersOf lists what a paper prints, by the version of the form that it answered.
func answersOf(paper forms.Paper) []ports.Answer {
	var answers []ports.Answer
	for _, field := range paper.Printed() {
		answers = append(answers, ports.Answer{
			Key: field.Key, Label: field.Label(), Heading: field.Description, Text: paper.Answers.Display(field, paper.Uploads), Table: paper.Answers.Table(field),
		})
	}
	for i := range answers {
		if len(answers) == 1 || answers[i].Key == "body" {
			answers[i].Heading = ""
		}
	}
	return answers
}

// sample is made up, and has the characters that trip templates.
func (s *Service) sample(layout *ports.Layout, now scalar.Time) ports.Piece {
	body := "感谢您的资助。这是一封示例信，姓名和内容均为虚构。\nThis is a made-up letter, with signs such as A & B, 50% and a_b."
	year := now.In(s.env.Zone).Format("2006")
	return s.pieceOf(layout, student{name: "王芃", studentID: "2016000000", class: "示例班"},
		subject{name: "示例奖学金", year: year, donor: "示例基金会"}, now, []ports.Answer{
			{Key: "body", Label: "正文", Text: body},
			{Key: "plans", Label: "今后的打算", Heading: "今后的打算", Text: "继续学习，并帮助后来的同学。"},
		})
}
