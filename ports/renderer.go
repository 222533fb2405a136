package ports

import (
	"context"
	"errors"
	"fmt"
	"io"

	"laurel/ports/printout"
)

// ErrNeedsTeX means that the renderer can print only its stock layouts.
var ErrNeedsTeX = errors.New("the layout needs TeX")

// Renderer prints pieces of text through layouts, as PDF.
//
// A piece looks the same alone and among others, and one that fails does not
// keep the rest from being printed. Its text is printed as it is, whatever it holds.
type Renderer interface {
	// Stock lists the layouts that every renderer can print.
	Stock() []Layout
	// Each prints a PDF for each piece and hands them to yield, in order.
	Each(ctx context.Context, pieces []Piece, yield func(i int, outcome Outcome, pdf []byte) error) error
	// Merged writes the pieces as one PDF, with a bookmark for each, and reports
	// on them in order as it goes. If none can be printed it writes nothing.
	Merged(ctx context.Context, pieces []Piece, out io.Writer, report func(i int, outcome Outcome)) error
	// Ping reports whether the renderer can take work.
	Ping(ctx context.Context) error
}

// FontChecker is a Renderer that can tell, without printing, what its fonts lack.
// With one, the pages warn of such characters.
type FontChecker interface {
	// Unprintable returns, in order, the characters of a text that the stock layouts print as boxes.
	Unprintable(text string) []rune
}

// Layout is a LaTeX document with places for text, between << and >>.
type Layout struct {
	Name   string
	Source string
	// Assets are the pictures that it includes, by file name.
	Assets map[string][]byte
	// Stock is the key of a stock layout, and empty for any other.
	Stock string
}

// Piece is one document to print.
type Piece struct {
	// Layout is the same pointer for pieces that share one, and is only read.
	Layout *Layout
	Title  string
	// Values are named by paths such as "Student.Name". A layout that uses any
	// other name fails.
	Values  map[string]string
	Answers []Answer
	// Letterhead is nil where there is none. Pieces that share one have the same pointer.
	Letterhead *printout.Letterhead
	// Document is what the stock layout printout.Layout prints. The stock application
	// prints it too, if there is one. Any other layout heeds only its NewSheet.
	Document *printout.Document
	// Certificate is what the stock layout printout.CertificateLayout prints.
	Certificate *printout.Certificate
}

// Answer is one of a piece's labelled texts.
type Answer struct {
	Key   string
	Label string
	// Heading is the label where one is worth printing, and otherwise empty.
	Heading string
	Text    string
	// Table is the answer to a table, with its headings, and otherwise nil.
	Table *printout.Table
}

// Outcome is how a piece came out.
type Outcome struct {
	// Err is a *LayoutError or ErrNeedsTeX if it was not printed.
	Err error
	// Missing lists, in order, the characters that no font has. They print as boxes.
	Missing []rune
}

// LayoutError is a mistake in a layout, or a limit that printing it ran into.
type LayoutError struct {
	Line    int // of the source; 0 if it is not known
	Message string
}

func (e *LayoutError) Error() string {
	if e.Line == 0 {
		return e.Message
	}
	return fmt.Sprintf("line %d: %s", e.Line, e.Message)
}
