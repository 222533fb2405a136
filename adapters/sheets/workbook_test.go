package sheets

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
	"time"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"laurel/internal/sheettest"
	"laurel/ports"
)

func read(t *testing.T, file []byte) ports.Workbook {
	book, err := Sheets{}.ReadWorkbook(file, ports.ReadOptions{MaxRows: 100})
	require.NoError(t, err)
	return book
}

// outline writes each row as its number and cells, with a word for all that is not plain.
func outline(sheet ports.Worksheet) (lines []string) {
	for _, row := range sheet.Rows {
		cells := slices.Clone(row.Cells)
		for i, kind := range row.Kinds {
			if kind != ports.PlainCell {
				cells[i] = []string{"", "date", "error " + cells[i], "formula"}[kind]
			}
		}
		lines = append(lines, fmt.Sprint(row.Number, map[bool]string{true: " hidden"}[row.Hidden], ": ", strings.Join(cells, "|")))
	}
	return lines
}

func fixture(t testing.TB, name string) []byte {
	file, err := os.ReadFile("testdata/" + name)
	require.NoError(t, err)
	return file
}

func TestWhatLibreOfficeSaves(t *testing.T) {
	for name, birthday := range map[string]string{"made-up.xlsx": "38418", "made-up.xls": "38418", "made-up.ods": "2005-03-07"} {
		t.Run(name, func(t *testing.T) {
			book := read(t, fixture(t, name))
			require.Len(t, book.Sheets, 2)
			first, long := book.Sheets[0], book.Sheets[1]
			lines := outline(first)
			require.Len(t, lines, 4)
			assert.Equal(t, "1: Made up for tests", lines[0])
			assert.Equal(t, "2: 电31|2031000101|柳青禾|3.85|date|7.7|柳青禾!||error #N/A", lines[1])
			assert.Regexp(t, `^3: \|0012345\|Ada  Quill\|-7\|1\.10101199003\d+E\+17\|0\.25\|吕𠮷\n二$`, lines[2])
			assert.Equal(t, "6 hidden: 1|1|1", lines[3])
			assert.Equal(t, birthday, first.Rows[1].Cells[4])
			assert.ElementsMatch(t, []ports.Merge{{Top: 1, Bottom: 1, Right: 2}, {Top: 2, Bottom: 3}}, first.Merges)
			assert.Equal(t, []any{"电31", false, true}, []any{first.Name, first.Hidden, long.Hidden})
			// In an .xls these run on over several records.
			assert.Equal(t, []string{strings.Repeat("ab2", 3000), strings.Repeat("字2", 1500)}, long.Rows[2].Cells)
		})
	}
}

var sample = sheettest.Sheet{
	Name: "a & b",
	Rows: [][]any{
		{"电31", 2031000101, "<柳>", 3.8},
		{nil, "007", nil, time.Date(2026, 3, 28, 0, 0, 0, 0, time.UTC), sheettest.Formula{}},
		{},
		{"x"},
	},
	Merges:     []ports.Merge{{Top: 1, Bottom: 2}},
	HiddenRows: []int{4},
}

func TestEveryFormatGivesTheSameCells(t *testing.T) {
	for _, format := range sheettest.Formats[2:] {
		book := read(t, format.Write(sample, sheettest.Sheet{Name: "next", Rows: [][]any{{"y"}}}))
		assert.Equal(t, []string{"1: 电31|2031000101|<柳>|3.8", "2: |007||date|formula", "4 hidden: x"}, outline(book.Sheets[0]), format.Name)
		assert.Equal(t, sample.Merges, book.Sheets[0].Merges, format.Name)
		assert.Equal(t, sample.Name, book.Sheets[0].Name, format.Name)
		assert.Equal(t, []string{"1: y"}, outline(book.Sheets[1]), format.Name)
	}
}

func TestPagesThatSystemsCallWorkbooks(t *testing.T) {
	for page, want := range map[string][]string{
		"<TABLE><TR><TH>a<TH>b\n<TR><TD> 1&nbsp;<TD><b>x</b>\n  y<br>z</TABLE>":                                         {"1: a|b", "2: 1|x y\nz"},
		"<table><tr><td rowspan=2>a<td colspan=2>b<td>c<tr><td>d<tr style='display: none'><td>e</table>":                {"1: a|b||c", "2: |d", "3 hidden: e"},
		`<table><tr><td x:num="203100010123">2.031E+11<td x:num="46109">3月28日</table>`:                                  {"1: 203100010123|3月28日"},
		"<div><table><tr><td><table><tr><td>a<td><table><tr><td>b</table><td>c</table></table><table><tr><td>d</table>": {"2: a|b|c", "3: d"},
		"<style>td{}</style><script>'<table><tr><td>no'</script><table><tr><td>a<script>no</script></table>":            {"1: a"},
		"<meta charset=big5><table><tr><td>\xc1\xc2</table>":                                                            {"1: 謝"},
		"<meta charset=gb2312><table><tr><td>学号</table>":                                                                {"1: 学号"},
		"<table><tr><td>\xd1\xa7\xba\xc5</table>":                                                                       {"1: 学号"},
		"<2024 级>,名单\n": {"1: <2024 级>|名单"},
		`<?xml version="1.0" encoding="GBK"?><ss:Workbook><ss:Worksheet><Table><Row ss:Index="3"><Cell><Data>` + "\xd0\xd5 & co" +
			`</Data><Comment><Data>no</Data></Comment></Cell></Row></Table></ss:Worksheet></ss:Workbook>`: {"3: 姓 & co"},
	} {
		assert.Equal(t, want, outline(read(t, []byte(page)).Sheets[0]), page)
	}
}

