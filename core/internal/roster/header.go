package roster

import (
	"crypto/sha256"
	"encoding/hex"
	"slices"
	"strings"

	"laurel/core/internal/check"
	"laurel/ports"
)

// maxHeaderRows is as many as a header may have below the row that names the id, and above it.
const maxHeaderRows = 2

// header is where a sheet's header stands, by index into its rows. A sheet without one has all zeros.
type header struct {
	start, end int
	// main is the row that names the student id.
	main   int
	titles []title
}

// title is what the rows of a header say about one column, from the top down.
type title struct {
	parts []string
	// grouped is set if the first part is shared with the columns beside it.
	grouped bool
	// main is the part in the row that names the id.
	main string
}

func fingerprint(row ports.WorksheetRow) string {
	sum := sha256.New()
	for _, cell := range row.Cells {
		sum.Write([]byte(tidyTitle(cell) + "\n"))
	}
	return hex.EncodeToString(sum.Sum(nil)[:16])
}

func (r *reader) findHeader(sheet ports.Worksheet) header {
	main, key := r.mainRow(sheet.Rows[:min(len(sheet.Rows), MaxTitleRows)], sheet.Rows)
	width := 0
	for _, row := range sheet.Rows {
		width = max(width, len(row.Cells))
	}
	if main < 0 {
		return header{titles: make([]title, max(width, len(r.Columns)))}
	}
	h := header{start: main, end: main + 1, main: main}
	for h.start > max(0, main-maxHeaderRows) && r.continuesUp(sheet, h.start, key) {
		h.start--
	}
	for h.end < min(len(sheet.Rows), main+1+maxHeaderRows) && r.continuesDown(sheet, h, key) {
		h.end++
	}
	h.titles = titlesOf(sheet, h)
	if !r.book.Delimited { // there, a cell beyond the header is a stray separator
		h.titles = append(h.titles, make([]title, width-len(h.titles))...)
	}
	return h
}

// mainRow returns the row near the top that names the most columns, the student
// id among them, with the id's column. Either is -1 if it is not known.
func (r *reader) mainRow(top, all []ports.WorksheetRow) (main, key int) {
	if r.Columns != nil || r.HeaderRow == NoHeader {
		return -1, -1
	}
	if r.HeaderRow > 0 {
		if main = slices.IndexFunc(all, func(row ports.WorksheetRow) bool { return row.Number == r.HeaderRow }); main < 0 {
			return -1, -1
		}
		key, _ = r.countHeaders(all[main])
		return main, key
	}
	main, key, most := -1, -1, 0
	for i, row := range top {
		// A second list below the first has a header too, which must not hide the first.
		if main >= 0 && most > 1 && isCode(cellText(row, key)) {
			break
		}
		if at, count := r.countHeaders(row); at >= 0 && count > most {
			main, key, most = i, at, count
		}
	}
	if main < 0 && (!r.choosesIDByPosition() || slices.ContainsFunc(top, func(row ports.WorksheetRow) bool { return r.namesColumns(row) > 1 })) {
		main = likelyHeader(top)
	}
	return main, key
}

// countHeaders returns the id's column, or -1, and how many cells are known as headers.
func (r *reader) countHeaders(row ports.WorksheetRow) (key, count int) {
	key = -1
	choices := slices.Concat(r.Choices, r.Remembered[fingerprint(row)])
	for i, cell := range row.Cells {
		m := r.words.match(cell)
		if at := slices.IndexFunc(choices, func(c Choice) bool { return c.Column == tidyTitle(cell) || sameTitle(c.Column, cell) }); at >= 0 {
			if chosen := r.words.match(choices[at].Attribute); chosen.attribute != nil {
				m = chosen
			}
		}
		if m.attribute != nil {
			count++
		}
		if m.is(StudentID) && key < 0 {
			key = i
		}
	}
	return key, count
}

func (r *reader) namesColumns(row ports.WorksheetRow) (count int) {
	for _, cell := range row.Cells {
		if r.words.match(cell).attribute != nil {
			count++
		}
	}
	return count
}

// likelyHeader finds one whose words are unknown: the first of the widest rows, if it has no number.
func likelyHeader(top []ports.WorksheetRow) int {
	widest := -1
	for i, row := range top {
		if widest < 0 || filled(row) > filled(top[widest]) {
			widest = i
		}
	}
	if widest < 0 || slices.ContainsFunc(top[widest].Cells, holdsData) {
		return -1
	}
	return widest
}

