package certificate

import (
	"slices"
	"strings"
	"unicode/utf8"

	"laurel/adapters/internal/canvas"
	"laurel/adapters/internal/printing"
)

const leading = 1.3

// box is room for a text, around its middle.
type box struct{ x, y, width, height float64 }

func hasChinese(text string) bool { return strings.ContainsFunc(text, printing.IsCJK) }

// nameStyle spaces a short Chinese name out, as certificates do.
func nameStyle(name string) canvas.Style {
	style := canvas.Style{Size: 44, Bold: true}
	if letters := utf8.RuneCountInString(name); hasChinese(name) && letters <= 4 {
		style.Spacing = 0.9 / float64(letters)
	}
	return style
}

// write centres a text in a box, as large as fits, and returns its width.
func (s *sheet) write(text string, style canvas.Style, ink canvas.Color, in box) (width float64) {
	style.Latin = !hasChinese(text)
	lines := canvas.Wrap(text, style, in.width)
	for float64(len(lines))*leading*style.Size > in.height {
		style.Size *= 0.95
		lines = canvas.Wrap(text, style, in.width)
	}
	step := leading * style.Size
	baseline := in.y - step*float64(len(lines)-1)/2 + 0.36*style.Size
	for i, line := range balanced(lines, text, style, in.width) {
		s.page.Text(line, s.dx+in.x-line.Width/2, s.dy+baseline+float64(i)*step, ink)
		width = max(width, line.Width)
	}
	return width
}

// balanced narrows wrapped lines for as long as that adds none, so that the last is no stray word.
func balanced(lines []canvas.Line, text string, style canvas.Style, width float64) []canvas.Line {
	if !slices.ContainsFunc(lines, func(line canvas.Line) bool { return !line.EndsParagraph }) {
		return lines
	}
	_, widestWord := canvas.Widths(text, style)
	for width *= 0.95; width > widestWord; width *= 0.95 {
		narrower := canvas.Wrap(text, style, width)
		if len(narrower) > len(lines) {
			break
		}
		lines = narrower
	}
	return lines
}

// note writes one line from x on, smaller if it would be wider than width.
func (s *sheet) note(text string, size float64, ink canvas.Color, x, baseline, width float64) {
	style := canvas.Style{Size: size, Latin: !hasChinese(text)}
	line := canvas.Set(text, style)
	if line.Width > width {
		style.Size *= width / line.Width
		line = canvas.Set(text, style)
	}
	s.page.Text(line, s.dx+x, s.dy+baseline, ink)
}
