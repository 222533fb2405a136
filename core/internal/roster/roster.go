// Package roster understands a workbook as a list of people: which sheet holds
// it, where its header ends, which rows are people, and what their cells say.
//
// It knows nothing of the store. Whatever it passes over or guesses is in the
// result, and what it cannot settle is a problem that says how to settle it.
package roster

import (
	"cmp"
	"errors"
	"regexp"
	"slices"
	"strings"

	"laurel/core/fault"
	"laurel/core/internal/bank"
	"laurel/core/internal/check"
	"laurel/core/scalar"
	"laurel/ports"
)

const (
	// MaxRows bounds the people in a file.
	MaxRows = 50_000
	// MaxTitleRows is how far down the header may be.
	MaxTitleRows = 20
	// These bound what a file gives to the department's fields, whose columns can be many and long.
	maxFieldValues, maxFieldBytes = 500_000, 16 << 20
	// AllSheets as Options.Sheet reads every visible sheet that holds a roster.
	AllSheets = "all"
	// NoHeader as Options.HeaderRow says that the first row is a person.
	NoHeader = -1
)

// Options say what the user knows about the file.
type Options struct {
	// Sheet is a name or AllSheets. Without it the first sheet that holds a roster is read.
	Sheet string
	// HeaderRow is the header's number, NoHeader, or 0 to look for it.
	HeaderRow int
	// Columns names the columns of a sheet in order, whatever it has for a header.
	Columns []string
	Choices []Choice
	// Remembered has earlier choices by the Table.Fingerprint of their header.
	Remembered map[string][]Choice
	// Fields are the department's own attributes.
	Fields []Attribute
	// Stored reports whether a user has the id. It is asked only about rows in doubt.
	Stored func(id string) bool
}

// Choice says what a column gives.
type Choice struct {
	// Column is a header, or a position such as "#3".
	Column string `json:"column"`
	// Attribute is an attribute's name or header, Ignore, NewText or NewNumber.
	Attribute string `json:"attribute"`
}

// Roster is a file as it was understood.
type Roster struct {
	// Sheets names those that have rows.
	Sheets   []string
	Tables   []*Table
	Warnings []fault.Text
}

// Table is one sheet of a roster.
type Table struct {
	Sheet string
	// HeaderRow is 0 if there is none.
	HeaderRow int
	// Fingerprint is the same for all sheets with this header.
	Fingerprint string
	// Recalled is set if a remembered choice was used.
	Recalled bool
	Columns  []Column
	// Rows has all but the header, in order.
	Rows   []Row
	People int

	warnings []fault.Text
	from1904 bool
	// explains is set for a sheet that lists columns and not people.
	explains bool
	// err says why the columns are not known. The rows are then there to be shown, with no values.
	err error
}

// Row is a person, unless it is skipped.
type Row struct {
	ports.WorksheetRow
	// Skipped is the reason, or nil.
	Skipped *fault.Text
	// Values has one for each cell that gives something.
	Values   []Value
	Problems fault.Problems
}

// Value is a cell in the form that the API takes.
type Value struct {
	Attribute *Attribute
	Text      string
	Column    int
	// Composed is set for a name that was put together from its parts.
	Composed bool
}

// Text returns the row's value of an attribute, or "".
func (r *Row) Text(attribute string) string {
	for _, v := range r.Values {
		if v.Attribute.Name == attribute {
			return v.Text
		}
	}
	return ""
}

