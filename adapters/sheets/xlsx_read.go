package sheets

import (
	"errors"
	"path"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"

	"laurel/ports"
)

// escapedCharacter is how XLSX spells what XML cannot hold.
var escapedCharacter = regexp.MustCompile(`_x[0-9a-fA-F]{4}_`)

// xlsxReader holds what the sheets of a workbook share.
type xlsxReader struct {
	book    *collector
	strings []string
	// styles has the number format of each cell style.
	styles []numberFormat
	// stale is set by programs that cannot calculate, some of which save 0 for every formula.
	stale bool
}

func readXLSX(parts *archive, workbook string, book *collector) error {
	r := &xlsxReader{book: book}
	var sheets []element
	if err := parts.read(workbook, func(x *xmlReader) { sheets = r.readWorkbook(x) }); err != nil {
		return err
	}
	targets, err := readTargets(parts, workbook)
	if err != nil {
		return err
	}
	for suffix, read := range map[string]func(*xmlReader){"/sharedstrings.xml": r.readStrings, "/styles.xml": r.readStyles} {
		if name := parts.endingIn(suffix); name != "" {
			if err := parts.read(name, read); err != nil {
				return err
			}
		}
	}
	for _, sheet := range sheets {
		if err := book.startSheet(sheet.attr("name"), strings.HasSuffix(strings.ToLower(sheet.attr("state")), "hidden")); err != nil {
			return err
		}
		if failure, failed := errors.AsType[*ports.SheetError](parts.read(targets[sheet.attr("id")], r.readSheet)); failed {
			book.fail(failure.Fault, 0)
		}
	}
	return nil
}

func (r *xlsxReader) readWorkbook(x *xmlReader) (sheets []element) {
	for e := range x.elements() {
		switch {
		case e.name == "workbookPr":
			r.book.From1904 = r.book.From1904 || e.is("date1904")
		case e.name == "calcPr":
			r.stale = e.is("fullCalcOnLoad")
		case e.name == "sheet" && len(sheets) <= maxSheets:
			sheets = append(sheets, e)
		}
	}
	return sheets
}

// readTargets returns the names of the parts that the workbook refers to, by id.
func readTargets(parts *archive, workbook string) (map[string]string, error) {
	folder, name := path.Split(workbook)
	targets := map[string]string{}
	err := parts.read(folder+"_rels/"+name+".rels", func(x *xmlReader) {
		for e := range x.elements() {
			target, absolute := strings.CutPrefix(partName(e.attr("Target")), "/")
			if !absolute && !parts.has(target) {
				target = path.Join(folder, target)
			}
			if len(targets) < 10*maxSheets {
				targets[e.attr("Id")] = target
			}
		}
	})
	return targets, err
}

func (r *xlsxReader) readStrings(x *xmlReader) {
	for e := range x.elements() {
		if e.name == "si" {
			r.strings = append(r.strings, richText(x))
		}
		if len(r.strings) > maxCells {
			x.err = refusal(ports.SheetTooLarge)
		}
	}
}

// richText joins the runs of a string, without the guide to its pronunciation.
func richText(x *xmlReader) string {
	var runs strings.Builder
	for e := range x.elements() {
		switch e.name {
		case "t":
			runs.WriteString(x.text())
		case "rPh":
			x.skip()
		}
	}
	if !strings.Contains(runs.String(), "_x") {
		return runs.String()
	}
	return escapedCharacter.ReplaceAllStringFunc(runs.String(), func(escape string) string {
		code, _ := strconv.ParseUint(escape[2:6], 16, 16) // they are hex digits
		if !utf8.ValidRune(rune(code)) {
			return escape
		}
		return string(rune(code))
	})
}

func (r *xlsxReader) readStyles(x *xmlReader) {
	own := numberFormats{}
	for list := range x.elements() {
		if list.name != "numFmts" && list.name != "cellXfs" {
			continue
		}
		for e := range x.elements() {
			switch id := count(e.attr("numFmtId"), 0); {
			case e.name == "numFmt" && len(own) < excelize.MaxCellStyles:
				own[id] = parseFormat(e.attr("formatCode"))
			case e.name == "xf" && len(r.styles) < excelize.MaxCellStyles:
				r.styles = append(r.styles, own.byID(id))
			}
		}
	}
}

func (r *xlsxReader) readSheet(x *xmlReader) {
	number := 0
	for e := range x.elements() {
		switch e.name {
		case "row":
			number = max(count(e.attr("r"), 0), number+1)
			r.readRow(x)
			r.book.endRow(number, e.is("hidden") || e.attr("ht") == "0")
		case "mergeCell":
			first, last, _ := strings.Cut(e.attr("ref"), ":")
			left, top, err := excelize.CellNameToCoordinates(first)
			if right, bottom, other := excelize.CellNameToCoordinates(last); err == nil && other == nil {
				r.book.merge(top, left-1, bottom-top+1, right-left+1)
			}
		}
		if r.book.failed() {
			return
		}
	}
}

func (r *xlsxReader) readRow(x *xmlReader) {
	column := 0
	for e := range x.elements() {
		if e.name != "c" {
			continue
		}
		column++
		if letters := strings.TrimRight(e.attr("r"), "0123456789"); letters != "" {
			var err error
			if column, err = excelize.ColumnNameToNumber(letters); err != nil || column < 1 {
				x.err = refusal(ports.SheetDamaged)
				return
			}
		}
		text, kind := r.readCell(x, e)
		r.book.set(column-1, text, kind)
	}
}

func (r *xlsxReader) readCell(x *xmlReader, cell element) (string, ports.CellKind) {
	var value string
	var formula, saved bool
	for e := range x.elements() {
		switch e.name {
		case "v":
			value, saved = x.text(), true
		case "is":
			value, saved = richText(x), true
		case "f":
			formula = true
		}
	}
	kind := cell.attr("t")
	numeric := kind == "" || kind == "n"
	switch {
	case formula && (!saved || numeric && (value == "" || r.stale && value == "0")):
		return "", ports.UncalculatedCell
	case value == "":
		return "", ports.PlainCell
	case numeric:
		var format numberFormat
		if style := count(cell.attr("s"), 0); style < len(r.styles) {
			format = r.styles[style]
		}
		return format.cell(value)
	case kind == "s":
		if index := count(value, len(r.strings)); index < len(r.strings) {
			return r.strings[index], ports.PlainCell
		}
		x.err = refusal(ports.SheetDamaged)
	case kind == "e":
		return value, ports.ErrorCell
	case kind == "d":
		return value, ports.DateCell
	}
	return value, ports.PlainCell
}
