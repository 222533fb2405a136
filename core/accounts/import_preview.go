package accounts

import (
	"cmp"
	"context"
	"errors"
	"io"
	"slices"

	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/internal/roster"
	"laurel/ports"
)

// maxPreviewCells keeps the preview of a wide sheet a page that opens.
const maxPreviewCells = 4000

// ImportPreview is a file as it was read, with what importing it would do.
type ImportPreview struct {
	// Import has no Changes: they are in the rows.
	Import
	// Refusal says why the file would be refused. Rows then has only those at fault, if any is.
	Refusal *fault.Error
	// Sheets names all that can be chosen.
	Sheets []string
	// Encoding is that of a text file.
	Encoding string
	// HeaderRow is 0 if there is no header.
	HeaderRow int
	// Recalled is set if columns are read as they were chosen for an earlier file.
	Recalled bool
	// Targets is all that a column can give, and Sources the columns of all sheets that were read.
	Targets []ImportTarget
	Sources []PreviewColumn
	// Rows is the page that was asked for, out of Pages.
	Rows        []PreviewRow
	Page, Pages int
}

// ImportTarget is an attribute, or a field of the department's.
type ImportTarget struct {
	Attribute string
	Label     fault.Text
	IsField   bool
}

// PreviewColumn is a column with the choice that holds for it.
type PreviewColumn struct {
	ColumnChoice
	Header string
	// Example is the cell of its first person.
	Example string
}

// PreviewRow is a row of the file.
type PreviewRow struct {
	Sheet   string
	Row     int
	Outcome RowOutcome
	// Cells runs beside the preview's Sources.
	Cells []PreviewCell
	// Defaults are the values that a new user gets from the options.
	Defaults []Difference
	// Notes says why the row is skipped, or what is wrong with it but with none of its cells.
	Notes []PreviewNote
}

// PreviewNote is a remark on a row, or on an attribute that it has no column for.
type PreviewNote struct {
	Attribute string
	Message   fault.Text
}

// RowOutcome is what importing does with a row.
type RowOutcome string

// The outcomes. A row has none while the columns are not settled.
const (
	RowAdded     RowOutcome = "added"
	RowUpdated   RowOutcome = "updated"
	RowUnchanged RowOutcome = "unchanged"
	RowSkipped   RowOutcome = "skipped"
	RowRefused   RowOutcome = "refused"
)

// PreviewCell is a cell, and the change that it makes, if any.
type PreviewCell struct {
	Text string
	// Blank is set for a text such as "-", which stands for no value.
	Blank    bool
	Change   *Difference
	Problems []fault.Text
}

// PreviewImport is a dry run that also shows a page of the file's rows, counted
// from 1. A refusal of the file is part of the preview, and not an error.
func (s *Service) PreviewImport(ctx context.Context, actor access.Actor, file io.Reader, options ImportOptions, page int) (preview ImportPreview, err error) {
	if err := s.env.Guard.Require(actor, ImportUsers); err != nil {
		return preview, err
	}
	options.DryRun = true
	err = s.WithWorkbook(ctx, file, options.Encoding, func(book ports.Workbook) error {
		run := s.newImport(s.env.DB.View(ctx), actor, options)
		err := run.all(book)
		if run.roster != nil {
			preview = run.preview(page)
		}
		preview.Encoding = book.Encoding
		return err
	})
	if refusal, ok := errors.AsType[*fault.Error](err); ok && refusal.Code != fault.ErrUnavailable {
		preview.Refusal, err = refusal, nil
	}
	return preview, err
}

func (run *importing) preview(page int) ImportPreview {
	p := ImportPreview{Import: run.result, Sheets: run.roster.Sheets}
	p.Changes = nil
	for _, a := range roster.Attributes() {
		p.Targets = append(p.Targets, ImportTarget{Attribute: a.Name, Label: a.Label})
	}
	for _, f := range run.fields {
		if f.ID != 0 {
			p.Targets = append(p.Targets, ImportTarget{Attribute: f.Attribute(), Label: fault.Verbatim(f.Name), IsField: true})
		}
	}
	sources := map[string]int{}
	for _, table := range run.roster.Tables {
		p.HeaderRow, p.Recalled = cmp.Or(p.HeaderRow, table.HeaderRow), p.Recalled || table.Recalled
		for i, c := range table.Columns {
			example := table.Example(i)
			if _, listed := sources[c.Key]; !listed && len(sources) < roster.MaxColumns && (c.Header != "" || c.Chosen || example != "") {
				sources[c.Key] = len(p.Sources)
				p.Sources = append(p.Sources, PreviewColumn{ColumnChoice{c.Key, run.chosen(c.Attribute)}, c.Header, example})
			}
		}
	}
	run.previewRows(&p, sources, page)
	return p
}

