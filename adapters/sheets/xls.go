package sheets

import (
	"bytes"
	"cmp"
	"io"
	"math"
	"slices"
	"strconv"

	"github.com/richardlehane/mscfb"

	"laurel/ports"
)

// The types of record that are read, by their names in [MS-XLS].
const (
	recordFormula    = 0x0006
	recordEOF        = 0x000a
	recordDate1904   = 0x0022
	recordFilePass   = 0x002f
	recordContinue   = 0x003c
	recordBoundSheet = 0x0085
	recordMulRK      = 0x00bd
	recordRString    = 0x00d6
	recordXF         = 0x00e0
	recordMergeCells = 0x00e5
	recordSST        = 0x00fc
	recordLabelSST   = 0x00fd
	recordRecalcID   = 0x01c1
	recordNumber     = 0x0203
	recordLabel      = 0x0204
	recordBoolErr    = 0x0205
	recordString     = 0x0207
	recordRow        = 0x0208
	recordRK         = 0x027e
	recordFormat     = 0x041e
	recordBOF        = 0x0809

	// excel97 is the version that every Excel has written since.
	excel97 = 0x0600
)

var errorNames = map[int]string{0x00: "#NULL!", 0x07: "#DIV/0!", 0x0f: "#VALUE!", 0x17: "#REF!", 0x1d: "#NAME?", 0x24: "#NUM!"}

// xlsReader holds what the sheets of an Excel 97–2003 workbook share.
type xlsReader struct {
	book    *collector
	sheets  []xlsSheet
	strings []string
	styles  []numberFormat
	// calculated is set if the program that wrote the file works formulas out.
	calculated bool

	// cells are those of the present sheet, which may come in any order.
	cells      []xlsCell
	hiddenRows map[int]bool
}

type xlsSheet struct {
	name   string
	offset int
	hidden bool
}

type xlsCell struct {
	text        string
	row, column uint16
	kind        ports.CellKind
}

func readXLS(file []byte, book *collector) error {
	stream, err := workbookStream(file)
	if err != nil {
		return err
	}
	return readXLSStream(stream, book)
}

func readXLSStream(stream []byte, book *collector) error {
	r := &xlsReader{book: book}
	if err := r.readGlobals(&records{rest: stream}); err != nil {
		return err
	}
	unread := len(stream)
	for _, sheet := range r.sheets {
		if err := book.startSheet(sheet.name, sheet.hidden); err != nil {
			return err
		}
		in := &records{rest: stream[min(sheet.offset, len(stream)):]}
		before := len(in.rest)
		if !r.readSheet(in) {
			book.fail(ports.SheetDamaged, 0)
		}
		if unread -= before - len(in.rest); unread < 0 { // sheets overlap
			return refusal(ports.SheetDamaged)
		}
		r.keepCells()
	}
	return nil
}

// workbookStream takes the workbook out of its compound file.
func workbookStream(file []byte) ([]byte, error) {
	// mscfb sets memory aside for as many sectors as the header claims.
	header := records{body: file}
	header.skip(0x28)
	for field := range 9 {
		if n := header.uint32(); header.short || slices.Contains([]int{0, 1, 6, 8}, field) && n > len(file)/512 {
			return nil, refusal(ports.SheetDamaged)
		}
	}
	compound, err := mscfb.New(bytes.NewReader(file))
	if err != nil {
		return nil, refusal(ports.SheetDamaged)
	}
	for _, entry := range compound.File {
		if len(entry.Path) > 0 || !bytes.EqualFold([]byte(entry.Name), []byte("Workbook")) {
			continue
		}
		stream := make([]byte, min(entry.Size, int64(len(file))))
		if _, err := io.ReadFull(entry, stream); err != nil {
			return nil, refusal(ports.SheetDamaged)
		}
		return stream, nil
	}
	// It is Excel 95, a Word document, or an XLSX with a password.
	return nil, refusal(ports.SheetOtherFormat)
}

func (r *xlsReader) readGlobals(in *records) error {
	if !in.next() || in.kind != recordBOF || in.uint16() != excel97 {
		return refusal(ports.SheetOtherFormat)
	}
	own := numberFormats{}
	for in.next() {
		switch in.kind {
		case recordEOF:
			return nil
		case recordFilePass:
			return refusal(ports.SheetOtherFormat)
		case recordDate1904:
			r.book.From1904 = in.uint16() == 1
		case recordRecalcID:
			r.calculated = true
		case recordFormat:
			id := in.uint16()
			own[id] = parseFormat(in.text(in.uint16()))
		case recordXF:
			in.skip(2)
			r.styles = append(r.styles, own.byID(in.uint16()))
		case recordBoundSheet:
			offset, state, kind := in.uint32(), in.uint8(), in.uint8()
			if name := in.text(in.uint8()); kind == 0 && len(r.sheets) <= maxSheets { // others are charts and macros
				r.sheets = append(r.sheets, xlsSheet{name: name, offset: offset, hidden: state&3 != 0})
			}
		case recordSST:
			in.skip(8)
			for in.more() && len(r.strings) <= maxCells {
				r.strings = append(r.strings, in.text(in.uint16()))
			}
		}
	}
	return refusal(ports.SheetDamaged)
}

