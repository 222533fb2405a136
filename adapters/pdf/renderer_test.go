package pdf_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"laurel/adapters/pdf"
	"laurel/internal/testkit"
	"laurel/ports"
	"laurel/ports/porttest"
)

func TestConformance(t *testing.T) { porttest.Renderer(t, pdf.New()) }

func TestEvenACopyOfAStockLayoutNeedsTeX(t *testing.T) {
	renderer := pdf.New()
	outcomes, _ := testkit.Print(t, renderer, testkit.Letter(&ports.Layout{Source: renderer.Stock()[0].Source}, 1, "x"))
	require.ErrorIs(t, outcomes[0].Err, ports.ErrNeedsTeX)
}
