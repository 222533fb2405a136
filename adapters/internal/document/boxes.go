package document

import (
	"slices"

	"laurel/ports/printout"
)

const (
	boxSize = 10.5
	// A one-inch photo is 25 by 35 mm.
	photoWidth, photoHeight, photoPadding = 74.0, 102.0, 5.0
)

func (p *paper) facts(facts printout.Facts) {
	photo := p.picture(facts.Photo)
	var boxWidth, boxHeight float64
	if photo != nil || facts.PhotoLabel != "" {
		boxWidth, boxHeight = photoWidth+2*photoPadding, photoHeight+2*photoPadding
	}
	rows, height := factRows(facts.Items, p.width()-boxWidth), 0.0
	for i := range rows {
		rows[i].minHeight = max(2.5*boxSize, boxHeight/float64(len(rows)))
		height += rows[i].height()
	}
	if boxWidth > 0 {
		height = max(height, boxHeight)
		p.reserve(min(height, p.height()/2))
		x, height := sideMargin+p.width()-boxWidth, min(height, p.room())
		p.frame(x, p.y, boxWidth, height)
		if photo != nil {
			w, h := photo.Fit(photoWidth, photoHeight)
			p.page().Picture(photo, x+(boxWidth-w)/2, p.y+(height-h)/2, w, h)
		} else if label := (look{size: boxSize, ink: quietGrey, align: printout.AlignCenter}).fit(facts.PhotoLabel, photoWidth); len(label) > 0 {
			label[0].drawIn(p.page(), x, p.y, boxWidth, height)
		}
		if len(rows) == 0 {
			p.skip(height)
		}
	}
	for _, r := range rows {
		p.addRow(r)
	}
	p.skip(blockGap)
}

// factRows puts two facts in a row where both fit on a line, and gives any other a row of its own.
func factRows(facts []printout.Fact, width float64) []row {
	const padding = (2*sidePadding + 0.1) * boxSize
	label, value := look{size: boxSize, align: printout.AlignCenter}, look{size: boxSize}
	labelWidth := 4.0 * boxSize
	for _, fact := range facts {
		labelWidth = max(labelWidth, label.measure(fact.Label))
	}
	labelWidth = min(labelWidth+padding, width/4)
	isLong := func(fact printout.Fact) bool { return value.measure(fact.Value)+padding > width/2-labelWidth }
	var rows []row
	for len(facts) > 0 {
		count := min(2, len(facts))
		if slices.ContainsFunc(facts[:count], isLong) {
			count = 1
		}
		r := row{size: boxSize}
		for _, fact := range facts[:count] {
			r.cells = append(r.cells, label.cell(fact.Label, labelWidth).shade(), value.cell(fact.Value, width/float64(count)-labelWidth))
		}
		rows, facts = append(rows, r), facts[count:]
	}
	return rows
}

func (p *paper) signatures(signatures printout.Signatures) {
	const boxesAcross, linesToWriteOn, linesToSignOn = 4, 6, 2
	for boxes := range slices.Chunk(signatures.Boxes, boxesAcross) {
		width, count := p.width()/float64(len(boxes)), linesToWriteOn
		labels, spaces := row{size: boxSize}, row{size: boxSize}
		prompts := make([][]line, len(boxes))
		for i, box := range boxes {
			labels.cells = append(labels.cells, look{size: boxSize, bold: true}.cell(box.Label, width).shade())
			spaces.cells = append(spaces.cells, look{size: boxSize}.cell(box.Text, width))
			prompts[i] = look{size: boxSize - 1, ink: quietGrey, align: printout.AlignEnd}.cell(box.Prompt, width).lines
			count = max(count, len(spaces.cells[i].lines)+linesToSignOn+len(prompts[i]))
		}
		for i, c := range spaces.cells {
			spaces.cells[i].lines = slices.Concat(c.lines, make([]line, count-len(c.lines)-len(prompts[i])), prompts[i])
		}
		p.reserve(min(labels.height(), p.maxKept()) + min(spaces.height(), p.maxKept()))
		p.addRow(labels)
		p.addRow(spaces)
	}
	p.skip(blockGap)
}
