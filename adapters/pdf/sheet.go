package pdf

import (
	"cmp"
	"strconv"

	"laurel/adapters/internal/canvas"
)

// The margins of the A4 page, in points.
const (
	sideMargin, topMargin = 85.04, 90.71
	textWidth             = canvas.A4Width - 2*sideMargin
	textBottom            = canvas.A4Height - topMargin
)

var quietGrey = canvas.Color{0x55, 0x63, 0x5a}

type alignment float64

// An alignment is the share of a line's free room that lies to its left.
const (
	centre alignment = 0.5
	right  alignment = 1
)

type style struct {
	size   float64 // the design's if 0
	indent float64 // in ems
	align  alignment
	ink    canvas.Color
	// running text starts at the right margin if it reads from right to left.
	running bool
}

// sheet lays one piece out on its pages.
type sheet struct {
	design
	color canvas.Color
	pages []*canvas.Page
	y     float64
}

func (s *sheet) page() *canvas.Page { return s.pages[len(s.pages)-1] }

func (s *sheet) skip(points float64) { s.y += points }

// reserve starts a new page unless so much room is left.
func (s *sheet) reserve(points float64) {
	if len(s.pages) == 0 || s.y+points > textBottom {
		s.pages, s.y = append(s.pages, canvas.NewPage(canvas.A4Width, canvas.A4Height)), topMargin
	}
}

// numberPages numbers all but the first.
func (s *sheet) numberPages() {
	for i, page := range s.pages[1:] {
		number := canvas.Set(strconv.Itoa(i+2), canvas.Style{Size: s.size, Latin: s.latin})
		page.Text(number, (page.Width-number.Width)/2, textBottom+30, canvas.Color{})
	}
}

func (s *sheet) heading(title string, size float64, subtitle string) {
	s.text(title, style{size: size, align: centre, ink: s.color})
	s.text(subtitle, style{size: s.size - 1, align: centre, ink: quietGrey})
	s.page().Rule(sideMargin, s.y+6, sideMargin+textWidth, s.y+6, 0.6, s.color)
	s.skip(28)
}

func (s *sheet) subheading(text string) {
	if text != "" {
		s.skip(6)
		s.reserve(3 * s.leading)
		s.text(text, style{ink: s.color})
	}
}

// together keeps a short block on one page.
func (s *sheet) together(block func()) {
	trial := *s
	s.pages, s.y = nil, topMargin
	block()
	height := s.y - topMargin
	*s = trial
	s.reserve(height)
	block()
}

func (s *sheet) text(text string, look style) {
	size := cmp.Or(look.size, s.size)
	leading, first := max(s.leading, 1.3*size), true
	for _, line := range canvas.Wrap(text, canvas.Style{Size: size, Latin: s.latin, Indent: look.indent}, textWidth) {
		indent := 0.0
		if first {
			indent = look.indent * size
		}
		if !line.EndsParagraph && !s.latin && look.align == 0 {
			line = line.Justify(textWidth - indent)
		}
		spare := textWidth - indent - line.Width
		x := indent + spare*float64(look.align)
		if line.RightToLeft && look.running {
			x = spare
		}
		s.reserve(leading)
		s.skip(leading)
		s.page().Text(line, sideMargin+x, s.y-leading/4, look.ink)
		if first = line.EndsParagraph; first {
			s.skip(s.paragraphGap)
		}
	}
}
