package sheets

import (
	"errors"
	"io"
	"time"

	"github.com/rivo/uniseg"
	"github.com/xuri/excelize/v2"

	"laurel/ports"
)

// firstYear is that from which a day's number has five digits, and so reads back as a date.
const firstYear = 1928

// styles are the ids of a workbook's cell formats.
type styles struct{ header, text, day, instant, money int }

func newStyles(book *excelize.File) (s styles, err error) {
	const textFormat, moneyFormat = 49, 4
	for id, style := range map[*int]*excelize.Style{
		&s.header:  {NumFmt: textFormat, Font: &excelize.Font{Bold: true}},
		&s.text:    {NumFmt: textFormat},
		&s.day:     {CustomNumFmt: new("yyyy-mm-dd")},
		&s.instant: {CustomNumFmt: new("yyyy-mm-dd hh:mm")},
		&s.money:   {NumFmt: moneyFormat},
	} {
		if *id, err = book.NewStyle(style); err != nil {
			return s, err
		}
	}
	return s, nil
}

func (s styles) cell(value any) any {
	switch v := value.(type) {
	case string:
		return excelize.Cell{StyleID: s.text, Value: v}
	case ports.Cents:
		return excelize.Cell{StyleID: s.money, Value: float64(v) / 100}
	case time.Time:
		return excelize.Cell{StyleID: s.instant, Value: v}
	case ports.Day:
		if day, err := time.Parse(time.DateOnly, string(v)); err == nil && day.Year() >= firstYear {
			return excelize.Cell{StyleID: s.day, Value: day}
		}
		return s.cell(string(v))
	}
	return value
}

func writeXLSX(out io.Writer, tables []ports.Table) error {
	book := excelize.NewFile()
	defer book.Close()
	looks, err := newStyles(book)
	if err != nil {
		return err
	}
	for i, table := range tables {
		if i == 0 {
			err = book.SetSheetName(book.GetSheetName(0), table.Name)
		} else {
			_, err = book.NewSheet(table.Name)
		}
		if err != nil {
			return err
		}
		if err := writeTable(book, looks, table); err != nil {
			return err
		}
	}
	return book.Write(out)
}

func writeTable(book *excelize.File, looks styles, table ports.Table) error {
	sheet, err := book.NewStreamWriter(table.Name)
	if err != nil {
		return err
	}
	header := make([]any, len(table.Header))
	for i, title := range table.Header {
		header[i] = excelize.Cell{StyleID: looks.header, Value: title}
		err = errors.Join(err, sheet.SetColWidth(i+1, i+1, columnWidth(table, i)))
	}
	if len(table.Rows) == 0 && len(header) > 0 { // it is to be filled in, and what is typed should stay as typed
		err = errors.Join(err, sheet.SetColStyle(1, len(header), looks.text))
	}
	err = errors.Join(err, sheet.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}))
	if err = errors.Join(err, sheet.SetRow("A1", header)); err != nil {
		return err
	}
	for i, row := range table.Rows {
		cells := make([]any, len(row))
		for j, value := range row {
			cells[j] = looks.cell(value)
		}
		first, _ := excelize.CoordinatesToCellName(1, i+2) // SetRow refuses the "" of a row too many
		if err := sheet.SetRow(first, cells); err != nil {
			return err
		}
	}
	return sheet.Flush()
}

// columnWidth goes by the first rows.
func columnWidth(table ports.Table, column int) float64 {
	width := uniseg.StringWidth(table.Header[column])
	for _, row := range table.Rows[:min(len(table.Rows), 50)] {
		if column < len(row) {
			width = max(width, uniseg.StringWidth(csvText(row[column])))
		}
	}
	return float64(min(width+3, 50))
}
