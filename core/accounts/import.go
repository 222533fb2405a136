package accounts

import (
	"context"
	"io"
	"slices"

	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/internal/records"
	"laurel/core/internal/roster"
	"laurel/ports"
)

// maxSkippedRows is how many an Import lists.
const maxSkippedRows = 1000

// Values that have a meaning of their own in ImportOptions.
const (
	// AllSheets as the Sheet reads every one that holds a roster.
	AllSheets = roster.AllSheets
	// NoHeader as the HeaderRow says that the sheet has none.
	NoHeader = roster.NoHeader
	// IgnoreColumn as the Attribute of a ColumnChoice passes over the column.
	IgnoreColumn = roster.Ignore
	// NewTextField as that Attribute makes the column a new field of text.
	NewTextField = roster.NewText
	// NewNumberField as that Attribute makes the column a new field of numbers.
	NewNumberField = roster.NewNumber
)

// ImportOptions say how to read a roster.
type ImportOptions struct {
	// Columns names the columns of a sheet that has no header.
	Columns []string
	// Cohort is that of the new users whose rows give none.
	Cohort Cohort
	DryRun bool
	// Sheet is a name or AllSheets. Without it, the first that holds a roster is read.
	Sheet string
	// Encoding is that of a text file, where it cannot be told from the text.
	Encoding string
	// HeaderRow is the header's number, where it is not found.
	HeaderRow int
	Map       []ColumnChoice
	// Remember uses what was chosen for this header before, and keeps Map for the next time.
	Remember bool
}

// ColumnChoice says what a column gives.
type ColumnChoice struct {
	// Column is a header, or a position such as "#3".
	Column    string
	Attribute string
}

// Import is what came of a roster, or would.
type Import struct {
	Created   int          `json:"created"`
	Updated   int          `json:"updated"`
	Unchanged int          `json:"unchanged"`
	Warnings  []fault.Text `json:"warnings"`
	// Changes is filled in by a dry run.
	Changes []RowChange      `json:"changes,omitempty"`
	Columns []ImportedColumn `json:"columns,omitempty"`
	Skipped []SkippedRow     `json:"skipped,omitempty"`
}

// ImportedColumn is a column as it was read.
type ImportedColumn struct {
	Header    string `json:"header" example:"平均学分绩点" doc:"Its position, such as #3, if it has none."`
	Attribute string `json:"attribute,omitempty" example:"gpa" doc:"Left out if the column is not imported."`
}

// SkippedRow is a row that is not a person.
type SkippedRow struct {
	Sheet  string     `json:"sheet,omitempty"`
	Row    int        `json:"row"`
	Reason fault.Text `json:"reason"`
}

// RowChange is what one row does.
type RowChange struct {
	Row       int          `json:"row"`
	StudentID string       `json:"student_id" example:"2016011067"`
	Name      string       `json:"name" example:"张三"`
	Created   bool         `json:"created,omitempty"`
	Changes   []Difference `json:"changes,omitempty" doc:"For a new user, every value that is stored."`
	Sheet     string       `json:"sheet,omitempty" example:"-"`
}

// Difference is an attribute that a row changes.
type Difference struct {
	Attribute string `json:"attribute" example:"gpa"`
	From      string `json:"from,omitempty" example:"91"`
	To        string `json:"to" example:"93.3"`
}

// Import creates and updates users from a spreadsheet, matching rows on the
// student id. One bad row refuses the whole file. New users hold login alone.
func (s *Service) Import(ctx context.Context, actor access.Actor, file io.Reader, options ImportOptions) (result Import, err error) {
	if err := s.env.Guard.Require(actor, ImportUsers); err != nil {
		return Import{}, err
	}
	err = s.WithWorkbook(ctx, file, options.Encoding, func(book ports.Workbook) (err error) {
		result, err = records.Do(ctx, s.env.DB, actor, func(tx *records.Tx) (Import, error) {
			run := s.newImport(tx, actor, options)
			err := run.all(book)
			return run.result, err
		})
		return err
	})
	return result, err
}

// importing is one attempt at an import.
type importing struct {
	tx      *records.Tx
	guard   *access.Guard
	actor   access.Actor
	options ImportOptions

	roster   *roster.Roster
	fields   Fields
	mappings mappings
	// fieldOf has the field of each column that gives one.
	fieldOf map[*roster.Attribute]UserField
	// owners holds the stored users by each of their unique attributes.
	owners map[[2]string]*user
	book   roleBook
	// seen holds the row that first had each unique value.
	seen      map[[2]string]place
	problems  fault.Problems
	outranked bool
	noticed   noticed
	result    Import
}

// place is where a row stands in a file.
type place struct {
	sheet string
	row   int
}

func (s *Service) newImport(tx *records.Tx, actor access.Actor, options ImportOptions) *importing {
	return &importing{tx: tx, guard: s.env.Guard, actor: actor, options: options, fieldOf: map[*roster.Attribute]UserField{}, seen: map[[2]string]place{}}
}

