package sheets

import (
	"encoding/xml"
	"slices"
	"strings"

	"laurel/ports"
)

// maxCellBytes is more than a spreadsheet lets a cell hold.
const maxCellBytes = 1 << 17

// readODS reads an OpenDocument's content.xml, or the flat file that has the same form.
func readODS(x *xmlReader, book *collector) {
	hiddenStyles, style, spreadsheet := map[string]bool{}, "", false
	for e := range x.elements() {
		switch {
		case e.name == "style":
			style = e.attr("name")
		case e.name == "table-properties" && e.attr("display") == "false" && len(hiddenStyles) < maxSheets:
			hiddenStyles[style] = true
		case e.name == "spreadsheet":
			spreadsheet = true
		case e.name == "table" && spreadsheet:
			if x.err = book.startSheet(e.attr("name"), hiddenStyles[e.attr("style-name")]); x.err == nil {
				readODSTable(x, book)
			}
		}
	}
	if !spreadsheet && x.err == nil {
		x.err = refusal(ports.SheetOtherFormat)
	}
}

func readODSTable(x *xmlReader, book *collector) {
	number := 1
	for e := range x.elements() {
		switch {
		case e.name == "shapes", book.failed():
			x.skip()
		case e.name == "table-row":
			repeats := max(1, count(e.attr("number-rows-repeated"), 1))
			readODSRow(x, book, number)
			book.endRows(number, repeats, e.attr("visibility") == "collapse" || e.attr("visibility") == "filter")
			number += repeats
		}
	}
}

func readODSRow(x *xmlReader, book *collector, number int) {
	column := 0
	for e := range x.elements() {
		repeats := max(1, count(e.attr("number-columns-repeated"), 1))
		if e.name != "table-cell" {
			x.skip() // a cell under a merged one
			column += repeats
			continue
		}
		text, kind := readODSCell(x, e)
		for i := 0; i < repeats && !book.tooWide && (kind != ports.PlainCell || strings.TrimSpace(text) != ""); i++ {
			if book.set(column+i, text, kind); column+i >= maxColumns {
				break
			}
		}
		book.merge(number, column, count(e.attr("number-rows-spanned"), 1), count(e.attr("number-columns-spanned"), 1))
		column += repeats
	}
}

func readODSCell(x *xmlReader, cell element) (string, ports.CellKind) {
	var shown strings.Builder
	paragraphs := 0
	for e := range x.elements() {
		if e.name != "p" {
			x.skip() // a comment or a picture
			continue
		}
		if paragraphs++; paragraphs > 1 {
			shown.WriteByte('\n')
		}
		readParagraph(x, &shown)
	}
	switch kind := cell.attr("value-type"); {
	// LibreOffice gives the type twice, and only its own tells an error.
	case slices.ContainsFunc(cell.attrs, func(a xml.Attr) bool { return a.Name.Local == "value-type" && a.Value == "error" }):
		return shown.String(), ports.ErrorCell
	case kind == "date":
		return cell.attr("date-value"), ports.DateCell
	case kind == "time":
		return shown.String(), ports.DateCell
	case cell.attr("value") != "" && kind != "string":
		var format numberFormat
		if strings.TrimLeft(shown.String(), "0") == cell.attr("value") {
			format.digits = shown.Len()
		}
		return format.cell(cell.attr("value"))
	case cell.attr("formula") != "" && paragraphs == 0 && kind != "string":
		return "", ports.UncalculatedCell
	case paragraphs == 0:
		return cell.attr("string-value"), ports.PlainCell
	}
	return shown.String(), ports.PlainCell
}

func readParagraph(x *xmlReader, text *strings.Builder) {
	const maxSpaces = 100
	for token := range x.tokens {
		switch token := token.(type) {
		case xml.CharData:
			text.Write(token)
		case xml.StartElement:
			switch e := (element{token.Name.Local, token.Attr}); e.name {
			case "s":
				text.WriteString(strings.Repeat(" ", min(count(e.attr("c"), 1), maxSpaces)))
			case "tab":
				text.WriteByte('\t')
			case "line-break":
				text.WriteByte('\n')
			case "annotation":
				x.skip()
			}
		}
		if text.Len() > maxCellBytes {
			x.err = refusal(ports.SheetTooLarge)
		}
	}
}
