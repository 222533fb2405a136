// Package printout describes papers to a ports.Renderer.
package printout

// Layout is the key of the stock layout that prints a piece's Document.
const Layout = "document"

// Letterhead is what a department puts on the stock layouts. Any part may be empty.
type Letterhead struct {
	Department string
	Signer     string
	// Color is six hexadecimal digits, such as "2D5F43".
	Color string
	// The pictures are JPEG or PNG.
	Crest, Seal, Background []byte
}

// Document is a paper that flows over A4 pages, such as a notice or a sheet to sign.
// The core says what stands on it, and a renderer says how that looks.
type Document struct {
	Landscape bool
	// NewSheet pads it to an even number of pages among others, for two-sided printing.
	NewSheet bool
	// Footer stands at the foot of each page, so that a loose one finds its way back.
	Footer string
	Blocks []Block
}

// Block is a part of a Document: one of the types below.
type Block interface{ isBlock() }

// Cover is a first page of its own.
type Cover struct {
	Title string
	Lines []string
}

// Title heads a document, under the letterhead.
type Title struct {
	Text, Subtitle string
	NewPage        bool
}

// Heading starts a section.
type Heading struct {
	Text    string
	NewPage bool
}

// Paragraphs is running text. A line break starts a new paragraph.
type Paragraphs struct {
	Text string
	// Align is where short lines stand, such as a name under a letter.
	Align Align
	// Flush leaves out the indent that Chinese paragraphs have, as for a salutation.
	Flush bool
}

// Facts is a ruled grid of labelled values, with a photo beside it if there is one.
type Facts struct {
	Items []Fact
	// Photo is a JPEG or PNG.
	Photo []byte
	// PhotoLabel, if there is no photo, stands in an empty box to paste one in.
	PhotoLabel string
}

// Fact is a value with its label.
type Fact struct{ Label, Value string }

// Table repeats its headings on each page that it runs onto.
type Table struct {
	Columns []Column
	Rows    [][]string
	// Total is a last row that stands out; nil for none.
	Total []string
}

// Column describes a column of a Table.
type Column struct {
	Heading string
	Align   Align
}

// Align is where text stands across its place.
type Align int

// The alignments.
const (
	AlignStart Align = iota
	AlignCenter
	AlignEnd
)

// Signatures is a row of ruled boxes to sign and stamp by hand.
type Signatures struct{ Boxes []SignatureBox }

// SignatureBox has a label, what is already written in it, and a prompt such as "Signature and date".
type SignatureBox struct{ Label, Text, Prompt string }

// Closing ends a document with the letterhead's department, signer and seal, and a date.
type Closing struct{ Date string }

func (Cover) isBlock()      {}
func (Title) isBlock()      {}
func (Heading) isBlock()    {}
func (Paragraphs) isBlock() {}
func (Facts) isBlock()      {}
func (Table) isBlock()      {}
func (Signatures) isBlock() {}
func (Closing) isBlock()    {}
