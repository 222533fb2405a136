package letters

import (
	"context"
	"errors"
	"io"
	"slices"
	"strings"

	"laurel/core/content"
	"laurel/core/fault"
	"laurel/core/internal/archive"
	"laurel/core/internal/printer"
	"laurel/core/scholarships"
	"laurel/ports"
)

const (
	maxItems = 20_000
	// manyItems is the number above which sets take turns, since a PDF is joined in memory.
	manyItems = 1000
)

// Format is how many papers are packed.
type Format string

// The formats.
const (
	// PDF is one file to print, with a bookmark for each paper.
	PDF Format = "pdf"
	// ZIP is a PDF for each paper, and a manifest.
	ZIP Format = "zip"
)

// Values lists the valid values.
func (Format) Values() []Format { return []Format{PDF, ZIP} }

func (f Format) mediaType() string { return "application/" + string(f) }

// Omission is a paper that could not be printed.
type Omission struct {
	StudentID   string `json:"student_id" example:"2016011067"`
	Name        string `json:"name" example:"张三"`
	Scholarship string `json:"scholarship" example:"国家奖学金" doc:"The name of the scholarship or the honor."`
	Reason      string `json:"reason" example:"The template failed: line 12: Undefined control sequence."`
}

// Item is one student's paper among many.
type Item struct {
	StudentID, Name, Class string
	// Award is the name of the honor or the scholarship.
	Award string
	// Piece has no layout if there is nothing to print. Its title names its bookmark or file.
	Piece ports.Piece

	letterState scholarships.LetterState
	failure     error
}

// line is an item with how it came out: a row of the manifest.
type line struct {
	Item
	file    string
	missing []rune
}

// printSet is papers on their way into one file.
type printSet struct {
	*Service
	kind  BatchKind
	lines []*line
	// pieces are the papers to print, and printed[i] is the line of pieces[i].
	pieces  []ports.Piece
	printed []*line
	// advance is told of each piece that is done with.
	advance func()
}

// RequirePrintable refuses more papers than are printed at once.
func RequirePrintable(count int) error {
	if count > maxItems {
		return fault.ErrTooLarge.Because("At most %d papers are printed at once.", "一次最多打印 %d 份材料。", maxItems)
	}
	return nil
}

func (s *Service) newPrintSet(kind BatchKind, items []Item) (*printSet, error) {
	set := &printSet{Service: s, kind: kind, advance: func() {}}
	for _, item := range items {
		entry := &line{Item: item}
		if set.lines = append(set.lines, entry); item.Piece.Layout != nil {
			set.pieces, set.printed = append(set.pieces, item.Piece), append(set.printed, entry)
		}
	}
	return set, RequirePrintable(len(items))
}

// PrintAll makes at once what a batch of that kind would, for another module,
// which answers for who sees it. The name has no extension.
func (s *Service) PrintAll(ctx context.Context, kind BatchKind, name string, format Format, items []Item) (content.Download, error) {
	set, err := s.newPrintSet(kind, items)
	if err != nil {
		return content.Download{}, err
	}
	blob, err := s.storeResult(ctx, notKept, func(out io.Writer) error { return set.write(ctx, format, out) })
	if err != nil {
		return content.Download{}, err
	}
	body, err := s.env.DB.OpenBlob(ctx, blob)
	return content.Download{
		Name: name + "." + string(format), Type: format.mediaType(), Warnings: set.remarks().warnings(fault.English),
		Body: temporaryBlob{ReadSeekCloser: body, drop: func() { s.env.DB.DropBlob(ctx, blob) }},
	}, err
}

func (set *printSet) note(i int, outcome ports.Outcome) {
	set.printed[i].missing, set.printed[i].failure = outcome.Missing, printer.Explain(outcome.Err)
	set.advance()
}

func (set *printSet) write(ctx context.Context, format Format, out io.Writer) error {
	if format == PDF && len(set.pieces) > manyItems {
		endTurn, err := set.joining.Take(ctx)
		if err != nil {
			return err
		}
		defer endTurn()
	}
	var err error
	if format == PDF {
		err = set.renderer.Merged(ctx, set.pieces, out, set.note)
	} else {
		err = set.writeZIP(ctx, out)
	}
	if err != nil || slices.ContainsFunc(set.printed, func(l *line) bool { return l.failure == nil }) {
		return printer.Explain(err)
	}
	// With nothing printed, the first reason says more than an empty file.
	if i := slices.IndexFunc(set.lines, func(l *line) bool { return l.failure != nil }); i >= 0 {
		return set.lines[i].failure
	}
	switch {
	case set.kind != ThankLetters:
		return refusal(errNothingToPrint)
	case format == PDF:
		return refusal(errNoLetters)
	}
	return nil // the manifest names who has not written
}

func (set *printSet) writeZIP(ctx context.Context, out io.Writer) error {
	packed := archive.New(out, set.env.DB.Now().In(set.env.Zone))
	err := set.renderer.Each(ctx, set.pieces, func(i int, outcome ports.Outcome, pdf []byte) (err error) {
		if set.note(i, outcome); outcome.Err != nil {
			return nil //nolint:nilerr // the manifest names it
		}
		var entry io.Writer
		if entry, set.printed[i].file, err = packed.Add(strings.ReplaceAll(set.pieces[i].Title, " ", "_") + ".pdf"); err == nil {
			_, err = entry.Write(pdf)
		}
		return err
	})
	if err != nil {
		return err
	}
	entry, _, err := packed.Add("manifest.csv")
	if err != nil {
		return err
	}
	return errors.Join(set.sheets.Write(entry, ports.CSV, []ports.Table{set.manifest()}), packed.Close())
}

func (set *printSet) manifest() ports.Table {
	about := []string{"award"}
	if set.kind == ThankLetters {
		about = []string{"scholarship", "letter_state"}
	}
	manifest := ports.Table{Header: slices.Concat([]string{"student_id", "name", "class"}, about, []string{"file", "missing_characters", "error"})}
	for _, l := range set.lines {
		row := []any{l.StudentID, l.Name, l.Class, l.Award}
		if set.kind == ThankLetters {
			row = append(row, string(l.letterState))
		}
		manifest.Rows = append(manifest.Rows, append(row, l.file, printer.CodePoints(l.missing), l.reason()))
	}
	return manifest
}

func (l *line) reason() string {
	if l.failure == nil {
		return ""
	}
	return fault.From(l.failure).Detail.EN
}
