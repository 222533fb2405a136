package document

import (
	"unicode"

	"laurel/adapters/internal/canvas"
	"laurel/adapters/internal/printing"
	"laurel/ports/printout"
)

// look is how a text is set.
type look struct {
	size  float64
	bold  bool
	ink   canvas.Color
	align printout.Align
	// indent, in ems, is that of a paragraph's first line.
	indent float64
}

// line is a line of text that knows its look. The zero line is blank.
type line struct {
	canvas.Line
	look
}

// isChinese is false for an English sentence with a Chinese name in it.
func isChinese(text string) bool {
	const lettersInACharacter = 3
	weight := 0
	for _, r := range text {
		if printing.IsCJK(r) {
			weight += lettersInACharacter
		} else if unicode.Is(unicode.Latin, r) {
			weight--
		}
	}
	return weight > 0
}

func (l look) style(text string) canvas.Style {
	return canvas.Style{Size: l.size, Bold: l.bold, Indent: l.indent, Latin: !isChinese(text)}
}

func (l look) wrap(text string, width float64) []line {
	wrapped := canvas.Wrap(text, l.style(text), width)
	lines := make([]line, len(wrapped))
	for i, w := range wrapped {
		lines[i] = line{w, l}
		if i > 0 && !wrapped[i-1].EndsParagraph {
			lines[i].indent = 0
		}
		// A name stays under its column's other names; running text starts where its script does.
		if w.RightToLeft && l.align == printout.AlignStart && len(wrapped) > 1 {
			lines[i].align = printout.AlignEnd
		}
	}
	return lines
}

// fit sets a text on one line if that takes no less than two thirds of the size, and otherwise wraps it.
func (l look) fit(text string, width float64) []line {
	if natural := l.measure(text); natural > width {
		l.size *= max(2.0/3, 0.99*width/natural)
	}
	return l.wrap(text, width)
}

// measure returns the width of a text's longest paragraph.
func (l look) measure(text string) float64 {
	natural, _ := canvas.Widths(text, l.style(text))
	return natural
}

// drawIn draws the line in the middle of a box's height.
func (l line) drawIn(page *canvas.Page, x, top, width, height float64) {
	switch l.align {
	case printout.AlignCenter:
		x += (width - l.Width) / 2
	case printout.AlignEnd:
		x += width - l.Width
	case printout.AlignStart:
		x += l.indent * l.size
	}
	page.Text(l.Line, x, top+height/2+0.36*l.size, l.ink)
}

// strip makes the line one of a flow, leading times as high as its size.
func (l line) strip(f *flow, leading float64) strip {
	height := leading * l.size
	return strip{height, func() { l.drawIn(f.page(), sideMargin, f.y, f.width(), height) }}
}
