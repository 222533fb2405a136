// Package pdf implements ports.Renderer in pure Go, for machines without TeX.
// It lays out the stock layouts itself and refuses any other.
package pdf

import (
	"context"

	"laurel/adapters/internal/canvas"
	"laurel/adapters/internal/document"
	"laurel/adapters/internal/printing"
	"laurel/ports"
)

// Renderer is a ports.Renderer.
type Renderer struct{ *printing.Press }

// New returns the renderer. It loads its fonts when it first prints.
func New() *Renderer {
	return &Renderer{printing.New(document.Around(engine{}), printing.DefaultCacheBytes)}
}

// Ping implements ports.Renderer.
func (*Renderer) Ping(context.Context) error { return nil }

type engine struct{}

func (engine) Capacity(_ context.Context, _ ports.Piece, most int) (int, error) { return most, nil }

func (engine) Set(ctx context.Context, pieces []ports.Piece) (printing.Output, error) {
	o := make(canvas.Output, len(pieces))
	for i, piece := range pieces {
		var err error
		if o[i], err = compose(piece); err != nil {
			return nil, err
		}
	}
	return o, ctx.Err()
}

func compose(piece ports.Piece) ([]*canvas.Page, error) {
	design, stock := designs[piece.Layout.Stock]
	if !stock {
		return nil, ports.ErrNeedsTeX
	}
	s := &sheet{design: design}
	if err := s.letterhead(piece.Letterhead); err != nil {
		return nil, err
	}
	design.compose(s, piece)
	s.numberPages()
	return s.pages, nil
}
