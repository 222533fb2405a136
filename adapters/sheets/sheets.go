// Package sheets implements ports.Sheets, for files as people really save them.
//
// It writes workbooks with excelize, and has streaming readers of its own:
// excelize tells a cell's type and the merged cells only from a whole sheet in
// memory, and the libraries for the other formats set no bounds on a file.
package sheets

import (
	"archive/zip"
	"bytes"
	"errors"
	"io"
	"slices"

	"laurel/ports"
)

// Sheets is a ports.Sheets and a ports.WorkbookReader.
type Sheets struct{}

func refusal(fault ports.SheetFault) *ports.SheetError { return &ports.SheetError{Fault: fault} }

// otherFormats start PDFs, gzip, web archives, and workbooks from before 1995.
var otherFormats = []string{"%PDF", "\x1f\x8b", "MIME-Version:", "\x09\x00\x04\x00", "\x09\x02\x06\x00", "\x09\x04\x06\x00", "\x09\x08"}

// ReadWorkbook implements ports.WorkbookReader.
func (Sheets) ReadWorkbook(file []byte, options ports.ReadOptions) (ports.Workbook, error) {
	starts := func(magic string) bool { return bytes.HasPrefix(file, []byte(magic)) }
	book := &collector{maxRows: options.MaxRows}
	var err error
	switch {
	case slices.ContainsFunc(otherFormats, starts):
		err = refusal(ports.SheetOtherFormat)
	case starts("PK\x03\x04"):
		err = readArchive(file, book)
	case starts("\xd0\xcf\x11\xe0"):
		err = readXLS(file, book)
	default:
		err = readText(file, options.Encoding, book)
	}
	return book.Workbook, err
}

// Read implements ports.Sheets, with the first visible sheet that has rows.
func (s Sheets) Read(file []byte, maxRows int) (ports.Sheet, error) {
	book, err := s.ReadWorkbook(file, ports.ReadOptions{MaxRows: maxRows})
	if _, inDoubt := errors.AsType[*ports.EncodingError](err); inDoubt {
		_, _, firstBad := utf8Census(file)
		err = badLine(file, firstBad)
	}
	first := ports.Sheet{From1904: book.From1904}
	if err != nil {
		return first, err
	}
	if book.Delimited {
		first.Encoding = book.Encoding
	}
	for _, sheet := range book.Sheets {
		if sheet.Hidden || len(first.Rows) > 0 {
			continue
		}
		if sheet.Err != nil {
			return first, sheet.Err
		}
		for _, row := range sheet.Rows {
			for i, kind := range row.Kinds {
				if kind == ports.UncalculatedCell {
					row.Cells[i] = ""
				}
			}
			if slices.ContainsFunc(row.Cells, func(cell string) bool { return cell != "" }) {
				first.Rows = append(first.Rows, row.Row)
			}
		}
	}
	return first, nil
}

// Write implements ports.Sheets.
func (Sheets) Write(out io.Writer, format ports.SheetFormat, tables []ports.Table) error {
	if format == ports.CSV {
		return writeCSV(out, tables)
	}
	return writeXLSX(out, tables)
}

func readArchive(file []byte, book *collector) error {
	zipped, err := zip.NewReader(bytes.NewReader(file), int64(len(file)))
	if err != nil {
		return refusal(ports.SheetDamaged)
	}
	parts, err := openArchive(zipped)
	if err != nil {
		return err
	}
	if name := parts.endingIn("workbook.xml"); name != "" {
		return readXLSX(parts, name, book)
	}
	if parts.has("content.xml") {
		return parts.read("content.xml", func(x *xmlReader) { readODS(x, book) })
	}
	return refusal(ports.SheetOtherFormat)
}

func readText(file []byte, encoding string, book *collector) error {
	markup := markupOf(file)
	if markup == otherMarkup {
		return refusal(ports.SheetOtherFormat)
	}
	text, err := decode(file, encoding, markup != noMarkup)
	if err != nil {
		return err
	}
	book.Encoding, book.Guessed = text.encoding, text.guessed
	switch markup {
	case htmlMarkup:
		return readHTML(text.text, book)
	case excelMarkup:
		return readXMLText(text.text, func(x *xmlReader) { readExcelXML(x, book) })
	case openDocumentMarkup:
		return readXMLText(text.text, func(x *xmlReader) { readODS(x, book) })
	default:
		return readCSV(text.text, book)
	}
}
