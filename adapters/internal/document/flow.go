package document

import "laurel/adapters/internal/canvas"

// The margins, in points.
const sideMargin, topMargin, bottomMargin = 62, 62, 72

// flow fills pages from the top down.
type flow struct {
	pageWidth, pageHeight float64
	pages                 []*canvas.Page
	y                     float64
	// open is false while the next thing must start a page.
	open bool
	// waiting are the headings that go on the same page as whatever comes next.
	waiting []strip
	// repeated starts each further page, as a table's headings do.
	repeated *strip
}

// strip is something that takes the page's whole width. draw finds its top at y.
type strip struct {
	height float64
	draw   func()
}

func (f *flow) page() *canvas.Page { return f.pages[len(f.pages)-1] }
func (f *flow) width() float64     { return f.pageWidth - 2*sideMargin }
func (f *flow) height() float64    { return f.pageHeight - topMargin - bottomMargin }
func (f *flow) room() float64      { return f.pageHeight - bottomMargin - f.y }

// maxKept is the most that is moved whole to the next page; more would leave too large a gap.
func (f *flow) maxKept() float64 { return f.height() / 3 }

func (f *flow) newPage() {
	f.pages, f.y, f.open = append(f.pages, canvas.NewPage(f.pageWidth, f.pageHeight)), topMargin, true
	if f.repeated != nil {
		f.draw(*f.repeated)
	}
}

func (f *flow) draw(s strip) {
	s.draw()
	f.y += s.height
}

func (f *flow) waitingHeight() (height float64) {
	for _, s := range f.waiting {
		height += s.height
	}
	return height
}

// reserve starts a new page unless so much room is left under the headings that wait.
func (f *flow) reserve(height float64) {
	if !f.open || f.waitingHeight()+height > f.room() {
		f.newPage()
	}
	for _, s := range f.waiting {
		f.draw(s)
	}
	f.waiting = nil
}

func (f *flow) add(s strip) {
	f.reserve(s.height)
	f.draw(s)
}

// keepWithNext adds a strip that must not end a page.
func (f *flow) keepWithNext(s strip) {
	if f.waitingHeight()+s.height > f.maxKept() {
		f.reserve(0)
	}
	f.waiting = append(f.waiting, s)
}

// skip leaves a gap, which does not carry over to the next page.
func (f *flow) skip(height float64) {
	if len(f.waiting) > 0 {
		f.waiting[len(f.waiting)-1].height += height
		return
	}
	f.y += height
}

// endPage makes whatever comes next start a page.
func (f *flow) endPage() {
	if len(f.waiting) > 0 {
		f.reserve(0)
	}
	f.open = false
}
