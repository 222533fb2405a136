// Package printing is what the renderers have in common. It turns an Engine, which
// sets a run of pieces in one layout, into a ports.Renderer: it groups pieces
// into runs, finds the piece that spoils one, cuts and joins the PDFs, keeps a
// cache, and bounds how much work goes on at once.
package printing

import (
	"context"
	"errors"
	"io"
	"reflect"

	"laurel/adapters/internal/queue"
	"laurel/ports"
	"laurel/templates"
)

const (
	// A run's size bounds memory, and what one failure makes it necessary to set again.
	piecesPerRun = 300
	bytesPerRun  = 1 << 20
	// piecesPerCut is how many PDFs are cut from one, and so share its fonts' glyphs,
	// unless the Output has a method of this name.
	piecesPerCut = 20
	maxWaiting   = 64
)

// Engine sets pieces.
type Engine interface {
	// Capacity returns how many pieces like this one can be set in a run without
	// affecting each other, up to most.
	Capacity(ctx context.Context, piece ports.Piece, most int) (int, error)
	// Set sets pieces of one layout. If any is at fault, or the layout, it returns
	// a *ports.LayoutError or ports.ErrNeedsTeX.
	Set(ctx context.Context, pieces []ports.Piece) (Output, error)
}

// PictureError is how an Engine refuses a piece with a picture that it cannot read.
func PictureError(cause error) error {
	return &ports.LayoutError{Message: "a picture cannot be printed: " + cause.Error()}
}

// Output is a run of pieces that has been set.
type Output interface {
	Pages(piece int) int
	Missing(piece int) []rune
	// PDF returns the pieces from first up to, and without, end.
	PDF(ctx context.Context, first, end int) ([]byte, error)
	Close() error
}

// Press is a ports.Renderer, but for Ping. The renderers embed it, which makes
// its name one of their exported names.
type Press struct {
	engine Engine
	cache  *cache
	// Single pieces have a queue of their own, so they never wait for a batch.
	single, bulk *queue.Queue
}

// New returns a Press that keeps up to cacheBytes of single PDFs.
func New(engine Engine, cacheBytes int) *Press {
	return &Press{
		engine: engine, cache: newCache(cacheBytes),
		single: queue.New("letters", queue.HalfOfCores(), maxWaiting), bulk: queue.New("batches", queue.HalfOfCores(), maxWaiting),
	}
}

// Stock implements ports.Renderer.
func (p *Press) Stock() []ports.Layout { return templates.Stock() }

// Each implements ports.Renderer.
func (p *Press) Each(ctx context.Context, pieces []ports.Piece, yield func(int, ports.Outcome, []byte) error) error {
	if len(pieces) == 1 {
		return p.cache.through(pieces[0], yield, func(yield yielder) error { return p.each(ctx, pieces, yield) })
	}
	return p.each(ctx, pieces, yield)
}

func (p *Press) each(ctx context.Context, pieces []ports.Piece, yield yielder) error {
	return p.set(ctx, pieces, func(r run) error {
		if r.failure != nil {
			return yield(r.first, ports.Outcome{Err: r.failure}, nil)
		}
		step := piecesPerCut
		if own, ok := r.output.(interface{ PiecesPerCut() int }); ok {
			step = own.PiecesPerCut()
		}
		for first := 0; first < r.count; first += step {
			end := min(r.count, first+step)
			whole, err := r.output.PDF(ctx, first, end)
			if err != nil {
				return err
			}
			err = cut(ctx, whole, r.pages(first, end), func(i int, pdf []byte) error {
				return yield(r.first+first+i, ports.Outcome{Missing: r.output.Missing(first + i)}, pdf)
			})
			if err != nil {
				return err
			}
		}
		return nil
	})
}

// Merged implements ports.Renderer.
func (p *Press) Merged(ctx context.Context, pieces []ports.Piece, out io.Writer, report func(int, ports.Outcome)) error {
	var whole mergedPDF
	err := p.set(ctx, pieces, func(r run) error {
		if r.failure != nil {
			report(r.first, ports.Outcome{Err: r.failure})
			return nil //nolint:nilerr // the other pieces still print
		}
		part, err := r.output.PDF(ctx, 0, r.count)
		if err != nil {
			return err
		}
		for i, pages := range r.pages(0, r.count) {
			whole.mark(pieces[r.first+i], pages)
			report(r.first+i, ports.Outcome{Missing: r.output.Missing(i)})
		}
		return whole.append(ctx, part)
	})
	if err != nil {
		return err
	}
	return whole.write(ctx, out)
}

// run is consecutive pieces that were set together, or one that failed.
type run struct {
	first, count int
	output       Output
	failure      error
}

func (r run) pages(first, end int) []int {
	var counts []int
	for i := first; i < end; i++ {
		counts = append(counts, r.output.Pages(i))
	}
	return counts
}

func (p *Press) set(ctx context.Context, pieces []ports.Piece, use func(run) error) error {
	turns := p.bulk
	if len(pieces) == 1 {
		turns = p.single
	}
	for first := 0; first < len(pieces); {
		end := first + runLength(pieces[first:])
		// A turn for each run, so that batches take turns too.
		err := turns.Do(ctx, func() error {
			count, err := p.engine.Capacity(ctx, pieces[first], end-first)
			if end = first + count; err != nil {
				return err
			}
			return p.bisect(ctx, pieces, first, end, use)
		})
		if err != nil {
			return err
		}
		first = end
	}
	return nil
}

// runLength returns how many of the pieces, from the first on, may be set together.
func runLength(pieces []ports.Piece) int {
	size := 0
	for i, piece := range pieces {
		for _, answer := range piece.Answers {
			size += len(answer.Text)
		}
		if i > 0 && (i == piecesPerRun || size > bytesPerRun || piece.Layout != pieces[0].Layout || !reflect.DeepEqual(piece.Letterhead, pieces[0].Letterhead)) {
			return i
		}
	}
	return len(pieces)
}

// bisect halves a run that fails until it has the pieces that fail alone.
func (p *Press) bisect(ctx context.Context, pieces []ports.Piece, first, end int, use func(run) error) error {
	output, err := p.engine.Set(ctx, pieces[first:end])
	if err == nil {
		defer output.Close()
		return use(run{first: first, count: end - first, output: output})
	}
	if _, blamed := errors.AsType[*ports.LayoutError](err); !blamed && !errors.Is(err, ports.ErrNeedsTeX) {
		return err
	}
	if end-first == 1 {
		return use(run{first: first, count: 1, failure: err})
	}
	middle := (first + end) / 2
	if err := p.bisect(ctx, pieces, first, middle, use); err != nil {
		return err
	}
	return p.bisect(ctx, pieces, middle, end, use)
}
