package latex

import (
	"context"
	"errors"
	"regexp"
	"slices"
	"strings"
	"sync"
	"time"

	"laurel/adapters/internal/printing"
	"laurel/ports"
)

// engine is the printing.Engine.
type engine struct {
	workspace func() (*workspace, error)
	timeLimit time.Duration
	spares    spares
	// stateless remembers, by digest, which layouts were found to carry no state.
	stateless sync.Map
}

// globalCommand matches the commands whose effect outlives a group.
var globalCommand = regexp.MustCompile(`\\(?:global|gdef|xdef|g@|\w+_g[a-z]+[_:]|csname|write|label|pagecolor|newgeometry|AtEndDocument|AddToHook|` +
	`AddToShipout|newcounter|newlength|newsavebox|maketitle|mark(?:both|right)|include\b)|\^\^`)

// Capacity lets pieces share a run only if the layout keeps values out of its
// preamble, has no command that is known to last, and sets the same piece twice
// in a row the same way.
func (e *engine) Capacity(ctx context.Context, piece ports.Piece, most int) (int, error) {
	layout := piece.Layout
	if most == 1 || layout.Stock != "" {
		return most, nil
	}
	if preamble, _, _ := cutUncommented(layout.Source, beginDocument); strings.Contains(sharedValue.ReplaceAllString(preamble, ""), "<<") || globalCommand.MatchString(layout.Source) {
		return 1, nil
	}
	key := printing.DigestOf(layout.Source, layout.Assets)
	stateless, known := e.stateless.Load(key)
	if !known {
		twice, err := e.set(ctx, []ports.Piece{piece, piece})
		if _, blamed := errors.AsType[*ports.LayoutError](err); blamed {
			return 1, nil
		}
		if err != nil {
			return 0, err
		}
		defer twice.Close()
		stateless = slices.Equal(twice.pageDigests[:twice.ends[0]], twice.pageDigests[twice.ends[0]:])
		e.stateless.Store(key, stateless)
	}
	if stateless == false {
		return 1, nil
	}
	return most, nil
}

func (e *engine) Set(ctx context.Context, pieces []ports.Piece) (printing.Output, error) {
	return e.set(ctx, pieces)
}

func (e *engine) set(ctx context.Context, pieces []ports.Piece) (*output, error) {
	workspace, err := e.workspace()
	if err != nil {
		return nil, err
	}
	var main texFile
	bodies := make([]texFile, len(pieces))
	for i, piece := range pieces {
		s, err := sourceOf(piece)
		if err != nil {
			return nil, err
		}
		main, bodies[i] = s.main, s.body
	}

	assets, err := assetsOf(pieces[0])
	if err != nil {
		return nil, err
	}
	key, fresh := printing.DigestOf(main.text, assets), func() (*job, error) { return workspace.startJob(main, assets) }
	j := e.spares.take(key)
	// The next of several long runs would otherwise wait for its preamble.
	replaced := j != nil && len(pieces) > 1
	if replaced {
		e.spares.add(key, fresh)
	}
	if j == nil {
		if j, err = fresh(); err != nil {
			return nil, err
		}
	}
	o, err := j.run(ctx, bodies, e.timeLimit+time.Duration(len(pieces)-1)*e.timeLimit/100)
	if err != nil {
		j.close()
		return nil, err
	}
	// Only a preamble that has proved sound, and is not one piece's own, gets a spare.
	if !replaced && !strings.Contains(strings.TrimPrefix(main.text, prelude), `\LaurelValue`) {
		e.spares.add(key, fresh)
	}
	return o, nil
}
