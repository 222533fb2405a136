package sheets

import (
	"strings"

	"github.com/xuri/excelize/v2"

	"laurel/ports"
)

// excelXMLReader reads an "XML Spreadsheet 2003".
type excelXMLReader struct {
	x      *xmlReader
	book   *collector
	styles map[string]numberFormat
}

func readExcelXML(x *xmlReader, book *collector) {
	r := excelXMLReader{x: x, book: book, styles: map[string]numberFormat{}}
	style := ""
	for e := range x.elements() {
		switch {
		case e.name == "Date1904":
			book.From1904 = true
		case e.name == "Style":
			style = e.attr("ID")
		case e.name == "NumberFormat" && len(r.styles) < excelize.MaxCellStyles:
			r.styles[style] = namedFormat(e.attr("Format"))
		case e.name == "Worksheet":
			if x.err = book.startSheet(e.attr("Name"), false); x.err == nil {
				r.readSheet()
			}
		}
	}
}

// namedFormat also takes the names, such as "Short Date" and "Fixed", that stand for a code.
func namedFormat(code string) numberFormat {
	switch code {
	case "Fixed", "Scientific", "Currency", "Euro Currency", "General Number", "Yes/No", "True/False":
		return numberFormat{}
	}
	return parseFormat(code)
}

func (r excelXMLReader) readSheet() {
	number := 0
	for e := range r.x.elements() {
		switch e.name {
		case "Row":
			number = max(count(e.attr("Index"), 0), number+1)
			r.readRow(number)
			r.book.endRow(number, e.is("Hidden"))
			number += count(e.attr("Span"), 0)
		case "Visible":
			r.book.sheet().Hidden = strings.HasSuffix(r.x.text(), "Hidden")
		}
	}
}

func (r excelXMLReader) readRow(number int) {
	column := 0
	for e := range r.x.elements() {
		if e.name != "Cell" {
			continue
		}
		column = max(count(e.attr("Index"), 0), column+1)
		text, kind := r.readCell(e)
		r.book.set(column-1, text, kind)
		across := count(e.attr("MergeAcross"), 0)
		r.book.merge(number, column-1, 1+count(e.attr("MergeDown"), 0), 1+across)
		column += across
	}
}

func (r excelXMLReader) readCell(cell element) (string, ports.CellKind) {
	var value, kind string
	for e := range r.x.elements() {
		if e.name == "Data" {
			value, kind = r.x.text(), e.attr("Type")
		} else {
			r.x.skip() // a comment has data too
		}
	}
	switch {
	case cell.attr("Formula") != "" && value == "" && kind != "String":
		return "", ports.UncalculatedCell
	case kind == "Number":
		return r.styles[cell.attr("StyleID")].cell(strings.TrimSpace(value))
	case kind == "DateTime":
		return value, ports.DateCell
	case kind == "Error":
		return value, ports.ErrorCell
	}
	return value, ports.PlainCell
}
