package pdf_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"laurel/adapters/pdf"
	"laurel/internal/testkit"
	"laurel/ports"
	"laurel/ports/porttest"
	"laurel/ports/printout"
)

func TestConformance(t *testing.T) { porttest.Renderer(t, pdf.New()) }

func TestEvenACopyOfAStockLayoutNeedsTeX(t *testing.T) {
	renderer := pdf.New()
	outcomes, _ := testkit.Print(t, renderer, testkit.Letter(&ports.Layout{Source: renderer.Stock()[0].Source}, 1, "x"))
	require.ErrorIs(t, outcomes[0].Err, ports.ErrNeedsTeX)
}

func TestADocumentThatBarelyRunsOverIsPrintedOnOnePage(t *testing.T) {
	testkit.Need(t, "pdfinfo", "pdftotext")
	for rows, pages := range map[int]string{10: "1", 26: "1", 40: "2"} {
		document := &printout.Document{Blocks: []printout.Block{
			printout.Table{Columns: []printout.Column{{Heading: "Name"}}, Rows: slices.Repeat([][]string{{"Ann"}}, rows)},
			printout.Signatures{Boxes: []printout.SignatureBox{{Label: "Signed"}}},
		}}
		_, pdfs := testkit.Print(t, pdf.New(), ports.Piece{Layout: &ports.Layout{Stock: printout.Layout}, Document: document})
		require.Regexp(t, `Pages: +`+pages+`\n(?s:.*)595\.28 x 841\.89`, testkit.Poppler(t, pdfs[0], "pdfinfo", "PDF"), "%d rows", rows)
		require.Equal(t, rows, strings.Count(testkit.TextOf(t, pdfs[0]), "Ann"))
	}
}
