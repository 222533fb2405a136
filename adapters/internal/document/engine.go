// Package document lays a printout.Document out on pages. Both renderers print
// documents through it, so that they look the same with and without TeX.
package document

import (
	"context"
	"slices"

	"laurel/adapters/internal/canvas"
	"laurel/adapters/internal/certificate"
	"laurel/adapters/internal/printing"
	"laurel/ports"
	"laurel/ports/printout"
	"laurel/templates"
)

// Around returns an engine that sets documents and the stock certificate itself, and leaves all else to the given one.
func Around(other printing.Engine) printing.Engine { return engine{other} }

type engine struct{ printing.Engine }

func isDrawn(piece ports.Piece) bool {
	stock := piece.Layout.Stock
	return stock == printout.Layout || stock == printout.CertificateLayout || (stock == templates.Application && piece.Document != nil)
}

func draw(piece ports.Piece) (pages []*canvas.Page, err error) {
	switch {
	case piece.Layout.Stock == printout.CertificateLayout && piece.Certificate != nil:
		pages = make([]*canvas.Page, 1)
		pages[0], err = certificate.Draw(piece.Certificate, piece.Letterhead)
	case piece.Document != nil:
		pages, err = compose(piece.Document, piece.Letterhead)
	default:
		return nil, &ports.LayoutError{Message: "there is no document to print"}
	}
	if err != nil {
		return nil, printing.PictureError(err)
	}
	return pages, nil
}

func (e engine) Set(ctx context.Context, pieces []ports.Piece) (printing.Output, error) {
	if !slices.ContainsFunc(pieces, isDrawn) {
		return e.Engine.Set(ctx, pieces)
	}
	o := make(canvas.Output, len(pieces))
	for i, piece := range pieces {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		var err error
		if o[i], err = draw(piece); err != nil {
			return nil, err
		}
	}
	return o, nil
}