// faultOf returns why a file, or else its first sheet, cannot be read.
func faultOf(t *testing.T, file []byte) ports.SheetFault {
	book, err := Sheets{}.ReadWorkbook(file, ports.ReadOptions{MaxRows: 100})
	failure, ok := errors.AsType[*ports.SheetError](err)
	if !ok {
		require.NoError(t, err)
		failure = book.Sheets[0].Err
	}
	require.NotNil(t, failure)
	return failure.Fault
}

func TestEveryFormatHasTheSameLimits(t *testing.T) {
	long := sheettest.Sheet{Name: "long", Rows: slices.Repeat([][]any{{1}}, 101)}
	wide := sheettest.Sheet{Name: "wide", Rows: [][]any{slices.Repeat([]any{1}, maxColumns+1)}}
	for _, format := range sheettest.Formats {
		t.Run(format.Name, func(t *testing.T) {
			assert.Equal(t, ports.SheetTooManyRows, faultOf(t, format.Write(long)))
			assert.Equal(t, ports.SheetTooLarge, faultOf(t, format.Write(wide)))
			if whole := format.Write(sample); format.Name != "csv" {
				assert.Equal(t, ports.SheetDamaged, faultOf(t, whole[:len(whole)*3/4]))
			}
			if format.Typed {
				assert.Len(t, read(t, format.Write(long, sample)).Sheets[1].Rows, 3, "one sheet does not spoil another")
			}
		})
	}
	flat := func(row string) []byte {
		return []byte(`<?xml version="1.0"?><office:document><office:spreadsheet><table:table>` + row + `</table:table></office:spreadsheet></office:document>`)
	}
	assert.Equal(t, ports.SheetTooManyRows, faultOf(t, flat(`<table-row number-rows-repeated="999999999999"><table-cell><p>a</p></table-cell></table-row>`)))
	assert.Equal(t, ports.SheetTooLarge, faultOf(t, flat(`<table-row><table-cell number-columns-repeated="999999999"><p>a</p></table-cell></table-row>`)))
	assert.Equal(t, ports.SheetTooLarge, faultOf(t, flat(`<a b="`+strings.Repeat("c", maxTokenBytes+8192)+`"/>`)))
	for _, other := range []string{"%PDF-1.7", `<?xml version="1.0"?><students/>`, "<html><frameset></frameset></html>"} {
		assert.Equal(t, ports.SheetOtherFormat, faultOf(t, []byte(other)), other)
	}
}

// readsOrRefuses checks that a file gives text within the limits, or a reason that can be named.
func readsOrRefuses(t *testing.T, book ports.Workbook, err error) {
	_, named := errors.AsType[*ports.SheetError](err)
	if _, inDoubt := errors.AsType[*ports.EncodingError](err); named || inDoubt {
		return
	}
	require.NoError(t, err)
	for _, sheet := range book.Sheets {
		require.LessOrEqual(t, len(sheet.Rows), 20)
		require.True(t, slices.IsSortedFunc(sheet.Rows, func(a, b ports.WorksheetRow) int { return a.Number - b.Number }))
		for _, row := range sheet.Rows {
			require.LessOrEqual(t, len(row.Kinds), len(row.Cells))
			require.LessOrEqual(t, len(row.Cells), maxColumns)
			require.True(t, utf8.ValidString(strings.Join(row.Cells, ",")), "%q", row.Cells)
		}
	}
}

func FuzzWorkbook(f *testing.F) {
	for _, format := range sheettest.Formats {
		f.Add(format.Write(sample))
	}
	f.Fuzz(func(t *testing.T, file []byte) {
		book, err := Sheets{}.ReadWorkbook(file, ports.ReadOptions{MaxRows: 20})
		readsOrRefuses(t, book, err)
	})
}

// A changed ZIP fails its checksum, so what is inside one gets a fuzzer of its own.
func FuzzZippedParts(f *testing.F) {
	f.Add(`<sst><si><r><t>a_x000D_</t></r><rPh><t>b</t></rPh></si></sst><numFmts><numFmt numFmtId="164" formatCode="000"/></numFmts><cellXfs><xf numFmtId="164"/></cellXfs>
		<row r="2" hidden="1"><c r="B2" t="s"><v>0</v></c><c s="0"><f>1</f><v>1E5</v></c><c t="inlineStr"><is><t>c</t></is></c></row><mergeCell ref="A1:B2"/>`)
	f.Add(`<spreadsheet><table name="a"><table-row number-rows-repeated="2"><table-cell number-columns-repeated="2" number-rows-spanned="2" value-type="float" value="1">
		<p>01<s c="2"/></p></table-cell><covered-table-cell/></table-row></table></spreadsheet>`)
	f.Fuzz(func(t *testing.T, part string) {
		book := &collector{maxRows: 20}
		require.NoError(t, book.startSheet("", false))
		xlsx := &xlsxReader{book: book}
		for _, read := range []func(*xmlReader){xlsx.readStrings, xlsx.readStyles, xlsx.readSheet, func(x *xmlReader) { readODS(x, book) }} {
			x := newXMLReader(strings.NewReader(part))
			read(x)
			readsOrRefuses(t, book.Workbook, x.err)
		}
	})
}

func FuzzXLSRecords(f *testing.F) {
	for _, file := range [][]byte{sheettest.XLS(sample), fixture(f, "made-up.xls")} {
		stream, err := workbookStream(file)
		require.NoError(f, err)
		f.Add(stream)
	}
	f.Fuzz(func(t *testing.T, stream []byte) {
		book := &collector{maxRows: 20}
		err := readXLSStream(stream, book)
		readsOrRefuses(t, book.Workbook, err)
	})
}