// Read understands a workbook. With an error it still returns what it has
// understood, so that the user can be shown the sheet and settle the matter.
func Read(book ports.Workbook, options Options) (*Roster, error) {
	r := &reader{book: book, Options: options, words: newVocabulary(options.Fields), used: map[string]bool{}, newFields: map[string]*Attribute{}}
	result := &Roster{}
	var sheets []ports.Worksheet
	for _, sheet := range book.Sheets {
		if len(sheet.Rows) > 0 || sheet.Err != nil {
			sheets, result.Sheets = append(sheets, sheet), append(result.Sheets, sheet.Name)
		}
	}
	if err := r.checkOptions(); err != nil {
		return result, err
	}
	var err error
	switch {
	case r.Sheet == "" || len(book.Sheets) == 1 && book.Sheets[0].Name == "":
		result.Tables, err = r.firstRoster(sheets)
	case r.Sheet == AllSheets:
		result.Tables, err = r.allRosters(sheets)
	default:
		result.Tables, err = r.namedSheet(sheets)
	}
	if r.isOverfull() {
		return &Roster{Sheets: result.Sheets}, errOverfull()
	}
	people := 0
	for _, t := range result.Tables {
		if people += t.People; err == nil {
			err = t.err
		}
		result.addWarnings(t)
	}
	if err != nil {
		return result, err
	}
	if people > MaxRows {
		return &Roster{Sheets: result.Sheets}, Explain(&ports.SheetError{Fault: ports.SheetTooManyRows})
	}
	result.warnOfFile(book, sheets, r.Sheet)
	return result, r.checkChoicesUsed()
}

// reader is one run of Read.
type reader struct {
	Options
	book  ports.Workbook
	words vocabulary
	// used has the columns of the choices that some sheet has.
	used map[string]bool
	// newFields has those that choices ask for, by their names, which all sheets share.
	newFields map[string]*Attribute
	// fieldValues and fieldBytes count the cells that have been read for the department's fields.
	fieldValues, fieldBytes int
}

func (r *reader) isOverfull() bool {
	return r.fieldValues > maxFieldValues || r.fieldBytes > maxFieldBytes
}

// explanatory names a sheet whose table only shows how to fill in another.
var explanatory = regexp.MustCompile(`说明|须知|示例|样例|范例|instruction|example|sample|readme`)

func visible(sheets []ports.Worksheet) []ports.Worksheet {
	return slices.DeleteFunc(slices.Clone(sheets), func(s ports.Worksheet) bool { return s.Hidden })
}

func isExplanatory(sheet ports.Worksheet) bool { return explanatory.MatchString(simplify(sheet.Name)) }

func (r *reader) firstRoster(sheets []ports.Worksheet) ([]*Table, error) {
	sheets = visible(sheets)
	var second *Table
	for _, last := range []bool{false, true} {
		for _, sheet := range sheets {
			if isExplanatory(sheet) != last {
				continue
			}
			t := r.table(sheet)
			if t.isRoster() {
				return []*Table{t}, nil
			}
			if second == nil || second.lacksHeader() && (!t.lacksHeader() || len(t.Columns) > len(second.Columns)) {
				second = t
			}
		}
	}
	if second == nil {
		return nil, errEmpty()
	}
	return []*Table{second}, nil
}

func (r *reader) allRosters(sheets []ports.Worksheet) ([]*Table, error) {
	var tables []*Table
	for _, sheet := range visible(sheets) {
		if !isExplanatory(sheet) {
			if t := r.table(sheet); t.isRoster() {
				tables = append(tables, t)
			}
		}
	}
	if len(tables) == 0 {
		return r.firstRoster(sheets)
	}
	return tables, nil
}

func (r *reader) namedSheet(sheets []ports.Worksheet) ([]*Table, error) {
	i := slices.IndexFunc(sheets, func(s ports.Worksheet) bool { return s.Name == r.Sheet })
	if i < 0 {
		i = slices.IndexFunc(sheets, func(s ports.Worksheet) bool { return strings.EqualFold(tidyTitle(s.Name), tidyTitle(r.Sheet)) })
	}
	if i >= 0 {
		return []*Table{r.table(sheets[i])}, nil
	}
	if len(sheets) == 0 {
		return nil, errEmpty()
	}
	return nil, fault.ErrBadQuery.Because("The file has no sheet “%s” with rows. It has %s.", "文件中没有名为“%s”且有内容的工作表，现有：%s。",
		fault.Excerpt(r.Sheet), sheetNames(sheets)).On("sheet", fault.MissingResource)
}

