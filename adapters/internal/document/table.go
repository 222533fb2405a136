package document

import (
	"cmp"
	"slices"

	"laurel/adapters/internal/canvas"
	"laurel/ports/printout"
)

const (
	tableSize, smallestTableSize = 10.0, 6.0
	// A cell of up to shortCell ems, such as a name, is not wrapped while smaller type can avoid that.
	shortCell = 5.0
	// longWord is the ems beyond which a word, such as an address, is sooner broken than given room.
	longWord = 14.0
)

// need is the width that a column asks for, in ems: the least that breaks no word, and the most that it can use.
type need struct{ least, most float64 }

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
	if headings := rowOf(headingsOf(t), true); headings.height() > p.maxKept() || len(t.Rows) == 0 {
		p.addRow(headings)
	} else {
		// Reserved with the first row, so that they do not end a page.
		s := p.rowStrip(headings)
		p.reserve(s.height + min(rowOf(t.Rows[0], false).height(), p.maxKept()))
		p.draw(s)
		p.repeated = &s
	}
	for i, texts := range t.Rows {
		r := rowOf(texts, false)
		if i > 0 && i == len(t.Rows)-1 && t.Total != nil {
			p.reserve(min(r.height()+rowOf(t.Total, true).height(), p.maxKept()))
		}
		p.addRow(r)
	}
	if t.Total != nil {
		p.addRow(rowOf(t.Total, true))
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
	needs := make([]need, len(t.Columns))
	widen := func(texts []string, bold bool) {
		em := look{size: 1, bold: bold}
		for i := range needs {
			text := textAt(texts, i)
			natural, word := canvas.Widths(text, em.style(text))
			needs[i] = need{max(needs[i].least, min(natural, shortCell), min(word, longWord)), max(needs[i].most, natural)}
		}
	}
	widen(headingsOf(t), true)
	for _, texts := range t.Rows {
		widen(texts, false)
	}
	widen(t.Total, true)
	for i, n := range needs {
		const around = 2*sidePadding + 0.1 // with a little for rounding
		needs[i] = need{max(n.least, 1) + around, max(n.most, 1) + around}
	}
	return needs
}

// columnWidths picks the largest type in which each column gets the least that it
// needs. The rest of the room goes in equal shares to those that can use it.
func columnWidths(needs []need, room float64) (size float64, widths []float64) {
	var least float64
	order := make([]int, len(needs))
	for i, n := range needs {
		order[i], least = i, least+n.least
	}
	size = max(smallestTableSize, min(tableSize, room/least))
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(needs[a].most-needs[a].least, needs[b].most-needs[b].least) })
	spare, used := max(0, room/size-least), 0.0
	widths = make([]float64, len(needs))
	for done, i := range order {
		extra := min(needs[i].most-needs[i].least, spare/float64(len(order)-done))
		widths[i], spare = needs[i].least+extra, spare-extra
		used += widths[i]
	}
	for i := range widths {
		widths[i] *= room / used
	}
	return size, widths
}
