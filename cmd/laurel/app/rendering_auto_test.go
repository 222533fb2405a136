package app

import (
	"context"
	"errors"
	"log/slog"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/require"

	"laurel/adapters/pdf"
	"laurel/ports"
)

type brokenTeX struct {
	texRenderer
	failure error
	tries   int
}

func (b *brokenTeX) Try(context.Context) error {
	b.tries++
	return b.failure
}

func TestTeXIsTriedAgainAfterAFailure(t *testing.T) {
	stock, custom := []ports.Piece{{Layout: &ports.Layout{Stock: "letter-zh"}}}, []ports.Piece{{Layout: &ports.Layout{}}}
	for name, again := range map[string]func() []ports.Piece{
		"at once for a template that needs it": func() []ports.Piece { return custom },
		"in a while for a stock template":      func() []ports.Piece { time.Sleep(retryTeXAfter); return stock },
	} {
		synctest.Test(t, func(t *testing.T) {
			tex := &brokenTeX{failure: errors.New("the disk is full")}
			auto := &autoRenderer{texRenderer: tex, builtin: pdf.New(), log: slog.New(slog.DiscardHandler)}
			require.Same(t, auto.builtin, auto.choose(t.Context(), stock), name)
			tex.failure = nil
			require.Same(t, auto.builtin, auto.choose(t.Context(), stock), name)
			require.Same(t, tex, auto.choose(t.Context(), again()), name)
			require.Same(t, tex, auto.choose(t.Context(), custom), name)
			require.Equal(t, 2, tex.tries, name)
		})
	}
}