// readSheet reports whether the sheet is whole.
func (r *xlsReader) readSheet(in *records) bool {
	r.cells, r.hiddenRows = r.cells[:0], map[int]bool{}
	// A chart on the sheet has a beginning and an end of its own.
	for depth := 0; in.next(); {
		switch {
		case in.kind == recordBOF:
			depth++
		case depth == 0:
			return false
		case in.kind == recordEOF:
			if depth--; depth == 0 {
				return true
			}
		case depth == 1:
			r.readRecord(in)
		}
	}
	return false
}

func (r *xlsReader) readRecord(in *records) {
	switch in.kind {
	case recordRow:
		row := in.uint16()
		in.skip(10)
		r.hiddenRows[row] = in.uint8()&0x20 != 0
	case recordMergeCells:
		for n := in.uint16(); n > 0 && !in.short; n-- {
			top, bottom, left, right := in.uint16(), in.uint16(), in.uint16(), in.uint16()
			r.book.merge(top+1, left, bottom-top+1, right-left+1)
		}
	case recordString: // the result of the formula before it
		if len(r.cells) > 0 {
			r.cells[len(r.cells)-1].text = in.text(in.uint16())
		}
	case recordMulRK:
		for row, column := in.uint16(), in.uint16(); len(in.body) > 6; column++ {
			text, kind := r.number(in.uint16(), packedNumber(in.uint32()))
			r.cells = append(r.cells, xlsCell{text, uint16(row), uint16(column), kind})
		}
	case recordLabelSST, recordLabel, recordRString, recordNumber, recordRK, recordBoolErr, recordFormula:
		row, column := in.uint16(), in.uint16()
		text, kind := r.readValue(in, in.uint16())
		r.cells = append(r.cells, xlsCell{text, uint16(row), uint16(column), kind})
	}
}

func (r *xlsReader) readValue(in *records, style int) (string, ports.CellKind) {
	switch in.kind {
	case recordLabelSST:
		if index := in.uint32(); index < len(r.strings) {
			return r.strings[index], ports.PlainCell
		}
		in.short = true
		return "", ports.PlainCell
	case recordNumber:
		return r.number(style, math.Float64frombits(in.uint64()))
	case recordRK:
		return r.number(style, packedNumber(in.uint32()))
	case recordBoolErr:
		return truthOrError(in.uint8(), in.uint8() == 1)
	case recordFormula:
		return r.formulaResult(in, style)
	default:
		return in.text(in.uint16()), ports.PlainCell
	}
}

func (r *xlsReader) formulaResult(in *records, style int) (string, ports.CellKind) {
	const (
		notNumber                      = 0xffff
		truth, failure, nothing        = 1, 2, 3
		emptyLiteral            string = "\x17\x00"
	)
	bits := in.uint64()
	in.skip(8)
	switch kind := bits & 0xff; {
	// Programs that cannot calculate save 0 or an empty text.
	case !r.calculated && (bits == 0 || bits>>48 == notNumber && kind == nothing && !bytes.Contains(in.body, []byte(emptyLiteral))):
		return "", ports.UncalculatedCell
	case bits>>48 != notNumber:
		return r.number(style, math.Float64frombits(bits))
	case kind == truth || kind == failure:
		return truthOrError(int(bits>>16&0xff), kind == failure)
	}
	return "", ports.PlainCell // any text is in the next record
}

func truthOrError(value int, failed bool) (string, ports.CellKind) {
	if failed {
		return cmp.Or(errorNames[value], "#N/A"), ports.ErrorCell
	}
	return strconv.Itoa(value), ports.PlainCell
}

func (r *xlsReader) number(style int, value float64) (string, ports.CellKind) {
	var format numberFormat
	if style < len(r.styles) {
		format = r.styles[style]
	}
	if size := math.Abs(value); size >= 1e15 || size < 1e-9 && size > 0 {
		return strconv.FormatFloat(value, 'E', -1, 64), ports.PlainCell
	}
	return format.cell(strconv.FormatFloat(value, 'f', -1, 64))
}

// packedNumber unpacks an RK: 30 bits of an integer or a float, perhaps in hundredths.
func packedNumber(packed int) float64 {
	value := math.Float64frombits(uint64(packed&^3) << 32)
	if packed&2 != 0 {
		value = float64(int32(uint32(packed)) >> 2)
	}
	if packed&1 != 0 {
		value /= 100
	}
	return value
}

func (r *xlsReader) keepCells() {
	slices.SortStableFunc(r.cells, func(a, b xlsCell) int { return cmp.Compare(a.row, b.row) })
	for i, cell := range r.cells {
		r.book.set(int(cell.column), cell.text, cell.kind)
		if i+1 == len(r.cells) || r.cells[i+1].row != cell.row {
			r.book.endRow(int(cell.row)+1, r.hiddenRows[int(cell.row)])
		}
	}
}
