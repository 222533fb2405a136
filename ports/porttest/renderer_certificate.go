package porttest

import (
	"bytes"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"laurel/internal/testkit"
	"laurel/ports"
	"laurel/ports/printout"
)

var wordBox = regexp.MustCompile(`<word xMin="([\d.-]+)" yMin="([\d.-]+)" xMax="([\d.-]+)" yMax="([\d.-]+)"`)

// inkOf returns the rectangle around the words of a PDF, in points.
func inkOf(t *testing.T, pdf []byte) (left, top, right, bottom float64) {
	var edges [4][]float64
	for _, word := range wordBox.FindAllStringSubmatch(testkit.Poppler(t, pdf, "pdftotext", "-bbox", "PDF", "-"), -1) {
		for i := range edges {
			edge, err := strconv.ParseFloat(word[i+1], 64)
			require.NoError(t, err)
			edges[i] = append(edges[i], edge)
		}
	}
	return slices.Min(edges[0]), slices.Min(edges[1]), slices.Max(edges[2]), slices.Max(edges[3])
}

func fittedCertificates(t *testing.T, renderer ports.Renderer) {
	layout := stockLayout(t, renderer, printout.CertificateLayout)
	head := &printout.Letterhead{Department: strings.Repeat("很长的院系", 20), Signer: strings.Repeat("Dean ", 20)}
	var pieces []ports.Piece
	for n, name := range []string{"王芃", "阿卜杜热合曼·买买提艾力·托合提尼亚孜江", strings.Repeat("W", 200), `\input{x} 50% <b>`} {
		pieces = append(pieces, testkit.Certificate(layout, head, n, name))
		pieces[n].Certificate.Award, pieces[n].Certificate.Wording = strings.Repeat("奖", 1+60*n), strings.Repeat("文字。", 1+30*n)
	}
	outcomes, pdfs := testkit.Print(t, renderer, pieces...)
	for i, piece := range pieces {
		require.Zero(t, outcomes[i])
		text := testkit.TextOf(t, pdfs[i])
		for _, printed := range []string{piece.Certificate.Name, piece.Certificate.Award, piece.Certificate.Wording, piece.Certificate.Address, head.Department} {
			assert.Contains(t, text, strings.ReplaceAll(printed, " ", ""))
		}
		left, top, right, bottom := inkOf(t, pdfs[i])
		assert.True(t, left > 50 && top > 50 && right < 792 && bottom < 545, "certificate %d leaves its frame: %v", i, []float64{left, top, right, bottom})
	}
	assert.Regexp(t, `Pages: +1\n(?s:.*)841\.\d+ x 595\.\d+`, testkit.Poppler(t, pdfs[2], "pdfinfo", "PDF"))
}

func textOnlyCertificates(t *testing.T, renderer ports.Renderer) {
	picture := testkit.Noise(t, 8, 8)
	layout, head := stockLayout(t, renderer, printout.CertificateLayout), &printout.Letterhead{Crest: picture, Seal: picture, Background: picture}
	still, moved := testkit.Certificate(layout, head, 1, "王芃"), testkit.Certificate(layout, head, 1, "王芃")
	still.Certificate.TextOnly, moved.Certificate.TextOnly = true, true
	moved.Certificate.OffsetX, moved.Certificate.OffsetY = -12.7, 6.35
	_, pdfs := testkit.Print(t, renderer, still, moved)
	assert.Empty(t, testkit.PicturesIn(t, pdfs[0]))
	assert.NotContains(t, testkit.TextOf(t, pdfs[0]), still.Certificate.Title)
	left, top, right, bottom := inkOf(t, pdfs[0])
	movedLeft, movedTop, movedRight, movedBottom := inkOf(t, pdfs[1])
	assert.InDeltaSlice(t, []float64{left - 36, top + 18, right - 36, bottom + 18}, []float64{movedLeft, movedTop, movedRight, movedBottom}, 0.1)
}

func picturesOnce(t *testing.T, renderer ports.Renderer) {
	head := &printout.Letterhead{Crest: testkit.Noise(t, 300, 200), Seal: testkit.Noise(t, 20, 20), Background: testkit.Noise(t, 30, 20)}
	var pieces []ports.Piece
	for run := range 3 { // each new pointer starts a run, as hundreds of pieces would
		layout := stockLayout(t, renderer, printout.CertificateLayout)
		pieces = append(pieces, testkit.Certificate(layout, head, run, "王芃"), testkit.Certificate(layout, head, run, "李明"))
	}
	var merged bytes.Buffer
	require.NoError(t, renderer.Merged(t.Context(), pieces, &merged, func(_ int, outcome ports.Outcome) { assert.Zero(t, outcome) }))
	assert.ElementsMatch(t, []string{"300", "20", "30"}, testkit.PicturesIn(t, merged.Bytes()))
	assert.Less(t, merged.Len(), 2*len(head.Crest))
	assert.Equal(t, 6*3, strings.Count(testkit.Poppler(t, merged.Bytes(), "pdfimages", "-list", "PDF"), " smask "), "every page has them all")
}

func dressedLetters(t *testing.T, renderer ports.Renderer) {
	stockLayout(t, renderer, printout.CertificateLayout) // a renderer older than certificates knows no letterhead
	head := &printout.Letterhead{Department: `R&D 系 \par`, Color: "FF0000", Crest: testkit.Noise(t, 30, 20), Seal: testkit.Noise(t, 20, 20)}
	for _, layout := range renderer.Stock()[:2] {
		letter := testkit.Letter(&layout, 1, "Thank you.")
		letter.Letterhead = head
		_, pdfs := testkit.Print(t, renderer, letter)
		assert.Contains(t, testkit.Poppler(t, pdfs[0], "pdftohtml", "-xml", "-i", "-stdout", "PDF"), "#ff0000")
		assert.Contains(t, testkit.TextOf(t, pdfs[0]), `R&D系\par`)
		assert.Equal(t, []string{"30"}, testkit.PicturesIn(t, pdfs[0]), "the crest, and never the seal")
	}
}