// continuesUp reports whether the row above another belongs to the header, and is no title.
func (r *reader) continuesUp(sheet ports.Worksheet, below, key int) bool {
	upper, lower := sheet.Rows[below-1], sheet.Rows[below]
	if upper.Number+1 != lower.Number || slices.ContainsFunc(upper.Cells, func(cell string) bool { return strings.ContainsAny(cell, ":：") }) {
		return false
	}
	for _, m := range sheet.Merges {
		reachesDown := m.Top <= upper.Number && m.Bottom >= lower.Number
		if reachesDown || m.Top == upper.Number && (m.Left > key || filled(upper) > 1) {
			return true
		}
	}
	if slices.ContainsFunc(upper.Cells, holdsData) {
		return false
	}
	alike := 0
	for i, cell := range upper.Cells {
		a, under := r.words.match(cell).attribute, cellText(lower, i)
		if under == "" && cell != "" && headsValues(a, sheet.Rows[below+1:], i, i < key) && (a != nil || filled(upper) > 1 && i > key) {
			return true
		}
		if a != nil && a == r.words.match(under).attribute {
			alike++
		}
	}
	// A CSV file has lost its merges, and shows a group's name over its first column.
	return alike > 1 || r.book.Delimited && key >= 0 && slices.ContainsFunc(upper.Cells[min(key+1, len(upper.Cells)):], isGroupOfColumns)
}

// headsValues reports whether a column has values, other than the rows' own numbers before the id.
func headsValues(a *Attribute, rows []ports.WorksheetRow, column int, beforeID bool) bool {
	return slices.ContainsFunc(rows, func(row ports.WorksheetRow) bool {
		text := cellText(row, column)
		return text != "" && (!beforeID || !check.IsDigits(text) || a != nil && a.Kind != Text && a.Kind != Prose)
	})
}

// continuesDown reports whether the row after the header belongs to it.
func (r *reader) continuesDown(sheet ports.Worksheet, h header, key int) bool {
	main, row := sheet.Rows[h.main], sheet.Rows[h.end]
	if row.Number != sheet.Rows[h.end-1].Number+1 {
		return false
	}
	if slices.ContainsFunc(sheet.Merges, func(m ports.Merge) bool {
		return (m.Left == key || key < 0) && m.Top <= main.Number && m.Bottom >= row.Number
	}) {
		return true
	}
	if key < 0 || slices.ContainsFunc(row.Cells, holdsData) {
		return false
	}
	if id := cellText(row, key); id != "" { // the header again, in another language
		return r.words.match(id).is(StudentID) && r.namesColumns(row) > 1
	}
	found := false
	for i, cell := range row.Cells {
		above, known := cellText(main, i), r.words.match(cell).attribute != nil
		if cell != "" && !known && (r.words.match(above).is(Name) || labelOf(cell) == &hintRow) {
			return false
		}
		found = found || known || cell != "" && above == "" && i > key && filled(row) > 1
	}
	return found
}

// titlesOf reads the header's rows down each column.
func titlesOf(sheet ports.Worksheet, h header) []title {
	rows, width := sheet.Rows[h.start:h.end], 0
	for _, row := range rows {
		width = max(width, len(row.Cells))
	}
	titles := make([]title, width)
	for n, row := range rows {
		ends := groupEnds(sheet, row, rows[n+1:], width)
		for first, cell := range row.Cells {
			text := tidyTitle(cell)
			for i := first; text != "" && i <= ends[first]; i++ {
				t := &titles[i]
				t.grouped = t.grouped || len(t.parts) == 0 && ends[first] > first
				if t.parts = append(t.parts, text); h.start+n == h.main {
					t.main = text
				}
			}
		}
	}
	return titles
}

// groupEnds returns the last column that each cell of a row stands for. It
// spreads over the empty cells to its right that have a header below them.
func groupEnds(sheet ports.Worksheet, row ports.WorksheetRow, below []ports.WorksheetRow, width int) []int {
	hasBelow := func(i int) bool {
		return slices.ContainsFunc(below, func(lower ports.WorksheetRow) bool { return cellText(lower, i) != "" })
	}
	merged := map[int]int{}
	for _, m := range sheet.Merges {
		if m.Top == row.Number {
			merged[m.Left] = m.Right
		}
	}
	ends := make([]int, len(row.Cells))
	for first := range ends {
		limit, isMerged := merged[first]
		if !isMerged && len(merged) == 0 {
			limit = width
		}
		last := first
		for cellText(row, first) != "" && hasBelow(first) && last < limit && cellText(row, last+1) == "" && hasBelow(last+1) {
			last++
		}
		ends[first] = last
	}
	return ends
}