// isRoster also holds for a sheet with a fault that the user must hear of, which must not be passed over.
func (t *Table) isRoster() bool {
	return !t.explains && (t.People > 0 || t.err != nil && !t.lacksHeader())
}

// listsColumns reports whether the id's column holds the names of columns and
// no codes, as it does in a sheet that explains how to fill in another.
func (r *reader) listsColumns(rows []Row, key int) bool {
	headers, others := 0, 0
	for _, row := range rows[:min(len(rows), 2*MaxTitleRows)] {
		id := cellText(row.WorksheetRow, key)
		switch m := r.words.match(id); {
		case holdsData(id) && !check.IsDigits(id), isCode(id) && len(id) > 2:
			return false
		case m.attribute != nil && !m.is(StudentID):
			headers++
		case id != "" && filled(row.WorksheetRow) > 1:
			others++
		}
	}
	return headers > 2 || headers > 0 && 2*headers >= others
}

func (t *Table) lacksHeader() bool { return errors.Is(t.err, errNoID) }

// Gives reports whether a column gives the attribute.
func (t *Table) Gives(attribute string) bool {
	return t.columnOf(attribute) >= 0 || attribute == Name && t.columnOf(givenName) >= 0
}

// Shown returns a cell as a person would read it, shortened. It hides a bank account in whichever column it stands.
func (t *Table) Shown(row *Row, column int) string {
	text, kind := row.Cell(column)
	if i := slices.IndexFunc(row.Values, func(v Value) bool { return v.Column == column }); text == "" && i >= 0 {
		text = row.Values[i].Text // it is merged with the cell above
	}
	if a := t.Columns[column].Attribute; a != nil && a.Kind == Account && hasDigit(scalar.Plain(text)) || (a == nil || a.Name != StudentID) && bank.Within(text) {
		return bank.Mask(bank.Plain(strings.TrimSuffix(strings.TrimSuffix(text, `"`), ".0")))
	}
	return fault.Excerpt(cmp.Or(cell{text: text, kind: kind, from1904: t.from1904}.date(), text))
}

// PassesOver reports whether a person's cell is taken as empty although it is not.
func (t *Table) PassesOver(row *Row, column int) bool {
	a := t.Columns[column].Attribute
	return a != nil && a.Kind.takesPlaceholder() && isPlaceholder(cellText(row.WorksheetRow, column))
}

// Example returns the first cell of a column that is a person's and not empty, or "".
func (t *Table) Example(column int) string {
	for i := range t.Rows {
		if text, _ := t.Rows[i].Cell(column); text != "" && t.Rows[i].Skipped == nil {
			return t.Shown(&t.Rows[i], column)
		}
	}
	return ""
}

func (t *Table) columnOf(attribute string) int {
	return slices.IndexFunc(t.Columns, func(c Column) bool { return c.Attribute != nil && c.Attribute.Name == attribute })
}

func (r *reader) table(sheet ports.Worksheet) *Table {
	t := &Table{Sheet: sheet.Name, from1904: r.book.From1904}
	if sheet.Err != nil {
		t.err = Explain(sheet.Err)
		if len(r.book.Sheets) > 1 {
			failure := fault.From(t.err)
			failure.Detail = inSheet(sheet.Name, failure.Detail)
		}
		return t
	}
	h := r.findHeader(sheet)
	if h.end > 0 {
		t.HeaderRow, t.Fingerprint = sheet.Rows[h.main].Number, fingerprint(sheet.Rows[h.main])
	}
	t.err = r.mapColumns(t, h)
	t.Rows = make([]Row, 0, len(sheet.Rows))
	for _, row := range sheet.Rows[:h.start] {
		t.Rows = append(t.Rows, Row{WorksheetRow: row, Skipped: &aboveHeader})
	}
	for _, row := range sheet.Rows[h.end:] {
		t.Rows = append(t.Rows, Row{WorksheetRow: row})
	}
	t.explains = r.listsColumns(t.Rows[h.start:], t.columnOf(StudentID))
	if t.err == nil {
		r.readRows(t, sheet, h)
	}
	return t
}
