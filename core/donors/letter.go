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

// maxLetterBytes bounds the letters of one report, which is laid out whole.
const maxLetterBytes = 4 << 20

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

// acceptedLetters keeps the order of the recipients, and takes their bytes from the room that the report has left.
func (s *Service) acceptedLetters(tx *records.Tx, fundID int64, recipients []scholarships.Recipient, language fault.Language, room *int) ([]Letter, error) {
	unaccepted := func(one scholarships.Recipient) bool { return one.LetterState != scholarships.Accepted }
	writers := slices.DeleteFunc(slices.Clone(recipients), unaccepted)
	if len(writers) == 0 {
		return nil, nil
	}
	fillIDs := records.IDs(writers, func(one scholarships.Recipient) int64 { return one.FillID })
	size, err := forms.AnswerBytes(tx, fillIDs, *room)
	if err != nil {
		return nil, err
	}
	if *room -= size; *room < 0 {
		return nil, fault.ErrTooLarge.Because("A report holds at most %d MiB of letters, and those of %s take it over that. The office can return the longest.",
			"一份报告最多包含 %d MiB 的感谢信，%s的感谢信已超出此上限。院系可退回篇幅最长的信件。", maxLetterBytes>>20, writers[0].Name)
	}
	papers, err := s.forms.LoadPapers(tx, fillIDs)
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
				Date: language.Date(paper.UpdatedAt.In(s.env.Zone)), Parts: parts,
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
