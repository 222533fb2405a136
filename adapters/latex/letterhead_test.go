package latex

import (
	"bytes"
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"laurel/adapters/pdf"
	"laurel/internal/testkit"
	"laurel/ports"
	"laurel/ports/printout"
	"laurel/templates"
)

func TestACertificateOfOnesOwn(t *testing.T) {
	t.Parallel()
	testkit.Need(t, "zbarimg")
	renderer := open(t, Options{})
	head := &printout.Letterhead{Department: "R&D 系", Crest: testkit.Noise(t, 30, 20), Seal: testkit.Noise(t, 20, 20), Background: testkit.Noise(t, 40, 28)}
	// The second layout reaches the same pictures by their names.
	named := layout(`\usepackage{graphicx,xcolor}\definecolor{own}{HTML}{<< .Department.Color >>}`,
		`\color{own}\includegraphics{<< .Department.Crest >>}<< .Department.Name >> << .Certificate.Number >>`)
	pieces := []ports.Piece{testkit.Certificate(&ports.Layout{Source: templates.Certificate()}, head, 1, "王芃"), testkit.Certificate(named, head, 2, "李明")}
	var merged bytes.Buffer
	require.NoError(t, renderer.Merged(t.Context(), pieces, &merged, func(_ int, outcome ports.Outcome) { assert.Zero(t, outcome) }))

	assert.Regexp(t, `Pages: +2\n(?s:.*)841\.\d+ x 595\.\d+`, testkit.Poppler(t, merged.Bytes(), "pdfinfo", "PDF"))
	assert.Regexp(t, `王芃.*2026-0001.*R&D系2026-0002`, testkit.TextOf(t, merged.Bytes()))
	assert.Equal(t, pieces[0].Certificate.Address, testkit.Scan(t, merged.Bytes()))
	assert.ElementsMatch(t, []string{"30", "20", "40"}, testkit.PicturesIn(t, merged.Bytes()))
}

func TestAColourThatIsNoneNeverReachesTeX(t *testing.T) {
	piece := testkit.Certificate(layout("", "[<< .Department.Color >>]"), &printout.Letterhead{Color: `\input x`}, 1, "王芃")
	s, err := sourceOf(piece)
	require.NoError(t, err)
	assert.Contains(t, s.body.text, "[000000]")
}

// BenchmarkCertificates compares 600 in one PDF with a cold xelatex for each, of which three are timed.
func BenchmarkCertificates(b *testing.B) {
	const count = 600
	renderer := open(b, Options{noCache: true})
	head := &printout.Letterhead{
		Department: "示例大学电子工程系", Signer: "系主任 李明",
		Crest: testkit.Noise(b, 860, 860), Seal: testkit.Noise(b, 200, 200), Background: testkit.Noise(b, 877, 620),
	}
	certificates := func(layout *ports.Layout) (pieces []ports.Piece) {
		for n := range count {
			pieces = append(pieces, testkit.Certificate(layout, head, n, string([]rune{'王', rune(0x5100 + n), rune(0x6700 + n)})))
		}
		return pieces
	}
	own := certificates(&ports.Layout{Source: templates.Certificate()})
	workspace, err := renderer.engine.workspace()
	require.NoError(b, err)
	each := slices.Sorted(slices.Values([]time.Duration{cold(b, workspace.fonts, own[0]), cold(b, workspace.fonts, own[1]), cold(b, workspace.fonts, own[2])}))[1]
	fmt.Printf("\ncold xelatex: %.2f s a certificate, with a crest of %.1f MB\n", each.Seconds(), float64(len(head.Crest))/1e6)

	stock := certificates(&ports.Layout{Stock: printout.CertificateLayout})
	measure := func(name string, renderer ports.Renderer, pieces []ports.Piece) {
		var merged bytes.Buffer
		began := time.Now()
		require.NoError(b, renderer.Merged(b.Context(), pieces, &merged, func(_ int, outcome ports.Outcome) { require.NoError(b, outcome.Err) }))
		took := time.Since(began)
		require.ElementsMatch(b, []string{"860", "200", "877"}, testkit.PicturesIn(b, merged.Bytes()))
		fmt.Printf("%d in %s: %.2f s, %.1f MB, %.0f times as fast as cold\n", count, name, took.Seconds(), float64(merged.Len())/1e6, count*float64(each)/float64(took))
	}
	measure("the stock design, builtin", pdf.New(), stock)
	measure("the stock design, latex", renderer, stock)
	measure("a LaTeX template", renderer, own)
}
