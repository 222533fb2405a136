package document

import (
	"cmp"
	"slices"

	"laurel/adapters/internal/canvas"
	"laurel/ports/printout"
)

const (
	// Type shrinks to smallSize to keep the usual row on one line, and to smallestSize to break no word.
	tableSize, smallSize, smallestSize = 10.0, 8.0, 6.0
	// A cell of up to shortCell ems, such as a name, is not wrapped while smaller type can avoid that.
	shortCell = 5.0
	// widestUnbroken is the ems beyond which a word, such as an address, is sooner broken than given room.
	widestUnbroken = 14.0
)

// need is the width that a column asks for, in ems: the least that breaks no word, what
// half of its cells fit in, and the most that it can use.
type need struct{ least, usual, most float64 }

func (p *paper) table(t printout.Table) {
	if len(t.Columns) == 0 {
		return
	}
	size, widths := columnWidths(needsOf(t), p.width())
	rowOf := func(texts []string, standsOut bool) row {
		r := row{size: size, cells: make([]cell, len(widths))}
		for i, width := range widths {
			r.cells[i] = look{size: size, bold: standsOut, align: t.Columns[i].Align}.cell(textAt(texts, i), width)
			r.cells[i].shaded = standsOut
		}
		return r
	}
	rows := make([]row, len(t.Rows), len(t.Rows)+1)
	for i, texts := range t.Rows {
		rows[i] = rowOf(texts, false)
	}
	if t.Total != nil {
		rows = append(rows, rowOf(t.Total, true))
	}
	// roomFor keeps the last row with the total, and with what is signed under them.
	roomFor := func(i int) float64 {
		switch {
		case i != len(t.Rows)-1:
			return 0
		case t.Total != nil:
			return min(rows[i].height()+rows[i+1].height(), p.maxKept()) + p.signing
		}
		return min(rows[i].height(), p.maxKept()) + p.signing
	}
	if headings := rowOf(headingsOf(t), true); headings.height() > p.maxKept() || len(rows) == 0 {
		p.addRow(headings)
	} else {
		s := p.rowStrip(headings)
		p.reserve(s.height + max(roomFor(0), min(rows[0].height(), p.maxKept())))
		p.draw(s)
		p.repeated = &s
	}
	for i, r := range rows {
		if i > 0 {
			p.reserve(roomFor(i))
		}
		p.addRow(r)
	}
	p.repeated = nil
	p.skip(blockGap)
}

func headingsOf(t printout.Table) []string {
	headings := make([]string, len(t.Columns))
	for i, column := range t.Columns {
		headings[i] = column.Heading
	}
	return headings
}

// textAt lets a row be shorter than the table is wide.
func textAt(texts []string, i int) string {
	if i < len(texts) {
		return texts[i]
	}
	return ""
}

func needsOf(t printout.Table) []need {
	const around = 2*sidePadding + 0.1 // with a little for rounding
	needs := make([]need, len(t.Columns))
	for i, column := range t.Columns {
		n := need{least: 1, most: 1}
		widen := func(text string, bold bool) float64 {
			natural, word := canvas.Widths(text, look{size: 1, bold: bold}.style(text))
			n.least, n.most = max(n.least, min(natural, shortCell), min(word, widestUnbroken)), max(n.most, natural)
			return natural
		}
		widen(textAt(t.Total, i), true)
		widths := []float64{widen(column.Heading, true)}
		for _, texts := range t.Rows {
			widths = append(widths, widen(textAt(texts, i), false))
		}
		slices.Sort(widths)
		needs[i] = need{n.least + around, max(n.least, min(widths[len(widths)/2], widestUnbroken)) + around, n.most + around}
	}
	return needs
}

// columnWidths picks the size of the type, and gives each column its least, then its
// usual and then its most width, as far as the room goes.
func columnWidths(needs []need, room float64) (size float64, widths []float64) {
	var usual, most []float64
	for _, n := range needs {
		widths, usual, most = append(widths, n.least), append(usual, n.usual), append(most, n.most)
	}
	size = max(smallestSize, min(tableSize, room/sum(widths), max(smallSize, room/sum(usual))))
	grow(widths, usual, room/size)
	grow(widths, most, room/size)
	scale := room / sum(widths)
	for i := range widths {
		widths[i] *= scale
	}
	return size, widths
}

// grow shares what is left of the room equally among the widths that are short of their targets.
func grow(widths, targets []float64, room float64) {
	order := make([]int, len(widths))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(targets[a]-widths[a], targets[b]-widths[b]) })
	spare := max(0, room-sum(widths))
	for done, i := range order {
		extra := min(targets[i]-widths[i], spare/float64(len(order)-done))
		widths[i], spare = widths[i]+extra, spare-extra
	}
}

func sum(values []float64) (total float64) {
	for _, value := range values {
		total += value
	}
	return total
}
