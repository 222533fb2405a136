package document

import (
	"slices"

	"laurel/ports/printout"
)

// head starts the first page, with the crest and the department's name over a rule.
func (p *paper) head() {
	const crestWidth, crestHeight, gap, leading = 120, 38, 10, 1.4
	p.newPage()
	crest := p.picture(p.letterhead.Crest)
	if crest == nil && p.letterhead.Department == "" {
		return
	}
	p.y -= 2 * gap
	var w, h, indent float64
	if crest != nil {
		w, h = crest.Fit(crestWidth, crestHeight)
		indent = w + gap
	}
	name := look{size: 15, ink: p.color}.fit(p.letterhead.Department, p.width()-indent)
	var nameWidth, nameHeight float64
	for _, l := range name {
		nameWidth, nameHeight = max(nameWidth, l.Width), nameHeight+leading*l.size
	}
	x, height := sideMargin+(p.width()-indent-nameWidth)/2, max(h, nameHeight)
	if crest != nil {
		p.page().Picture(crest, x, p.y+(height-h)/2, w, h)
	}
	for i, l := range name {
		l.drawIn(p.page(), x+indent, p.y+(height-nameHeight)/2+float64(i)*leading*l.size, nameWidth, leading*l.size)
	}
	p.y += height + gap*0.7
	p.page().Rule(sideMargin, p.y, sideMargin+p.width(), p.y, 1.2, p.color)
	p.page().Rule(sideMargin, p.y+2.4, sideMargin+p.width(), p.y+2.4, 0.4, p.color)
	p.y += 1.6 * gap
}

func (p *paper) cover(cover printout.Cover) {
	const border, crestSide, ruleLength = 34, 84, 64
	p.endPage()
	p.newPage()
	page, middle := p.page(), p.pageWidth/2
	p.covers = append(p.covers, page)
	page.Frame(border, border, p.pageWidth-2*border, p.pageHeight-2*border, 1.6, p.color)
	page.Frame(border+5, border+5, p.pageWidth-2*border-10, p.pageHeight-2*border-10, 0.4, p.color)
	write := func(text string, l look, leading float64) {
		l.align = printout.AlignCenter
		for _, line := range l.fit(text, p.width()-2*border) {
			p.add(line.strip(&p.flow, leading))
		}
	}
	p.y = 0.15 * p.pageHeight
	if crest := p.picture(p.letterhead.Crest); crest != nil {
		w, h := crest.Fit(2.5*crestSide, crestSide)
		page.Picture(crest, middle-w/2, p.y, w, h)
		p.y += h + blockGap
	}
	write(p.letterhead.Department, look{size: 15, ink: p.color}, 1.7)
	p.y = max(p.y+2*blockGap, 0.39*p.pageHeight)
	write(cover.Title, look{size: 30, bold: true, ink: p.color}, 1.5)
	p.y += 2 * blockGap
	p.page().Rule(middle-ruleLength/2, p.y, middle+ruleLength/2, p.y, 1, p.color)
	p.y += 2 * blockGap
	for _, text := range cover.Lines {
		write(text, look{size: 14, ink: quietGrey}, 2)
	}
	p.endPage()
}

func (p *paper) closing(closing printout.Closing) {
	const sealSide, leading = 108.0, 1.9 * textSize
	centered := look{size: textSize, align: printout.AlignCenter}
	var lines []line
	for _, text := range []string{p.letterhead.Department, p.letterhead.Signer, closing.Date} {
		lines = slices.Concat(lines, centered.fit(text, p.width()*3/4))
	}
	textHeight := leading * float64(len(lines))
	width, height := 0.0, textHeight
	for _, l := range lines {
		width = max(width, l.Width)
	}
	seal := p.picture(p.letterhead.Seal)
	if seal != nil {
		width, height = max(width, sealSide), max(height, sealSide)
	}
	p.skip(blockGap)
	p.add(strip{height, func() {
		x := sideMargin + p.width() - width - 2*textSize
		if seal != nil {
			w, h := seal.Fit(sealSide, sealSide)
			p.page().Stamp(seal, x+(width-w)/2, p.y+(height-h)/2, w, h)
		}
		for i, l := range lines {
			l.drawIn(p.page(), x, p.y+(height-textHeight)/2+float64(i)*leading, width, leading)
		}
	}})
}
