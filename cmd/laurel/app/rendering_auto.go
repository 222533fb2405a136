package app

import (
	"context"
	"io"
	"log/slog"
	"slices"
	"sync"
	"time"

	"laurel/ports"
)

// retryTeXAfter is how long stock templates do without TeX once it has failed.
const retryTeXAfter = time.Minute

// texRenderer is what autoRenderer needs of a *latex.Renderer.
type texRenderer interface {
	ports.Renderer
	io.Closer
	Try(ctx context.Context) error
}

// autoRenderer tries TeX when it is first needed, which keeps start-up quick, and
// prints with the built-in renderer for as long as TeX fails.
type autoRenderer struct {
	texRenderer
	builtin ports.Renderer
	log     *slog.Logger

	mu       sync.Mutex
	works    bool
	failedAt time.Time
}

// choose returns the renderer for some pieces. One that only TeX can print is
// always worth another try.
func (a *autoRenderer) choose(ctx context.Context, pieces []ports.Piece) ports.Renderer {
	asked, needsTeX := time.Now(), slices.ContainsFunc(pieces, func(piece ports.Piece) bool { return piece.Layout.Stock == "" })
	a.mu.Lock()
	defer a.mu.Unlock()
	// Those who waited for a try share its outcome.
	if since := asked.Sub(a.failedAt); !a.works && (since >= retryTeXAfter || (needsTeX && since >= 0)) {
		err := a.Try(context.WithoutCancel(ctx))
		if a.works = err == nil; !a.works {
			a.failedAt = time.Now()
			a.log.Warn("XeLaTeX is installed but does not work, so only the stock templates print until it does", "error", err)
		}
	}
	if a.works {
		return a.texRenderer
	}
	return a.builtin
}

func (a *autoRenderer) Each(ctx context.Context, pieces []ports.Piece, yield func(int, ports.Outcome, []byte) error) error {
	return a.choose(ctx, pieces).Each(ctx, pieces, yield)
}

func (a *autoRenderer) Merged(ctx context.Context, pieces []ports.Piece, out io.Writer, report func(int, ports.Outcome)) error {
	return a.choose(ctx, pieces).Merged(ctx, pieces, out, report)
}

// Unprintable implements ports.FontChecker. Both renderers have the same fonts, so it need not try TeX.
func (a *autoRenderer) Unprintable(text string) []rune {
	if checker, ok := a.builtin.(ports.FontChecker); ok {
		return checker.Unprintable(text)
	}
	return nil
}
