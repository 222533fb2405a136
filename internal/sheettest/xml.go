package sheettest

import (
	"archive/zip"
	"bytes"
	"fmt"
	"html"
	"time"
)

// XML writes an "XML Spreadsheet 2003".
func XML(sheets ...Sheet) []byte {
	file := bytes.NewBufferString(`<?xml version="1.0"?><?mso-application progid="Excel.Sheet"?>
<Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet" xmlns:ss="urn:schemas-microsoft-com:office:spreadsheet">`)
	for _, sheet := range sheets {
		fmt.Fprintf(file, `<Worksheet ss:Name="%s"><Table>`, html.EscapeString(sheet.Name))
		for r, row := range sheet.Rows {
			file.WriteString(map[bool]string{false: "\n<Row>", true: "\n<Row ss:Hidden=\"1\">"}[sheet.hides(r+1)])
			for c, cell := range row {
				if height, width := sheet.span(r+1, c); height > 0 && cell != nil {
					fmt.Fprintf(file, `<Cell ss:Index="%d"`, c+1)
					if height*width > 1 {
						fmt.Fprintf(file, ` ss:MergeDown="%d" ss:MergeAcross="%d"`, height-1, width-1)
					}
					file.WriteString(xmlCell(cell))
				}
			}
			file.WriteString("</Row>")
		}
		file.WriteString("</Table></Worksheet>")
	}
	return append(file.Bytes(), "</Workbook>"...)
}

// xmlCell writes a cell from the end of its attributes on.
func xmlCell(cell any) string {
	kind, text := "String", html.EscapeString(shown(cell))
	switch cell := cell.(type) {
	case int, float64:
		kind = "Number"
	case time.Time:
		kind, text = "DateTime", cell.Format("2006-01-02T15:04:05.000")
	case Failure:
		kind = "Error"
	case Formula:
		return ` ss:Formula="=R1C1+1"/>`
	}
	return fmt.Sprintf(`><Data ss:Type="%s">%s</Data></Cell>`, kind, text)
}

// ODS writes an OpenDocument spreadsheet.
func ODS(sheets ...Sheet) []byte {
	const urn = "urn:oasis:names:tc:opendocument:xmlns:"
	content := bytes.NewBufferString(`<?xml version="1.0" encoding="UTF-8"?><office:document-content xmlns:office="` + urn + `office:1.0" xmlns:table="` +
		urn + `table:1.0" xmlns:text="` + urn + `text:1.0"><office:body><office:spreadsheet>`)
	for _, sheet := range sheets {
		fmt.Fprintf(content, `<table:table table:name="%s">`, html.EscapeString(sheet.Name))
		for r, row := range sheet.Rows {
			content.WriteString(map[bool]string{false: "<table:table-row>", true: `<table:table-row table:visibility="collapse">`}[sheet.hides(r+1)])
			for c, cell := range row {
				switch height, width := sheet.span(r+1, c); {
				case height == 0:
					content.WriteString("<table:covered-table-cell/>")
				case height*width > 1:
					fmt.Fprintf(content, `<table:table-cell table:number-rows-spanned="%d" table:number-columns-spanned="%d"%s`, height, width, odsCell(cell))
				default:
					content.WriteString("<table:table-cell" + odsCell(cell))
				}
			}
			content.WriteString(`<table:table-cell table:number-columns-repeated="1000"/></table:table-row>`)
		}
		content.WriteString("</table:table>")
	}
	content.WriteString("</office:spreadsheet></office:body></office:document-content>")

	var file bytes.Buffer
	archive := zip.NewWriter(&file)
	part, err := archive.Create("content.xml")
	must(err)
	_, err = content.WriteTo(part)
	must(err)
	must(archive.Close())
	return file.Bytes()
}

// odsCell writes a cell from the end of its attributes on.
func odsCell(cell any) string {
	kind := `"string"`
	switch cell := cell.(type) {
	case nil:
		return "/>"
	case Formula:
		return ` table:formula="of:=[.A1]+1"/>`
	case int, float64:
		kind = fmt.Sprintf(`"float" office:value="%v"`, cell)
	case time.Time:
		kind = cell.Format(`"date" office:date-value="2006-01-02"`)
	}
	return fmt.Sprintf(` office:value-type=%s><text:p>%s</text:p></table:table-cell>`, kind, html.EscapeString(shown(cell)))
}
