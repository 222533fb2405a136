// Package pdf implements ports.Renderer in pure Go, for machines without TeX.
// It lays out the stock layouts itself and refuses any other.
package pdf

import (
	"context"
	"slices"

	"laurel/adapters/internal/printing"
	"laurel/ports"
)

// Renderer is a ports.Renderer.
type Renderer struct{ *printing.Press }

// New returns the renderer. It loads its fonts when it first prints.
func New() *Renderer { return &Renderer{printing.New(engine{}, printing.DefaultCacheBytes)} }

// Ping implements ports.Renderer.
func (*Renderer) Ping(context.Context) error { return nil }

type engine struct{}

func (engine) Capacity(_ context.Context, _ ports.Piece, most int) (int, error) { return most, nil }

func (engine) Set(ctx context.Context, pieces []ports.Piece) (printing.Output, error) {
	design, stock := designs[pieces[0].Layout.Stock]
	if !stock {
		return nil, ports.ErrNeedsTeX
	}
	faces, err := loadFaces()
	if err != nil {
		return nil, err
	}
	o := new(output)
	for _, piece := range pieces {
		s := &sheet{faces: faces, design: design}
		design.compose(s, piece)
		slices.Sort(s.missing)
		o.sheets = append(o.sheets, s)
	}
	return o, ctx.Err()
}

type output struct {
	sheets []*sheet
}

func (o *output) Pages(piece int) int      { return len(o.sheets[piece].pages) }
func (o *output) Missing(piece int) []rune { return slices.Compact(o.sheets[piece].missing) }
func (o *output) Close() error             { return nil }

func (o *output) PDF(_ context.Context, first, end int) ([]byte, error) {
	return draw(o.sheets[first:end])
}
