package letters

import (
	"cmp"
	"context"
	"errors"
	"io"
	"slices"
	"strings"

	"laurel/core/fault"
	"laurel/core/internal/records"
	"laurel/core/scholarships"
	"laurel/ports"
)

const maxLetters = 20_000

// Format is how many letters are packed.
type Format string

// The formats.
const (
	// PDF is one file to print, with a bookmark for each letter.
	PDF Format = "pdf"
	// ZIP is a PDF for each letter, and a manifest.
	ZIP Format = "zip"
)

// Values lists the valid values.
func (Format) Values() []Format { return []Format{PDF, ZIP} }

func (f Format) mediaType() string { return "application/" + string(f) }

// Omission is a letter that was written and could not be printed.
type Omission struct {
	StudentID   string `json:"student_id" example:"2016011067"`
	Name        string `json:"name" example:"张三"`
	Scholarship string `json:"scholarship" example:"国家奖学金"`
	Reason      string `json:"reason" example:"The template failed: line 12: Undefined control sequence."`
}

// line is one winner's row of the manifest.
type line struct {
	scholarships.Recipient
	file    string
	missing []rune
	failure error
}

// letterSet is the letters of some scholarships on their way into one file.
type letterSet struct {
	*Service
	lines []*line
	// pieces are the letters to print, and printed[i] is the line of pieces[i].
	pieces  []ports.Piece
	printed []*line
	// advance is told of each piece that is done with.
	advance func()
}

// gather leaves out returned letters, and orders the rest by scholarship and student id.
func (s *Service) gather(tx *records.Tx, funds []scholarships.Scholarship) (*letterSet, error) {
	set := &letterSet{Service: s, advance: func() {}}
	for _, fund := range funds {
		recipients, err := s.from.Scholarships.LoadRecipients(tx, fund.ID)
		if err != nil {
			return nil, err
		}
		if len(set.lines)+len(recipients) > maxLetters {
			return nil, fault.ErrTooLarge.Because("At most %d letters are printed at once.", "一次最多打印 %d 封感谢信。", maxLetters)
		}
		slices.SortFunc(recipients, func(a, b scholarships.Recipient) int { return cmp.Compare(a.StudentID, b.StudentID) })
		if err := set.add(tx, fund, recipients); err != nil {
			return nil, err
		}
	}
	return set, nil
}

func (set *letterSet) add(tx *records.Tx, fund scholarships.Scholarship, recipients []scholarships.Recipient) error {
	layout, noLayout := set.layoutFor(tx, fund.FormID)
	if noLayout != nil && !errors.Is(noLayout, errNoTemplate) {
		return noLayout
	}
	papers, err := set.from.Forms.LoadPapers(tx, records.IDs(recipients, func(r scholarships.Recipient) int64 { return r.FillID }))
	for _, r := range recipients {
		entry := &line{Recipient: r}
		if set.lines = append(set.lines, entry); r.LetterState != scholarships.Submitted && r.LetterState != scholarships.Accepted {
			continue
		}
		if entry.failure = noLayout; noLayout == nil {
			who, paper := student{name: r.StudentName, studentID: r.StudentID, class: r.Class}, papers[r.FillID]
			set.pieces, set.printed = append(set.pieces, set.pieceOf(layout, who, subjectOf(fund), paper.UpdatedAt, answersOf(paper))), append(set.printed, entry)
		}
	}
	return err
}

func (set *letterSet) note(i int, outcome ports.Outcome) {
	set.printed[i].missing, set.printed[i].failure = outcome.Missing, explain(outcome.Err)
	set.advance()
}

func (set *letterSet) write(ctx context.Context, format Format, out io.Writer) error {
	var err error
	if format == PDF {
		err = set.renderer.Merged(ctx, set.pieces, out, set.note)
	} else {
		err = set.writeZIP(ctx, out)
	}
	if err != nil || slices.ContainsFunc(set.printed, func(l *line) bool { return l.failure == nil }) {
		return explain(err)
	}
	// With nothing printed, the first reason says more than an empty file.
	if i := slices.IndexFunc(set.lines, func(l *line) bool { return l.failure != nil }); i >= 0 {
		return set.lines[i].failure
	}
	if format == PDF {
		return refusal(errNoLetters)
	}
	return nil
}

func (set *letterSet) writeZIP(ctx context.Context, out io.Writer) error {
	archive := set.newArchive(out)
	err := set.renderer.Each(ctx, set.pieces, func(i int, outcome ports.Outcome, pdf []byte) (err error) {
		if set.note(i, outcome); outcome.Err != nil {
			return nil //nolint:nilerr // the manifest names it
		}
		var entry io.Writer
		if entry, set.printed[i].file, err = archive.add(strings.ReplaceAll(set.pieces[i].Title, " ", "_") + ".pdf"); err == nil {
			_, err = entry.Write(pdf)
		}
		return err
	})
	if err != nil {
		return err
	}
	manifest := ports.Table{Header: []string{"student_id", "name", "class", "scholarship", "letter_state", "file", "missing_characters", "error"}}
	for _, l := range set.lines {
		manifest.Rows = append(manifest.Rows, []any{l.StudentID, l.StudentName, l.Class, l.Name, string(l.LetterState), l.file, codePoints(l.missing), l.reason()})
	}
	entry, _, err := archive.add("manifest.csv")
	if err != nil {
		return err
	}
	return errors.Join(set.sheets.Write(entry, ports.CSV, []ports.Table{manifest}), archive.Close())
}

func (l *line) reason() string {
	if l.failure == nil {
		return ""
	}
	return fault.From(l.failure).Detail.EN
}
