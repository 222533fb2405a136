// Package latex implements ports.Renderer with XeLaTeX.
//
// A layout is untrusted. TeX runs with a clean environment, no shell escape and
// limits on time, memory and output, inside bubblewrap where that works. What it
// read and what it wrote are checked before anything reaches the PDF driver or
// the user. Values are never pasted into the source: each is a macro that spells
// its text out character by character.
//
// Loading a preamble is most of a run, so a spare process waits with each recent
// one loaded. A process is used once.
package latex

import (
	"context"
	"errors"
	"fmt"
	"os/exec"
	"path/filepath"
	"time"

	"laurel/adapters/internal/document"
	"laurel/adapters/internal/printing"
	"laurel/ports"
)

// Options are the renderer's settings.
type Options struct {
	// Dir is where it keeps fonts and work folders.
	Dir string
	// TimeLimit is for one piece; a run gets a hundredth more for each further one.
	// It is 30 seconds if 0.
	TimeLimit time.Duration
	// noCache and noBubblewrap are for measuring and testing without them.
	noCache, noBubblewrap bool
}

// Renderer is a ports.Renderer.
type Renderer struct {
	*printing.Press
	engine *engine
}

// Installed reports whether XeLaTeX is on PATH. Whether it works shows in use.
func Installed() error {
	for _, program := range []string{"xelatex", "xdvipdfmx", "kpsewhich", "sh"} {
		if _, err := exec.LookPath(program); err != nil {
			return fmt.Errorf("%s is not installed; on Debian or Ubuntu, install texlive-xetex", program)
		}
	}
	return nil
}

// New returns the renderer. It starts nothing until it first prints.
func New(options Options) (*Renderer, error) {
	dir, err := filepath.Abs(options.Dir)
	if err = errors.Join(err, Installed()); err != nil {
		return nil, err
	}
	options.Dir = dir
	if options.TimeLimit == 0 {
		options.TimeLimit = 30 * time.Second
	}
	e := &engine{timeLimit: options.TimeLimit, workspace: lazyWorkspace(options)}
	cacheBytes := printing.DefaultCacheBytes
	if options.noCache {
		cacheBytes = 0
	}
	return &Renderer{Press: printing.New(document.Around(e), cacheBytes), engine: e}, nil
}

// Ping implements ports.Renderer.
func (r *Renderer) Ping(context.Context) error {
	if err := Installed(); err != nil {
		return fmt.Errorf("%w: %w", ports.ErrUnavailable, err)
	}
	return nil
}

// Try prints an empty page with the packages that the stock layouts use.
func (r *Renderer) Try(ctx context.Context) error {
	stock := r.Stock()[0]
	preamble, _, _ := cutUncommented(stock.Source, beginDocument)
	stock.Source = preamble + beginDocument + "~" + endDocument
	return r.Each(ctx, []ports.Piece{{Layout: &stock}}, func(_ int, outcome ports.Outcome, _ []byte) error { return outcome.Err })
}

// Protections says, a line each, what keeps a layout from doing harm.
func (r *Renderer) Protections() []string {
	sandbox := "bubblewrap is off (not installed, or namespaces are not allowed here): give the form permission only to people you trust"
	if workspace, err := r.engine.workspace(); err == nil && workspace.sandbox != nil {
		sandbox = "bubblewrap is on: TeX sees only the system's programs and fonts, and has no network"
	}
	return []string{
		sandbox,
		"no shell escape, a clean environment, and every file read or included is checked",
		fmt.Sprintf("limits: %v, %d MiB of memory, %d MiB of output", r.engine.timeLimit, maxMemoryMiB, maxOutputMiB),
	}
}

// Close ends the processes that wait.
func (r *Renderer) Close() error {
	r.engine.spares.close()
	return nil
}
