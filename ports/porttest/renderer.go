package porttest

import (
	"bytes"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"unicode"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/unicode/norm"

	"laurel/internal/testkit"
	"laurel/ports"
)

// Renderer tests an implementation of ports.Renderer with its stock layouts.
func Renderer(t *testing.T, renderer ports.Renderer) {
	testkit.Need(t, "pdftotext", "pdftoppm", "pdftohtml")
	run(t, func(*testing.T) ports.Renderer { return renderer }, map[string]func(*testing.T, ports.Renderer){
		"any printable text comes back or is named":  anyText,
		"alone and in a batch look the same":         aloneAndTogether,
		"lines break well and stay in the margins":   lineBreaks,
		"a document's table runs over pages":         longTable,
		"a document loses no text and keeps margins": crowdedDocument,
		"documents start on new sheets":              newSheets,
		"no page has only signatures":                signedTable,
		"a certificate fits any name":                fittedCertificates,
		"a text-only certificate can be moved":       textOnlyCertificates,
		"a joined PDF holds each picture once":       picturesOnce,
		"a letterhead dresses the letters":           dressedLetters,
	})
}

func anyText(t *testing.T, renderer ports.Renderer) {
	random := rand.New(rand.NewPCG(5, 5))
	blocks := [][2]rune{{0x20, 0x7e}, {0x20, 0x7e}, {0xa0, 0x52f}, {0x2000, 0x33ff}, {0x4e00, 0x9fff}, {0x80, 0xffff}, {0x10000, 0x2ffff}}
	for _, layout := range renderer.Stock()[:2] {
		var pieces []ports.Piece
		for n := range 15 {
			var body []rune
			for len(body) < 120 {
				block := blocks[random.IntN(len(blocks))]
				if r := block[0] + random.Int32N(block[1]-block[0]+1); unicode.IsPrint(r) && !unicode.In(r, unicode.Variation_Selector, unicode.Other_Default_Ignorable_Code_Point) {
					body = append(body, r)
				}
			}
			pieces = append(pieces, testkit.Letter(&layout, n, string(body)))
		}
		outcomes, pdfs := testkit.Print(t, renderer, pieces...)
		named := 0
		for i, piece := range pieces {
			require.NoError(t, outcomes[i].Err)
			// Shaping may join or split characters, and a font gives look-alikes one glyph.
			found := norm.NFKD.String(testkit.TextOf(t, pdfs[i]))
			for _, r := range norm.NFC.String(piece.Answers[0].Text) {
				if slices.Contains(outcomes[i].Missing, r) {
					named++
					continue
				}
				for _, part := range strings.TrimSpace(norm.NFKD.String(string(r))) {
					assert.True(t, part == ' ' || strings.ContainsRune(found, part), "%s: %U %c is lost", layout.Stock, r, r)
				}
			}
		}
		require.InDelta(t, 450, named, 400, "some characters have no font, and most have")
	}
}

func aloneAndTogether(t *testing.T, renderer ports.Renderer) {
	stock := renderer.Stock()
	long := strings.Repeat("这封信很长，所以会写到第二页。\n", 30)
	pieces := []ports.Piece{testkit.Letter(&stock[0], 1, long+"\ue000"), testkit.Letter(&stock[0], 2, long), testkit.Letter(&stock[1], 3, "Short."), testkit.Letter(&stock[2], 4, "申请")}
	pictures := func(pdf []byte) string { return testkit.Poppler(t, pdf, "pdftoppm", "-r", "40", "-gray", "PDF") }

	outcomes, pdfs := testkit.Print(t, renderer, pieces...)
	var all string
	for i, piece := range pieces {
		outcome, alone := testkit.Print(t, renderer, piece)
		require.Equal(t, outcome[0], outcomes[i])
		picture := pictures(alone[0])
		require.True(t, picture == pictures(pdfs[i]), "piece %d looks different when it is cut from a run", i) //nolint:testifylint // a diff of pictures helps nobody
		all += picture
	}
	require.Equal(t, [][]rune{{'\ue000'}, nil}, [][]rune{outcomes[0].Missing, outcomes[1].Missing})

	var merged bytes.Buffer
	require.NoError(t, renderer.Merged(t.Context(), pieces, &merged, func(i int, outcome ports.Outcome) { assert.Equal(t, outcomes[i], outcome) }))
	require.True(t, all == pictures(merged.Bytes()), "the merged file looks different") //nolint:testifylint // likewise
	outline := regexp.MustCompile(`<item page="(\d+)">(.*)</item>`).FindAllString(testkit.Poppler(t, merged.Bytes(), "pdftohtml", "-xml", "-i", "-stdout", "PDF"), -1)
	require.Equal(t, []string{`<item page="1">学生1</item>`, `<item page="3">学生2</item>`, `<item page="5">学生3</item>`, `<item page="6">学生4</item>`}, outline)
}

func lineBreaks(t *testing.T, renderer ports.Renderer) {
	const rightMargin = 595.3 - 85
	body := "https://example.edu/" + strings.Repeat("W", 150) + " " + strings.Repeat("9", 90) + " " + strings.Repeat("M", 23) + " " + strings.Repeat("M", 23)
	for n := 30; n < 38; n++ {
		body += "\n" + strings.Repeat("字", n) + "，（括号）。" + strings.Repeat("字", 9)
	}
	for _, layout := range renderer.Stock()[:2] {
		_, pdfs := testkit.Print(t, renderer, testkit.Letter(&layout, 1, body))
		edges := regexp.MustCompile(`xMax="([\d.]+)"`).FindAllStringSubmatch(testkit.Poppler(t, pdfs[0], "pdftotext", "-bbox", "PDF", "-"), -1)
		require.NotEmpty(t, edges)
		for _, edge := range edges {
			x, err := strconv.ParseFloat(edge[1], 64)
			require.NoError(t, err)
			require.Less(t, x, rightMargin+1, layout.Stock)
		}
		require.NotRegexp(t, `(?m)^\s*[，。）]|（\s*$`, testkit.Poppler(t, pdfs[0], "pdftotext", "-layout", "PDF", "-"))
		require.Contains(t, testkit.TextOf(t, pdfs[0]), strings.Repeat("W", 150))
	}
}
