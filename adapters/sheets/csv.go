package sheets

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"
	"time"

	"laurel/ports"
)

// maxLineBytes keeps one line of nothing but separators from becoming millions of cells.
const maxLineBytes = 1 << 20

var (
	separatorHint = regexp.MustCompile(`^"?sep=([,;\t|])"?[,;\t]*\n`)
	// formula matches what a spreadsheet would calculate, also behind earlier guards.
	formula = regexp.MustCompile(`^'*[\s\x{3000}]*[=+\-@＝＋－＠]`)
)

func readCSV(text string, book *collector) error {
	book.Delimited = true
	if err := book.startSheet("", false); err != nil {
		return err
	}
	text = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n").Replace(strings.TrimRight(text, "\x00\x1a"))
	for line := range strings.Lines(text) {
		if len(line) > maxLineBytes {
			return refusal(ports.SheetTooLarge)
		}
	}
	var separator rune
	if hint := separatorHint.FindStringSubmatch(text); hint != nil {
		separator, text = rune(hint[1][0]), text[len(hint[0])-1:]
	} else {
		separator = guessSeparator(text)
	}
	for reader := newReader(text, separator); !book.failed(); {
		cells, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return refusal(ports.SheetDamaged)
		}
		for i, cell := range cells {
			if strings.HasPrefix(cell, "'") && formula.MatchString(cell) {
				cell = cell[1:]
			}
			book.set(i, cell, ports.PlainCell)
		}
		line, _ := reader.FieldPos(0)
		book.endRow(line, false)
	}
	return nil
}

func newReader(text string, separator rune) *csv.Reader {
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comma, reader.FieldsPerRecord, reader.LazyQuotes, reader.ReuseRecord = separator, -1, true, true
	reader.TrimLeadingSpace = separator != '\t' // it would take empty cells for space
	return reader
}

// guessSeparator takes the one that splits the most of the first rows alike.
func guessSeparator(text string) rune {
	best, bestRows, bestWidth := ',', 0, 0
	for _, candidate := range []rune{',', ';', '\t', '|', '，'} {
		reader, rowsOfWidth := newReader(text[:min(len(text), 64<<10)], candidate), map[int]int{}
		for range 50 {
			cells, _ := reader.Read() // none at the end
			width := len(cells)
			if rowsOfWidth[width]++; width > 1 && (rowsOfWidth[width] > bestRows || (rowsOfWidth[width] == bestRows && width > bestWidth)) {
				best, bestRows, bestWidth = candidate, rowsOfWidth[width], width
			}
		}
	}
	return best
}

// writeCSV starts with a byte-order mark, without which Chinese Excel assumes GBK.
// Tables follow each other after an empty line.
func writeCSV(out io.Writer, tables []ports.Table) error {
	if _, err := io.WriteString(out, "\ufeff"); err != nil {
		return err
	}
	writer := csv.NewWriter(out)
	writer.UseCRLF = true
	for i, table := range tables {
		rows := append([][]any{boxed(table.Header)}, table.Rows...)
		if i > 0 {
			rows = append([][]any{nil}, rows...)
		}
		for _, row := range rows {
			cells := make([]string, len(row))
			for j, cell := range row {
				cells[j] = csvText(cell)
			}
			if err := writer.Write(cells); err != nil {
				return err
			}
		}
	}
	writer.Flush()
	return writer.Error()
}

func boxed(texts []string) []any {
	cells := make([]any, len(texts))
	for i, text := range texts {
		cells[i] = text
	}
	return cells
}

func csvText(cell any) string {
	switch value := cell.(type) {
	case nil:
		return ""
	case string:
		if formula.MatchString(value) {
			return "'" + value
		}
		return value
	case float64:
		return strconv.FormatFloat(value, 'f', -1, 64)
	case ports.Cents:
		return strconv.FormatFloat(float64(value)/100, 'f', 2, 64)
	case time.Time:
		return value.Format(time.DateTime)
	default:
		return fmt.Sprint(value)
	}
}
