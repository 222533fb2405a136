// Package certificate draws the stock certificate. Both renderers print it
// through this package, so that it looks the same with and without TeX.
package certificate

import (
	"cmp"

	"laurel/adapters/internal/canvas"
	"laurel/ports/printout"
)

// The page is A4, lying on its side. Lengths are in points.
const (
	pageWidth, pageHeight = canvas.A4Height, canvas.A4Width
	middle                = pageWidth / 2
	textWidth             = 640
	millimetre            = 72 / 25.4
)

var (
	gold  = canvas.Color{0xb0, 0x8d, 0x3c}
	black = canvas.Color{0x1a, 0x1a, 0x1a}
	grey  = canvas.Color{0x4a, 0x4a, 0x4a}
)

// sheet is a certificate being drawn. It keeps the first error.
type sheet struct {
	*printout.Certificate
	head  printout.Letterhead
	color canvas.Color
	page  *canvas.Page
	// dx and dy move all that is printed on bought paper.
	dx, dy float64
	err    error
}

// Draw returns a certificate's page. The letterhead may be nil.
func Draw(c *printout.Certificate, head *printout.Letterhead) (*canvas.Page, error) {
	head = cmp.Or(head, new(printout.Letterhead))
	s := &sheet{
		Certificate: c, head: *head, color: canvas.Hex(cmp.Or(head.Color, printout.StockColor)),
		page: canvas.NewPage(pageWidth, pageHeight), dx: c.OffsetX * millimetre, dy: c.OffsetY * millimetre,
	}
	if !c.TextOnly {
		s.background()
		s.heading()
	}
	s.body()
	s.verification()
	s.signature()
	return s.page, s.err
}

func (s *sheet) picture(encoded []byte) *canvas.Picture {
	if len(encoded) == 0 {
		return nil
	}
	picture, err := canvas.NewPicture(encoded)
	s.err = cmp.Or(s.err, err)
	return picture
}

func (s *sheet) background() {
	if background := s.picture(s.head.Background); background != nil {
		s.page.Picture(background, 0, 0, pageWidth, pageHeight)
		return
	}
	drawFrame(s.page, s.color)
}

func (s *sheet) heading() {
	const crestTop, crestHeight, titleMiddle = 62, 60, 182
	top := float64(crestTop)
	if s.head.Department == "" {
		top += 14
	}
	if crest := s.picture(s.head.Crest); crest != nil {
		w, h := crest.Fit(4*crestHeight, crestHeight)
		s.page.Stamp(crest, middle-w/2, top+(crestHeight-h)/2, w, h)
	} else {
		s.page.Path(wreath(middle, pageHeight-top-crestHeight/2, crestHeight/2-5), gold)
	}
	s.write(s.head.Department, canvas.Style{Size: 13, Spacing: s.spacing(0.2, 0.06)}, s.color, box{middle, 138, textWidth, 22})
	title := canvas.Style{Size: 42, Bold: true, Spacing: 0.3}
	if s.English {
		title = canvas.Style{Size: 36, Spacing: 0.02}
	}
	width := s.write(s.Title, title, s.color, box{middle, titleMiddle, 520, 60})
	s.page.Path(sprigs(middle, pageHeight-titleMiddle-6, width/2+20), gold)
}

func (s *sheet) spacing(chinese, english float64) float64 {
	if s.English {
		return english
	}
	return chinese
}

func (s *sheet) body() {
	const ruleY = 309
	s.write(s.Lead, canvas.Style{Size: 14, Spacing: s.spacing(0.3, 0)}, grey, box{middle, 233, textWidth, 24})
	width := s.write(s.Name, nameStyle(s.Name), black, box{middle, 275, textWidth, 60})
	if half := max(120, width/2+16); !s.TextOnly {
		s.page.Rule(middle-half, ruleY, middle+half, ruleY, 0.7, gold)
	}
	s.write(s.Link, canvas.Style{Size: 14, Spacing: s.spacing(0.1, 0)}, grey, box{middle, 330, textWidth, 24})
	s.write(s.Award, canvas.Style{Size: 27, Bold: true}, s.color, box{middle, 365, textWidth, 44})
	s.write(s.Wording, canvas.Style{Size: 14}, grey, box{middle, 410, textWidth, 46})
}

// verification is the number, the QR code and its address.
func (s *sheet) verification() {
	const left, top, side, quiet = 80, 452, 62, 6
	x, y := left+s.dx, top+s.dy
	code, err := QRCode(s.Address)
	if s.err = cmp.Or(s.err, err); !s.TextOnly {
		s.page.Fill(x-quiet, y-quiet, side+2*quiet, side+2*quiet, canvas.Color{0xff, 0xff, 0xff})
	}
	s.page.Path(placed(x, pageHeight-y-side, 0, side, code), canvas.Color{})
	s.note(s.NumberLabel+" "+s.Number, 11, black, left+side+14, top+28, 170)
	s.note(s.AddressLabel, 9, grey, left+side+14, top+45, 170)
	s.note(s.Address, 8, grey, left, top+side+16, 440)
}

// signature puts the words in the lower half of the seal, which is mostly blank.
func (s *sheet) signature() {
	const x, y, sealSide = 650, 504, 40 * millimetre
	style := canvas.Style{Size: 13}
	s.write(s.head.Signer, style, black, box{middle, y, 170, 26})
	s.write(s.head.Department, style, black, box{x, y, 260, 26})
	s.write(s.Date, style, black, box{x, y + 22, 260, 20})
	if s.TextOnly {
		return
	}
	if s.head.Signer != "" {
		s.page.Rule(middle-70, y-15, middle+70, y-15, 0.5, gold)
	}
	if seal := s.picture(s.head.Seal); seal != nil {
		w, h := seal.Fit(sealSide, sealSide)
		s.page.Stamp(seal, x-w/2, y-19-h/2, w, h)
	}
}
