package pdf

import (
	"cmp"
	"slices"

	"golang.org/x/image/font/sfnt"

	"laurel/adapters/internal/printing"
)

// The page is A4, in points.
const (
	pageWidth, pageHeight = 595.28, 841.89
	sideMargin, topMargin = 85.04, 90.71
	textWidth             = pageWidth - 2*sideMargin
	textBottom            = pageHeight - topMargin
	// maxStretch, in ems for each gap, is where a justified line would look worse than a short one.
	maxStretch = 0.25
)

type ink [3]uint8

var (
	laurelGreen = ink{0x2d, 0x5f, 0x43}
	quietGrey   = ink{0x55, 0x63, 0x5a}
)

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
	ink    ink
}

// mark is one character in its place. One with no face is a box.
type mark struct {
	face        *face
	char        rune
	x, y        float64
	size, width float64
	ink         ink
}

type page struct {
	marks []mark
	// rule is the height of the line under the heading, if the page has one.
	rule float64
}

// sheet lays one piece out on its pages.
type sheet struct {
	design
	faces   *faces
	buffer  sfnt.Buffer
	pages   []*page
	y       float64
	missing []rune
}

func (s *sheet) skip(points float64) { s.y += points }

// reserve starts a new page unless so much room is left.
func (s *sheet) reserve(points float64) {
	if len(s.pages) == 0 || s.y+points > textBottom {
		s.pages, s.y = append(s.pages, new(page)), topMargin
	}
}

func (s *sheet) heading(title string, size float64, subtitle string) {
	s.text(title, style{size: size, align: centre, ink: laurelGreen})
	s.text(subtitle, style{size: s.size - 1, align: centre, ink: quietGrey})
	s.pages[len(s.pages)-1].rule = s.y + 6
	s.skip(28)
}

func (s *sheet) subheading(text string) {
	if text != "" {
		s.skip(6)
		s.reserve(3 * s.leading)
		s.text(text, style{ink: laurelGreen})
	}
}

// together keeps a short block on one page.
func (s *sheet) together(block func()) {
	trial := *s
	s.pages, s.y = []*page{{}}, topMargin
	block()
	height := s.y - topMargin
	*s = trial
	s.reserve(height)
	block()
}

// word is a printing.Word that has been measured.
type word struct {
	marks []mark
	width float64
	after printing.Break
}

func (s *sheet) text(text string, look style) {
	look.size = cmp.Or(look.size, s.size)
	for _, paragraph := range printing.Paragraphs(text) {
		words := make([]word, len(paragraph))
		for i, w := range paragraph {
			words[i] = s.measure(w, look)
		}
		for indent := look.indent * look.size; len(words) > 0; indent = 0 {
			count, width := s.fit(words, textWidth-indent, look)
			s.place(words[:count], indent, textWidth-indent-width, count < len(words), look)
			words = words[count:]
		}
		s.skip(s.paragraphGap)
	}
}

func (s *sheet) measure(w printing.Word, look style) word {
	measured := word{after: w.Break}
	for _, r := range w.Text {
		face, ems := s.faces.find(&s.buffer, r, s.latin)
		if face == nil {
			s.missing = append(s.missing, r)
		}
		measured.marks = append(measured.marks, mark{face: face, char: r, x: measured.width, size: look.size, width: ems * look.size, ink: look.ink})
		measured.width += ems * look.size
	}
	return measured
}

func (s *sheet) space(look style) mark { return s.measure(printing.Word{Text: " "}, look).marks[0] }

// fit returns how many words go on a line, at least one, and their width.
func (s *sheet) fit(words []word, room float64, look style) (count int, width float64) {
	for count, width = 1, words[0].width; count < len(words); count++ {
		next := width + words[count].width
		if words[count-1].after == printing.AtSpace {
			next += s.space(look).width
		}
		if next > room+0.01 {
			break
		}
		width = next
	}
	return count, width
}

func (s *sheet) place(words []word, indent, spare float64, full bool, look style) {
	leading := max(s.leading, 1.3*look.size)
	s.reserve(leading)
	s.y += leading
	stretch := spare / float64(max(1, len(words)-1))
	if !full || s.latin || look.align != 0 || stretch > maxStretch*look.size {
		stretch = 0
	}
	current, x := s.pages[len(s.pages)-1], sideMargin+indent+spare*float64(look.align)
	for i, w := range words {
		if w.after == printing.AtSpace && i < len(words)-1 {
			space := s.space(look)
			space.x = w.width
			w.marks, w.width = append(slices.Clip(w.marks), space), w.width+space.width
		}
		for _, m := range w.marks {
			m.x, m.y = x+m.x, s.y-leading/4
			current.marks = append(current.marks, m)
		}
		x += w.width + stretch
	}
}
