// Package sheettest writes a made-up workbook in each format that Laurel reads.
package sheettest

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"html"
	"slices"
	"time"

	"github.com/xuri/excelize/v2"

	"laurel/ports"
)

// Sheet is one sheet. A cell is nil, a string, an int, a float64, a time.Time, a Failure or a Formula.
type Sheet struct {
	Name       string
	Rows       [][]any
	Merges     []ports.Merge
	HiddenRows []int
}

type (
	// Failure is a cell that shows #N/A.
	Failure struct{}
	// Formula is a cell whose result has not been saved.
	Formula struct{}
)

// Format writes sheets as one kind of file.
type Format struct {
	Name  string
	Write func(sheets ...Sheet) []byte
	// Typed formats have several sheets and cells with types. The others get the first sheet, as text.
	Typed bool
}

// Formats lists them all.
var Formats = []Format{{"csv", CSV, false}, {"html", HTML, false}, {"xlsx", XLSX, true}, {"xls", XLS, true}, {"ods", ODS, true}, {"xml", XML, true}}

func must(err error) {
	if err != nil {
		panic(err)
	}
}

// shown is a cell as a spreadsheet displays it.
func shown(cell any) string {
	switch cell := cell.(type) {
	case nil:
		return ""
	case time.Time:
		return cell.Format("2006/1/2")
	case Failure:
		return "#N/A"
	case Formula:
		return "=A1+1"
	}
	return fmt.Sprint(cell)
}

// span returns the size of the block that starts at a cell, or zeros for a cell under another.
func (s Sheet) span(row, column int) (height, width int) {
	for _, m := range s.Merges {
		if m.Top == row && m.Left == column {
			return m.Bottom - m.Top + 1, m.Right - m.Left + 1
		}
		if m.Top <= row && row <= m.Bottom && m.Left <= column && column <= m.Right {
			return 0, 0
		}
	}
	return 1, 1
}

func (s Sheet) hides(row int) bool { return slices.Contains(s.HiddenRows, row) }

// CSV writes UTF-8 with commas, and pads the rows to one width as Excel does.
func CSV(sheets ...Sheet) []byte {
	var file bytes.Buffer
	writer, width := csv.NewWriter(&file), 0
	for _, row := range sheets[0].Rows {
		width = max(width, len(row))
	}
	for _, row := range sheets[0].Rows {
		cells := make([]string, width)
		for i, cell := range row {
			cells[i] = shown(cell)
		}
		must(writer.Write(cells))
	}
	writer.Flush()
	return file.Bytes()
}

// HTML writes a page with one table.
func HTML(sheets ...Sheet) []byte {
	sheet, file := sheets[0], bytes.NewBufferString("<html><body><table>\n")
	for r, row := range sheet.Rows {
		file.WriteString(map[bool]string{false: "<tr>", true: `<tr style="display:none">`}[sheet.hides(r+1)])
		for c, cell := range row {
			switch height, width := sheet.span(r+1, c); {
			case height*width == 1:
				fmt.Fprintf(file, "<td>%s</td>", html.EscapeString(shown(cell)))
			case height > 0:
				fmt.Fprintf(file, "<td rowspan=%d colspan=%d>%s</td>", height, width, html.EscapeString(shown(cell)))
			}
		}
		file.WriteString("</tr>\n")
	}
	return append(file.Bytes(), "</table></body></html>"...)
}

// XLSX writes a workbook with excelize.
func XLSX(sheets ...Sheet) []byte {
	book := excelize.NewFile()
	defer book.Close()
	name := func(row, column int) string {
		cell, err := excelize.CoordinatesToCellName(column+1, row)
		must(err)
		return cell
	}
	must(book.SetSheetName("Sheet1", sheets[0].Name))
	for _, sheet := range sheets {
		_, err := book.NewSheet(sheet.Name)
		must(err)
		for r, row := range sheet.Rows {
			for c, cell := range row {
				switch cell.(type) {
				case nil:
				case Formula:
					must(book.SetCellFormula(sheet.Name, name(r+1, c), "A1+1"))
				case Failure:
					must(book.SetCellValue(sheet.Name, name(r+1, c), shown(cell)))
				default:
					must(book.SetCellValue(sheet.Name, name(r+1, c), cell))
				}
			}
		}
		for _, m := range sheet.Merges {
			must(book.MergeCell(sheet.Name, name(m.Top, m.Left), name(m.Bottom, m.Right)))
		}
		for _, row := range sheet.HiddenRows {
			must(book.SetRowVisible(sheet.Name, row, false))
		}
	}
	file, err := book.WriteToBuffer()
	must(err)
	return file.Bytes()
}
