package sheettest

import (
	"encoding/binary"
	"slices"
	"time"
	"unicode/utf16"
)

// pack lays values out in little-endian order. An int takes two bytes.
func pack(values ...any) (packed []byte) {
	for _, value := range values {
		if n, ok := value.(int); ok {
			value = uint16(n)
		}
		var err error
		packed, err = binary.Append(packed, binary.LittleEndian, value)
		must(err)
	}
	return packed
}

func record(kind int, values ...any) []byte {
	body := pack(values...)
	return append(pack(kind, len(body)), body...)
}

// XLS writes an Excel 97–2003 workbook of up to 7 MB, with the records that hold its values and no others.
func XLS(sheets ...Sheet) []byte {
	const bof, eof, xf, boundSheet, dateFormat = 0x809, 0x0a, 0xe0, 0x85, 14
	stream := slices.Concat(record(bof, 0x600, 0x05, [12]byte{}), record(xf, 0, 0, [16]byte{}), record(xf, 0, dateFormat, [16]byte{}))
	var offsets []int
	for _, sheet := range sheets {
		name := utf16.Encode([]rune(sheet.Name))
		offsets = append(offsets, len(stream)+4)
		stream = append(stream, record(boundSheet, uint32(0), 0, uint8(len(name)), uint8(1), name)...)
	}
	stream = append(stream, record(eof)...)
	for i, sheet := range sheets {
		binary.LittleEndian.PutUint32(stream[offsets[i]:], uint32(len(stream)))
		stream = slices.Concat(stream, record(bof, 0x600, 0x10, [12]byte{}), xlsSheet(sheet), record(eof))
	}
	return compoundFile(stream)
}

func xlsSheet(sheet Sheet) (records []byte) {
	const rowInfo, label, number, boolErr, formula, mergeCells = 0x208, 0x204, 0x203, 0x205, 0x06, 0xe5
	for _, row := range sheet.HiddenRows {
		records = append(records, record(rowInfo, row-1, [10]byte{}, uint32(0x20))...)
	}
	for r, row := range sheet.Rows {
		for c, cell := range row {
			switch cell := cell.(type) {
			case string:
				text := utf16.Encode([]rune(cell))
				records = append(records, record(label, r, c, 0, len(text), uint8(1), text)...)
			case int:
				records = append(records, record(number, r, c, 0, float64(cell))...)
			case float64:
				records = append(records, record(number, r, c, 0, cell)...)
			case time.Time:
				records = append(records, record(number, r, c, 1, cell.Sub(time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)).Hours()/24)...)
			case Failure:
				records = append(records, record(boolErr, r, c, 0, uint8(0x2a), uint8(1))...)
			case Formula:
				records = append(records, record(formula, r, c, 0, 0.0, [6]byte{}, 3, uint8(0x1e), 1)...)
			}
		}
	}
	for _, m := range sheet.Merges {
		records = append(records, record(mergeCells, 1, m.Top-1, m.Bottom-1, m.Left, m.Right)...)
	}
	return records
}

// compoundFile lays out a header, the stream, a directory, and the table that chains their sectors.
func compoundFile(stream []byte) []byte {
	const sector, smallest, free, last, ofTable = 512, 4096, ^uint32(0), ^uint32(1), ^uint32(2)
	sectors := (max(len(stream), smallest) + sector - 1) / sector
	stream = append(stream, make([]byte, sectors*sector-len(stream))...)
	tables := (sectors+1)/(sector/4-1) + 1

	chain, tablesAt := slices.Repeat([]uint32{free}, tables*sector/4), slices.Repeat([]uint32{free}, 109)
	for i := range sectors {
		chain[i] = uint32(i + 1)
	}
	chain[sectors-1], chain[sectors] = last, last
	for i := range tables {
		chain[sectors+1+i], tablesAt[i] = ofTable, uint32(sectors+1+i)
	}
	entry := func(name string, kind uint8, child, start uint32, size int) []byte {
		var padded [32]uint16
		copy(padded[:], utf16.Encode([]rune(name)))
		return pack(padded, 2*len(name)+2, kind, uint8(1), free, free, child, [36]byte{}, start, uint64(size))
	}
	header := pack([]byte("\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"), [16]byte{}, 0x3e, 3, 0xfffe, 9, 6, [10]byte{},
		uint32(tables), uint32(sectors), uint32(0), uint32(smallest), last, uint32(0), last, uint32(0), tablesAt)
	return slices.Concat(header, stream, entry("Root Entry", 5, 1, last, 0), entry("Workbook", 2, free, 0, len(stream)), make([]byte, sector/2), pack(chain))
}
