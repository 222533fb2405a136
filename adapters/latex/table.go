package latex

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/rivo/uniseg"

	"laurel/ports"
	"laurel/ports/printout"
)

const (
	// A table beyond these stays plain text, since TeX cannot break one of its rows over pages.
	maxTableColumns, maxCellLines = 10, 25
	// lettersPerLine is about what a page holds across; a Chinese character counts for two.
	lettersPerLine = 60
	// The widths, in letters, that a column counts for.
	narrowestColumn, widestColumn = 6, 30
)

// tableOf returns the table that a value is the text of, unless it could be another value too.
func tableOf(piece ports.Piece, value string) *printout.Table {
	same := slices.DeleteFunc(slices.Clone(piece.Answers), func(a ports.Answer) bool { return a.Text != value })
	if len(same) != 1 || same[0].Label == value || slices.Contains(slices.Collect(maps.Values(piece.Values)), value) {
		return nil
	}
	return same[0].Table
}

// asTable spells a table with its headings, in TeX that needs no package. It falls back on
// the plain spelling where no paragraph can stand, as in \mbox. Like text, it leaves its last
// line open, so that a template may go on with \\.
func asTable(table *printout.Table, plain string) string {
	if table == nil || len(table.Columns) > maxTableColumns {
		return plain
	}
	headings := make([]string, len(table.Columns))
	for i, column := range table.Columns {
		headings[i] = column.Heading
	}
	rows := append([][]string{headings}, table.Rows...)
	shares := columnShares(rows)
	var out strings.Builder
	out.WriteString(`\ifnum\ifvmode0\else\ifinner1\else0\fi\fi=1 ` + plain + `\else\par\nobreak\smallskip\parskip0pt `)
	for n, row := range rows {
		if n == 1 {
			out.WriteString(`\par\nobreak\nointerlineskip`) // a double rule under the headings
		} else if n > 1 {
			out.WriteString(`\par\nointerlineskip\vskip-.4pt`)
		}
		out.WriteString("%\n" + `\noindent\vbox{\hrule\hbox{\vrule`)
		for i, text := range row[:min(len(row), len(shares))] {
			if float64(uniseg.StringWidth(text))/(shares[i]*lettersPerLine)+float64(strings.Count(text, "\n")) > maxCellLines {
				return plain
			}
			fmt.Fprintf(&out, "%%\n"+`\kern4pt\vtop{\hsize\dimexpr%.4f\linewidth-8.6pt\relax\parindent0pt\leftskip0pt\rightskip0pt plus1fil\relax`+
				`\noindent\strut %s\strut\par}\kern4pt\vrule`, shares[i], escape(text))
		}
		out.WriteString(`}\hrule}`)
	}
	return out.String() + `\hskip0pt\relax\fi`
}

// columnShares divides a line by the columns' longest texts.
func columnShares(rows [][]string) []float64 {
	shares, total := make([]float64, len(rows[0])), 0.0
	for i := range shares {
		width := narrowestColumn
		for _, row := range rows {
			if i < len(row) {
				width = max(width, min(uniseg.StringWidth(row[i])+2, widestColumn))
			}
		}
		shares[i], total = float64(width), total+float64(width)
	}
	for i := range shares {
		shares[i] /= total
	}
	return shares
}
