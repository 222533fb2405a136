package donors

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"laurel/core/fault"
	"laurel/core/forms"
	"laurel/core/internal/records"
	"laurel/core/scholarships"
	"laurel/ports/printout"
)

// Letter is an accepted thank-you letter as its donor reads it.
type Letter struct {
	Title, Name, Cohort, Scholarship, Date string
	Parts                                  []Part
}

// Part is an answer in a letter. The body has no heading.
type Part struct {
	Heading    string
	Paragraphs []printout.Paragraphs
}

// acceptedLetters keeps the order of the recipients.
func (s *Service) acceptedLetters(tx *records.Tx, fundID int64, recipients []scholarships.Recipient, language fault.Language) ([]Letter, error) {
	unaccepted := func(one scholarships.Recipient) bool { return one.LetterState != scholarships.Accepted }
	writers := slices.DeleteFunc(slices.Clone(recipients), unaccepted)
	if len(writers) == 0 {
		return nil, nil
	}
	papers, err := s.forms.LoadPapers(tx, records.IDs(writers, func(one scholarships.Recipient) int64 { return one.FillID }))
	if err != nil {
		return nil, err
	}
	// A letter may have been returned and rewritten between the two reads, so look again.
	afterwards, err := s.scholarships.LoadRecipients(s.env.DB.View(tx.Context()), fundID)
	stillAccepted := map[int64]bool{}
	for _, one := range afterwards {
		stillAccepted[one.FillID] = !unaccepted(one)
	}
	var letters []Letter
	for _, writer := range writers {
		paper := papers[writer.FillID]
		if parts := partsOf(paper, writer.StudentID); stillAccepted[writer.FillID] && len(parts) > 0 {
			letters = append(letters, Letter{
				Title: language.Say("A letter from %s", "%s的来信", writer.StudentName),
				Name:  writer.StudentName, Cohort: cohortOf(writer).In(language), Scholarship: writer.Name,
				Date: dayIn(language, paper.UpdatedAt.In(s.env.Zone)), Parts: parts,
			})
		}
	}
	return letters, err
}

// worded are the fields that hold words. The others hold grades, contacts and files.
var worded = []forms.FieldType{forms.Line, forms.Lines, forms.Choice, forms.Choices}

func partsOf(paper forms.Paper, studentID string) []Part {
	var parts []Part
	paper.Answers = paper.Anonymous()
	for _, field := range paper.Printed() {
		text := masked(paper.Answers.Display(field, nil), studentID)
		if !slices.Contains(worded, field.Type) || !strings.ContainsFunc(text, unicode.IsLetter) {
			continue
		}
		if field.Key == "body" {
			field.Description = ""
		}
		parts = append(parts, Part{Heading: field.Description, Paragraphs: paragraphsOf(text)})
	}
	if len(parts) == 1 {
		parts[0].Heading = ""
	}
	return parts
}

// paragraphsOf leaves a Chinese letter's salutation and its last word of greeting flush, as is the custom.
func paragraphsOf(text string) (paragraphs []printout.Paragraphs) {
	for line := range strings.Lines(text) {
		if line = strings.TrimSpace(line); line != "" {
			flush := (len(paragraphs) == 0 && strings.HasSuffix(line, "：")) || strings.HasPrefix(line, "敬礼")
			paragraphs = append(paragraphs, printout.Paragraphs{Text: line, Flush: flush})
		}
	}
	return paragraphs
}

// contact matches an email address, and a number with more digits than a date has.
var contact = regexp.MustCompile(`[\w.+-]+@[\w-]+(?:\.[\w-]+)+|\+?\p{Nd}(?:[ -]?\p{Nd}){8,}`)

// masked hides what students add when they sign a letter.
func masked(text, studentID string) string {
	const mask, shortestID = "***", 5 // a shorter id could be a year or a count
	if text = contact.ReplaceAllString(text, mask); len(studentID) >= shortestID {
		text = strings.ReplaceAll(text, studentID, mask)
	}
	return text
}
