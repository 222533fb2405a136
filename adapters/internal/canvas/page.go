// Package canvas draws text, rules and pictures on pages, and writes them as a PDF.
// Lengths are in points, from the top left corner of the page.
//
// It writes the file itself, since the PDF libraries for Go take characters, and
// text in a script such as Arabic or Hindi must be given as placed glyphs.
package canvas

import (
	"encoding/hex"
	"fmt"
)

// The size of an upright A4 page.
const (
	A4Width  = 595.28
	A4Height = 841.89
)

// Color is red, green and blue. Its zero value is black.
type Color [3]uint8

// Hex reads six hexadecimal digits. Anything else is black.
func Hex(digits string) Color {
	parts, err := hex.DecodeString(digits)
	if err != nil || len(parts) != len(Color{}) {
		return Color{}
	}
	return Color(parts)
}

func (c Color) operands() string {
	return fmt.Sprintf("%.4f %.4f %.4f", float64(c[0])/255, float64(c[1])/255, float64(c[2])/255)
}

// Page is what has been drawn on a page. What comes later lies on top.
type Page struct {
	Width, Height float64

	steps   []func(*content)
	missing []rune
}

// NewPage returns an empty page.
func NewPage(width, height float64) *Page { return &Page{Width: width, Height: height} }

// Scaled returns the page, and all that has been drawn on it, larger or smaller by a factor.
func (p *Page) Scaled(factor float64) *Page {
	scaled := NewPage(factor*p.Width, factor*p.Height)
	scaled.draw("%[1]f 0 0 %[1]f 0 0 cm\n", factor)
	scaled.steps, scaled.missing = append(scaled.steps, p.steps...), p.missing
	return scaled
}

func (p *Page) draw(format string, operands ...any) {
	p.steps = append(p.steps, func(c *content) { fmt.Fprintf(c, format, operands...) })
}

// Rule draws a straight line.
func (p *Page) Rule(x1, y1, x2, y2, thickness float64, color Color) {
	p.draw("%s RG %.2f w %.2f %.2f m %.2f %.2f l S\n", color.operands(), thickness, x1, p.Height-y1, x2, p.Height-y2)
}

// Frame draws the edge of a rectangle.
func (p *Page) Frame(x, y, width, height, thickness float64, color Color) {
	p.draw("%s RG %.2f w %.2f %.2f %.2f %.2f re S\n", color.operands(), thickness, x, p.Height-y-height, width, height)
}

// Fill paints a rectangle.
func (p *Page) Fill(x, y, width, height float64, color Color) {
	p.draw("%s rg %.3f %.3f %.3f %.3f re f\n", color.operands(), x, p.Height-y-height, width, height)
}

// Path draws with PDF's own operators, in one colour. For them y counts upwards from the foot of the page.
func (p *Page) Path(operators string, color Color) {
	p.draw("q %[1]s rg %[1]s RG\n%[2]s\nQ\n", color.operands(), operators)
}

// Picture stretches a picture over a rectangle.
func (p *Page) Picture(picture *Picture, x, y, width, height float64) {
	p.place("", picture, x, y, width, height)
}

// Stamp is Picture with ink that only darkens, so what lies under its white shows through.
func (p *Page) Stamp(picture *Picture, x, y, width, height float64) {
	p.place("/Multiply gs ", picture, x, y, width, height)
}

func (p *Page) place(blend string, picture *Picture, x, y, width, height float64) {
	p.steps = append(p.steps, func(c *content) {
		fmt.Fprintf(c, "q %s%.2f 0 0 %.2f %.2f %.2f cm /P%d Do Q\n", blend, width, height, x, p.Height-y-height, c.usePicture(picture))
	})
}

// Text draws a line with its left end at x and its baseline at y.
func (p *Page) Text(line Line, x, y float64, color Color) {
	if len(line.marks) == 0 {
		return
	}
	p.missing = append(p.missing, line.Missing...)
	p.steps = append(p.steps, func(c *content) { c.text(line, x, p.Height-y, color) })
	if len(line.Missing) == 0 {
		return
	}
	size := line.style.Size
	for at, m := range line.places() {
		if m.cluster == nil {
			p.Frame(x+at+0.1*size, y-0.75*size, 0.7*size, 0.8*size, 0.5, color)
		}
	}
}
