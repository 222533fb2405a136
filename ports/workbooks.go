package ports

// WorkbookReader is a Sheets that can tell more of a file than its Read does.
// Imports use it instead of Read wherever a Sheets has it.
type WorkbookReader interface {
	// ReadWorkbook returns every sheet of a file, telling the format from the
	// content. What it cannot read for sure is a *SheetError or an *EncodingError.
	ReadWorkbook(file []byte, options ReadOptions) (Workbook, error)
}

// ReadOptions say how to read a workbook.
type ReadOptions struct {
	// MaxRows bounds the rows of each sheet.
	MaxRows int
	// Encoding, such as "Big5", is that of a text file. Without it the reader finds out.
	Encoding string
}

// Workbook is all that was read from a file.
type Workbook struct {
	Sheets []Worksheet
	// Encoding is that of a text file, and empty for other formats.
	Encoding string
	// Guessed is set if the encoding was told from the text alone, and is unusual or not certain.
	Guessed bool
	// Delimited is set for CSV, where a stray separator shifts the cells after it.
	Delimited bool
	// From1904 is set if dates count days from 1904, not from 1900.
	From1904 bool
}

// Worksheet holds the rows of a sheet that are not blank, in order.
type Worksheet struct {
	// Name is empty in a format that has only one sheet.
	Name   string
	Hidden bool
	Rows   []WorksheetRow
	Merges []Merge
	// Err says why this sheet has no rows. The other sheets may be sound.
	Err *SheetError
}

// WorksheetRow is a Row with what the spreadsheet knows about it.
type WorksheetRow struct {
	Row
	Hidden bool
	// Kinds runs beside Cells, and ends with the last cell that is not plain.
	Kinds []CellKind
}

// Cell returns the text and kind in a column, counted from 0.
func (r WorksheetRow) Cell(column int) (text string, kind CellKind) {
	if column >= 0 && column < len(r.Cells) {
		text = r.Cells[column]
	}
	if column >= 0 && column < len(r.Kinds) {
		kind = r.Kinds[column]
	}
	return text, kind
}

// CellKind is what a cell holds, where its text does not show that.
type CellKind uint8

// The kinds.
const (
	// PlainCell holds text or a number.
	PlainCell CellKind = iota
	// DateCell is shown as a date or a time. Its text is a serial number, or ISO 8601.
	DateCell
	// ErrorCell holds a formula's failure, such as #N/A.
	ErrorCell
	// UncalculatedCell holds a formula whose result was not saved. Its text is "=".
	UncalculatedCell
)

// Merge is a block of cells that show the value of the first. Rows are numbered
// as in Row, columns from 0, and the bounds are inclusive.
type Merge struct {
	Top, Bottom int
	Left, Right int
}

// EncodingError refuses a text file whose encoding is in doubt, or not the one asked for.
type EncodingError struct {
	// Likely lists the encodings that fit the file, the best first.
	Likely []string
	// Unknown is set if ReadOptions.Encoding names no encoding.
	Unknown bool
}

func (e *EncodingError) Error() string { return "the encoding of the spreadsheet is not known" }
