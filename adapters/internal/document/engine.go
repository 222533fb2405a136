// Package document lays a printout.Document out on pages. Both renderers print
// documents through it, so that they look the same with and without TeX.
package document

import (
	"context"
	"slices"

	"laurel/adapters/internal/canvas"
	"laurel/adapters/internal/printing"
	"laurel/ports"
	"laurel/ports/printout"
	"laurel/templates"
)

// Around returns an engine that sets documents itself, and leaves all else to the given one.
func Around(other printing.Engine) printing.Engine { return engine{other} }

type engine struct{ printing.Engine }

func isDocument(piece ports.Piece) bool {
	return piece.Layout.Stock == printout.Layout || (piece.Layout.Stock == templates.Application && piece.Document != nil)
}

func (e engine) Set(ctx context.Context, pieces []ports.Piece) (printing.Output, error) {
	if !slices.ContainsFunc(pieces, isDocument) {
		return e.Engine.Set(ctx, pieces)
	}
	o := make(output, len(pieces))
	for i, piece := range pieces {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if piece.Document == nil {
			return nil, &ports.LayoutError{Message: "there is no document to print"}
		}
		var err error
		if o[i], err = compose(piece.Document, piece.Letterhead); err != nil {
			return nil, &ports.LayoutError{Message: "a picture cannot be printed: " + err.Error()}
		}
	}
	return o, nil
}

// output holds the pages of each piece.
type output [][]*canvas.Page

func (o output) Pages(piece int) int { return len(o[piece]) }
func (o output) Close() error        { return nil }

func (o output) Missing(piece int) []rune { return canvas.Missing(o[piece]...) }

func (o output) PDF(_ context.Context, first, end int) ([]byte, error) {
	return canvas.Write(slices.Concat(o[first:end]...))
}
