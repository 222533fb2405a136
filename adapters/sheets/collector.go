package sheets

import (
	"slices"
	"strings"

	"laurel/ports"
)

// The limits, which are the same in every format. All but the first are for a whole file.
const (
	maxColumns       = 500
	maxCells         = 5_000_000
	maxMerges        = 1_000_000
	maxSheets        = 1000
	maxUnpackedBytes = 128 << 20
	// maxFullSheets is how many times the rows of one sheet a file may have.
	maxFullSheets = 4
	// lastRow is far beyond any spreadsheet's, and keeps sums of repeats from overflowing.
	lastRow = 1 << 24
)

// collector builds a workbook from its cells, within the limits. A sheet that
// passes one is emptied and marked, so that it spoils no other.
type collector struct {
	ports.Workbook
	maxRows                    int
	rows, cells, bytes, merges int

	// texts and kinds are the row that is being read.
	texts []string
	kinds []ports.CellKind
	// tooWide is set if that row has a value beyond the last column.
	tooWide bool
}

func (c *collector) startSheet(name string, hidden bool) error {
	if len(c.Sheets) == maxSheets {
		return refusal(ports.SheetTooLarge)
	}
	c.Sheets = append(c.Sheets, ports.Worksheet{Name: name, Hidden: hidden})
	c.clearRow()
	return nil
}

func (c *collector) sheet() *ports.Worksheet { return &c.Sheets[len(c.Sheets)-1] }

// failed tells a reader that it can pass over the rest of the sheet.
func (c *collector) failed() bool { return c.sheet().Err != nil }

func (c *collector) fail(fault ports.SheetFault, row int) {
	if sheet := c.sheet(); sheet.Err == nil {
		sheet.Rows, sheet.Merges, sheet.Err = nil, nil, &ports.SheetError{Fault: fault, Row: row}
	}
}

// set puts a value into the present row, in a column counted from 0.
func (c *collector) set(column int, text string, kind ports.CellKind) {
	if kind == ports.UncalculatedCell {
		text = "="
	}
	if strings.TrimSpace(text) == "" {
		return
	}
	if column >= maxColumns {
		c.tooWide = true
		return
	}
	for len(c.texts) <= column {
		c.texts = append(c.texts, "")
	}
	c.texts[column] = text
	for kind != ports.PlainCell && len(c.kinds) <= column {
		c.kinds = append(c.kinds, ports.PlainCell)
	}
	if column < len(c.kinds) {
		c.kinds[column] = kind
	}
}

// endRow keeps the present row unless it is blank.
func (c *collector) endRow(number int, hidden bool) { c.endRows(number, 1, hidden) }

// endRows is endRow for a row that stands for several alike.
func (c *collector) endRows(number, count int, hidden bool) {
	defer c.clearRow()
	if c.tooWide {
		c.fail(ports.SheetTooLarge, number)
	}
	for n := number; n < number+count && len(c.texts) > 0 && !c.failed(); n++ {
		sheet := c.sheet()
		c.rows, c.cells = c.rows+1, c.cells+len(c.texts)
		for _, text := range c.texts {
			c.bytes += len(text)
		}
		switch {
		case len(sheet.Rows) == c.maxRows:
			c.fail(ports.SheetTooManyRows, 0)
		case c.cells > maxCells || c.bytes > maxUnpackedBytes || (c.rows-1)/maxFullSheets >= c.maxRows && c.maxRows > 0:
			c.fail(ports.SheetTooLarge, n)
		default:
			row := ports.WorksheetRow{Row: ports.Row{Number: n, Cells: slices.Clone(c.texts)}, Hidden: hidden}
			row.Kinds = append(row.Kinds, c.kinds...)
			sheet.Rows = append(sheet.Rows, row)
		}
	}
}

func (c *collector) clearRow() { c.texts, c.kinds, c.tooWide = c.texts[:0], c.kinds[:0], false }

// merge records a block by its first cell and its size.
func (c *collector) merge(row, column, height, width int) {
	if height < 1 || width < 1 || height+width == 2 || column >= maxColumns || c.failed() {
		return
	}
	if c.merges++; c.merges > maxMerges {
		c.fail(ports.SheetTooLarge, row)
		return
	}
	sheet := c.sheet()
	sheet.Merges = append(sheet.Merges, ports.Merge{Top: row, Bottom: row + height - 1, Left: column, Right: min(column+width, maxColumns) - 1})
}