func (run *importing) all(book ports.Workbook) error {
	if err := run.read(book); err != nil {
		return err
	}
	if err := run.findFields(); err != nil {
		return err
	}
	run.describe()
	if err := run.loadOwners(); err != nil {
		return err
	}
	for _, table := range run.roster.Tables {
		if err := run.table(table); err != nil {
			return err
		}
	}
	if run.outranked {
		return run.problems.As(errOutranked)
	}
	if len(run.problems) > 0 {
		return run.problems.Err()
	}
	if err := run.warn(); err != nil || run.options.DryRun || !run.options.Remember {
		return err
	}
	return run.remember()
}

func (run *importing) read(book ports.Workbook) (err error) {
	if run.fields, err = LoadFields(run.tx); err != nil {
		return err
	}
	if run.options.Remember {
		if run.mappings, err = loadMappings(run.tx); err != nil {
			return err
		}
	}
	var lookupFailed error
	o := run.options
	options := roster.Options{Sheet: o.Sheet, HeaderRow: o.HeaderRow, Columns: o.Columns, Fields: run.fields.attributes(), Remembered: run.mappings.byFingerprint()}
	options.Stored = func(id string) (found bool) {
		if lookupFailed == nil {
			_, found, lookupFailed = users.First(run.tx, ports.Equal("student_id", id))
		}
		return found
	}
	for _, choice := range o.Map {
		options.Choices = append(options.Choices, roster.Choice(choice))
	}
	if run.roster, err = roster.Read(book, options); lookupFailed != nil {
		return lookupFailed
	}
	return err
}

// findFields holds the fields that columns give, and makes those that are asked for.
func (run *importing) findFields() error {
	for _, table := range run.roster.Tables {
		for _, c := range table.Columns {
			a := c.Attribute
			if _, found := run.fieldOf[a]; found || a == nil {
				continue
			}
			i := slices.IndexFunc(run.fields, func(f UserField) bool { return f.Attribute() == a.Name || a.IsNew() && f.Name == a.Label.EN })
			var err error
			switch {
			case i >= 0:
				if run.fieldOf[a] = run.fields[i]; !run.options.DryRun {
					err = run.fields[i].Hold(run.tx)
				}
			case a.IsNew():
				run.fieldOf[a], err = run.addField(a)
			}
			if err != nil {
				return err
			}
		}
	}
	return nil
}

func (run *importing) addField(a *roster.Attribute) (UserField, error) {
	if err := run.guard.Require(run.actor, WriteFields); err != nil {
		return UserField{}, err
	}
	input := UserFieldInput{Key: run.fields.FreeKey(a.Label.EN), Name: a.Label.EN, Type: TextField}
	if a.Kind == roster.Number {
		input.Type = NumberField
	}
	run.result.Warnings = append(run.result.Warnings, fault.Say("The column “%s” becomes a new field.", "“%s”列将成为新的自定义字段。", fault.Excerpt(input.Name)))
	if !run.options.DryRun {
		return run.fields.add(run.tx, input)
	}
	err := run.fields.admit(&input)
	run.fields = append(run.fields, UserField{UserFieldInput: input})
	return UserField{UserFieldInput: input}, err
}

// nameOf returns an attribute's name in the API, or "" for none.
func (run *importing) nameOf(a *roster.Attribute) string {
	if field, isField := run.fieldOf[a]; isField {
		return field.Attribute()
	}
	if a == nil {
		return ""
	}
	return a.Name
}

// describe puts into the result how the file was read.
func (run *importing) describe() {
	run.result.Warnings = append(run.result.Warnings, run.roster.Warnings...)
	listed := map[ImportedColumn]bool{}
	for _, table := range run.roster.Tables {
		var own []ImportedColumn
		for _, c := range table.Columns {
			column := ImportedColumn{Header: c.Title(), Attribute: run.nameOf(c.Attribute)}
			if !listed[column] && (c.Header != "" || c.Attribute != nil) {
				own = append(own, column)
			}
		}
		for _, column := range own {
			listed[column] = true
		}
		run.result.Columns = append(run.result.Columns, own...)
		for _, row := range table.Rows {
			if row.Skipped != nil && len(run.result.Skipped) < maxSkippedRows {
				run.result.Skipped = append(run.result.Skipped, SkippedRow{Sheet: table.Sheet, Row: row.Number, Reason: *row.Skipped})
			}
		}
	}
}

// remember keeps the choices that a header's words would not have led to.
func (run *importing) remember() error {
	choices := map[string][]roster.Choice{}
	for _, table := range run.roster.Tables {
		var unusual []roster.Choice
		for _, c := range table.Columns {
			if c.Unusual {
				unusual = append(unusual, roster.Choice{Column: c.Key, Attribute: run.choiceOf(c.Attribute)})
			}
		}
		if table.Fingerprint != "" {
			choices[table.Fingerprint] = unusual
		}
	}
	return run.mappings.replace(run.tx, choices)
}

func (run *importing) choiceOf(a *roster.Attribute) string {
	if a == nil {
		return IgnoreColumn
	}
	return run.nameOf(a)
}