// chosen is choiceOf, but for a field that has yet to be made.
func (run *importing) chosen(a *roster.Attribute) string {
	switch {
	case a == nil || !a.IsNew() || run.fieldOf[a].ID != 0:
		return run.choiceOf(a)
	case a.Kind == roster.Number:
		return NewNumberField
	default:
		return NewTextField
	}
}

func (run *importing) previewRows(p *ImportPreview, sources map[string]int, page int) {
	const mostRows = 100
	changes, problems := map[place]*RowChange{}, map[place]fault.Problems{}
	for i, change := range run.result.Changes {
		changes[place{change.Sheet, change.Row}] = &run.result.Changes[i]
	}
	for _, problem := range run.problems {
		at := place{cmp.Or(problem.Sheet, run.roster.Tables[0].Sheet), problem.Row}
		problems[at] = append(problems[at], problem)
	}
	type listed struct {
		table *roster.Table
		row   *roster.Row
	}
	var all []listed
	for _, table := range run.roster.Tables {
		for i, row := range table.Rows {
			if len(problems) == 0 || problems[place{table.Sheet, row.Number}] != nil {
				all = append(all, listed{table, &table.Rows[i]})
			}
		}
	}
	size := max(1, min(mostRows, maxPreviewCells/max(1, len(sources))))
	p.Pages = (len(all) + size - 1) / size
	p.Page = max(1, min(page, p.Pages))
	for _, l := range all[(p.Page-1)*size : min(len(all), p.Page*size)] {
		at := place{l.table.Sheet, l.row.Number}
		p.Rows = append(p.Rows, run.previewRow(l.table, l.row, sources, changes[at], problems[at]))
	}
}

func (run *importing) previewRow(table *roster.Table, row *roster.Row, sources map[string]int, change *RowChange, problems fault.Problems) PreviewRow {
	shown := PreviewRow{Sheet: table.Sheet, Row: row.Number, Cells: make([]PreviewCell, len(sources))}
	cellOf := map[string]*PreviewCell{}
	for i, c := range table.Columns {
		if at, listed := sources[c.Key]; listed {
			shown.Cells[at] = PreviewCell{Text: table.Shown(row, i), Blank: table.PassesOver(row, i)}
			if name := run.nameOf(c.Attribute.Whole()); cellOf[name] == nil {
				cellOf[name] = &shown.Cells[at]
			}
		}
	}
	for _, problem := range problems {
		if cell := cellOf[problem.Attribute]; cell != nil {
			cell.Problems = append(cell.Problems, problem.Message)
		} else {
			shown.Notes = append(shown.Notes, PreviewNote{problem.Attribute, problem.Message})
		}
	}
	switch {
	case row.Skipped != nil:
		shown.Outcome, shown.Notes = RowSkipped, []PreviewNote{{Message: *row.Skipped}}
	case len(problems) > 0:
		shown.Outcome = RowRefused
	case change != nil:
		shown.Outcome = map[bool]RowOutcome{true: RowAdded, false: RowUpdated}[change.Created]
		for i, d := range change.Changes {
			if cell := cellOf[d.Attribute]; cell != nil {
				cell.Change = &change.Changes[i]
			} else {
				shown.Defaults = append(shown.Defaults, d)
			}
		}
	case run.owners != nil:
		shown.Outcome = RowUnchanged
	}
	return shown
}

// LacksCohort reports whether the file is refused for new users who have no year of entry or no type.
func (p ImportPreview) LacksCohort() bool {
	return p.Refusal != nil && slices.ContainsFunc(p.Refusal.Problems, func(problem fault.Problem) bool {
		return problem.Code == fault.MissingAttribute && (problem.Attribute == "group" || problem.Attribute == "type")
	})
}
