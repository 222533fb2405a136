package document

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"laurel/adapters/internal/canvas"
	"laurel/ports/printout"
)

const (
	textSize = 12.0
	blockGap = 10.0
	// tightScale leaves a box for a photo of 25 by 35 mm, and the smallest type of a form at 8 points.
	tightScale = 0.88
)

var quietGrey = canvas.Color{0x59, 0x5e, 0x5b}

// paper is one document being laid out. It keeps the first error.
type paper struct {
	flow
	letterhead printout.Letterhead
	color      canvas.Color
	covers     []*canvas.Page
	// signing is the room that the end of the present block keeps free under it.
	signing float64
	err     error
}

// compose prints a document a little smaller if that saves it a second page.
func compose(document *printout.Document, letterhead *printout.Letterhead) ([]*canvas.Page, error) {
	pages, err := layOut(document, letterhead, canvas.A4Width, canvas.A4Height)
	if len(pages) != 2 || err != nil {
		return pages, err
	}
	tight, err := layOut(document, letterhead, canvas.A4Width/tightScale, canvas.A4Height/tightScale)
	if len(tight) == 1 {
		pages = []*canvas.Page{tight[0].Scaled(tightScale)}
	}
	return pages, err
}

// layOut takes the size of an upright page.
func layOut(document *printout.Document, letterhead *printout.Letterhead, width, height float64) ([]*canvas.Page, error) {
	p := &paper{flow: flow{pageWidth: width, pageHeight: height}}
	if document.Landscape {
		p.pageWidth, p.pageHeight = p.pageHeight, p.pageWidth
	}
	if letterhead != nil {
		p.letterhead = *letterhead
	}
	p.color = canvas.Hex(cmp.Or(p.letterhead.Color, printout.StockColor))
	if !slices.ContainsFunc(document.Blocks, isCover) {
		p.head()
	}
	for i, block := range document.Blocks {
		p.signing = signingRoom(document.Blocks[i+1:])
		p.block(block)
	}
	p.endPage()
	p.footers(document.Footer)
	return p.pages, p.err
}

func isCover(block printout.Block) bool {
	_, is := block.(printout.Cover)
	return is
}

// signingRoom is about the height of the signatures and seals that some blocks start
// with. Nobody should sign a page that has nothing else on it.
func signingRoom(blocks []printout.Block) (height float64) {
	const each, most = 140, 2
	for _, block := range blocks[:min(most, len(blocks))] {
		switch block.(type) {
		case printout.Signatures, printout.Closing:
			height += each
		default:
			return height
		}
	}
	return height
}

func (p *paper) block(block printout.Block) {
	switch b := block.(type) {
	case printout.Cover:
		p.cover(b)
	case printout.Title:
		p.title(b)
	case printout.Heading:
		p.heading(b)
	case printout.Paragraphs:
		p.paragraphs(b)
	case printout.Facts:
		p.facts(b)
	case printout.Table:
		p.table(b)
	case printout.Signatures:
		p.signatures(b)
	case printout.Closing:
		p.closing(b)
	}
}

// picture returns nil where there is none.
func (p *paper) picture(encoded []byte) *canvas.Picture {
	if len(encoded) == 0 {
		return nil
	}
	picture, err := canvas.NewPicture(encoded)
	p.err = cmp.Or(p.err, err)
	return picture
}

func (p *paper) title(title printout.Title) {
	if title.NewPage {
		p.endPage()
	}
	for _, l := range (look{size: 20, bold: true, ink: p.color, align: printout.AlignCenter}).fit(title.Text, p.width()) {
		p.keepWithNext(l.strip(&p.flow, 1.6))
	}
	for _, l := range (look{size: textSize - 1, ink: quietGrey, align: printout.AlignCenter}).wrap(title.Subtitle, p.width()) {
		p.keepWithNext(l.strip(&p.flow, 1.8))
	}
	p.skip(1.5 * blockGap)
}

func (p *paper) heading(heading printout.Heading) {
	if heading.NewPage {
		p.endPage()
	}
	p.skip(blockGap / 2)
	for _, l := range (look{size: textSize, bold: true, ink: p.color}).wrap(heading.Text, p.width()) {
		p.keepWithNext(l.strip(&p.flow, 1.7))
	}
	p.skip(blockGap / 3)
}

func (p *paper) paragraphs(block printout.Paragraphs) {
	const leading, shortBlock = 1.75, 4
	body := look{size: textSize, align: block.Align}
	if block.Align != printout.AlignStart {
		// A name does not part from its date.
		p.reserve(leading * textSize * float64(min(shortBlock, strings.Count(block.Text, "\n")+1)))
	}
	paragraphs := strings.Split(strings.TrimSpace(block.Text), "\n")
	for n, paragraph := range paragraphs {
		justified := block.Align == printout.AlignStart && isChinese(paragraph)
		if body.indent = 0; justified && !block.Flush {
			body.indent = 2
		}
		lines := body.wrap(paragraph, p.width())
		for i, l := range lines {
			if justified && !l.EndsParagraph {
				l.Line = l.Justify(p.width() - l.indent*l.size)
			}
			if n == len(paragraphs)-1 && i == len(lines)-1 {
				p.reserve(leading*textSize + p.signing)
			}
			// No paragraph leaves a single line on a page.
			if len(lines) > 1 && (i == 0 || i == len(lines)-2) {
				p.keepWithNext(l.strip(&p.flow, leading))
			} else {
				p.add(l.strip(&p.flow, leading))
			}
		}
		if block.Align == printout.AlignStart && len(lines) > 0 {
			p.skip(textSize / 2)
		}
	}
}

// footers writes the footer and the number on each page but a cover.
func (p *paper) footers(footer string) {
	const height, numberWidth = 14, 60
	pages := slices.DeleteFunc(slices.Clone(p.pages), func(page *canvas.Page) bool { return slices.Contains(p.covers, page) })
	top, small := p.pageHeight-bottomMargin+20, look{size: 8.5, ink: quietGrey}
	lines := small.fit(footer, p.width()-numberWidth)
	if small.align = printout.AlignCenter; len(lines) > 0 {
		small.align = printout.AlignEnd
	}
	for i, page := range pages {
		if len(lines) > 0 {
			lines[0].drawIn(page, sideMargin, top, p.width(), height)
		}
		if len(pages) > 1 {
			small.wrap(fmt.Sprintf("%d / %d", i+1, len(pages)), numberWidth)[0].drawIn(page, sideMargin, top, p.width(), height)
		}
	}
}
