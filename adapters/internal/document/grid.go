package document

import "laurel/adapters/internal/canvas"

const (
	cellLeading = 1.5
	// The paddings are in ems.
	sidePadding, topPadding = 0.55, 0.4
	ruleThickness           = 0.5
)

// cell is a ruled box with text.
type cell struct {
	width float64
	lines []line
	// shaded cells are labels and headings.
	shaded bool
}

// row is cells side by side, with text of one size.
type row struct {
	cells     []cell
	size      float64
	minHeight float64
}

func (l look) cell(text string, width float64) cell {
	return cell{width: width, lines: l.wrap(text, width-2*sidePadding*l.size)}
}

func (c cell) shade() cell {
	c.shaded = true
	return c
}

func (r row) lineCount() int {
	count := 1
	for _, c := range r.cells {
		count = max(count, len(c.lines))
	}
	return count
}

func (r row) heightOf(lines int) float64 {
	return max(r.minHeight, (float64(lines)*cellLeading+2*topPadding)*r.size)
}

func (r row) height() float64 { return r.heightOf(r.lineCount()) }

// split cuts the row after so many lines.
func (r row) split(lines int) (head, rest row) {
	head, rest = row{size: r.size}, row{size: r.size}
	for _, c := range r.cells {
		at := min(lines, len(c.lines))
		head.cells = append(head.cells, cell{c.width, c.lines[:at], c.shaded})
		rest.cells = append(rest.cells, cell{c.width, c.lines[at:], c.shaded})
	}
	return head, rest
}

// addRow keeps a row on one page, unless it is very tall.
func (p *paper) addRow(r row) {
	const fewestLines = 3
	if r.height() > p.maxKept() {
		for p.reserve(r.heightOf(fewestLines)); r.height() > p.room(); p.newPage() {
			var head row
			head, r = r.split(max(1, int((p.room()/r.size-2*topPadding)/cellLeading)))
			p.draw(p.rowStrip(head))
		}
	}
	p.add(p.rowStrip(r))
}

func (p *paper) rowStrip(r row) strip {
	height, leading, padding := r.height(), cellLeading*r.size, sidePadding*r.size
	return strip{height, func() {
		x := float64(sideMargin)
		for _, c := range r.cells {
			if c.shaded {
				p.page().Fill(x, p.y, c.width, height, tint(p.color, 0.08))
			}
			p.frame(x, p.y, c.width, height)
			top := p.y + (height-leading*float64(len(c.lines)))/2
			if height > p.maxKept() {
				top = p.y + topPadding*r.size
			}
			for i, l := range c.lines {
				l.drawIn(p.page(), x+padding, top+float64(i)*leading, c.width-2*padding, leading)
			}
			x += c.width
		}
	}}
}

func (p *paper) frame(x, y, width, height float64) {
	p.page().Frame(x, y, width, height, ruleThickness, tint(p.color, 0.55))
}

// tint mixes a share of a color with white.
func tint(color canvas.Color, share float64) canvas.Color {
	for i, part := range color {
		color[i] = 255 - uint8(share*float64(255-part))
	}
	return color
}
