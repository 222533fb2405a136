package canvas

import (
	"context"
	"slices"
)

// Output is a printing.Output that holds the pages of each piece.
type Output [][]*Page

// Pages implements printing.Output.
func (o Output) Pages(piece int) int { return len(o[piece]) }

// Missing implements printing.Output.
func (o Output) Missing(piece int) []rune {
	var missing []rune
	for _, p := range o[piece] {
		missing = append(missing, p.missing...)
	}
	slices.Sort(missing)
	return slices.Compact(missing)
}

// PDF implements printing.Output.
func (o Output) PDF(_ context.Context, first, end int) ([]byte, error) {
	return Write(slices.Concat(o[first:end]...))
}

// PiecesPerCut is one, since writing a piece is quicker than cutting it out, and leaves out the glyphs of the others.
func (Output) PiecesPerCut() int { return 1 }

// Close implements printing.Output.
func (Output) Close() error { return nil }
