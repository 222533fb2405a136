package porttest

import (
	"bytes"
	"fmt"
	"image"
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

// stockLayout skips the test for a renderer that does not offer the layout.
func stockLayout(t *testing.T, renderer ports.Renderer, key string) *ports.Layout {
	stock := renderer.Stock()
	i := slices.IndexFunc(stock, func(layout ports.Layout) bool { return layout.Stock == key })
	if i < 0 {
		t.Skip("the renderer has no layout " + key)
	}
	return &stock[i]
}

// pagesOf returns the text of each page, without white space.
func pagesOf(t *testing.T, pdf []byte) []string {
	pages := strings.Split(testkit.Poppler(t, pdf, "pdftotext", "-raw", "PDF", "-"), "\f")
	for i, page := range pages {
		pages[i] = strings.Join(strings.Fields(page), "")
	}
	return pages[:len(pages)-1]
}

func longTable(t *testing.T, renderer ports.Renderer) {
	table := printout.Table{Columns: []printout.Column{{Heading: "姓名"}, {Heading: "Account"}, {Heading: "Note", Align: printout.AlignEnd}}, Total: []string{"合计"}}
	for n := range 100 {
		table.Rows = append(table.Rows, []string{"学生", fmt.Sprintf("6222020000000000%03d", n), "x"})
	}
	table.Rows[50][2] = strings.Repeat("长", 3000)
	document := &printout.Document{Footer: "Foot", Blocks: []printout.Block{printout.Title{Text: "名单"}, table}}
	outcomes, pdfs := testkit.Print(t, renderer, ports.Piece{Layout: stockLayout(t, renderer, printout.Layout), Document: document})
	require.Equal(t, ports.Outcome{}, outcomes[0])
	pages := pagesOf(t, pdfs[0])
	require.Greater(t, len(pages), 5)
	for i, page := range pages {
		require.Regexp(t, fmt.Sprintf(`^(名单)?姓名AccountNote.+Foot%d/%d$`, i+1, len(pages)), page)
	}
	require.Equal(t, 3000, strings.Count(strings.Join(pages, ""), "长"), "a cell that is taller than a page goes on")
	require.Contains(t, pages[len(pages)-1], "099x合计", "the total does not stand alone")
	require.Len(t, regexp.MustCompile(`\d{19}`).FindAllString(testkit.Poppler(t, pdfs[0], "pdftotext", "PDF", "-"), -1), 100, "no number is broken")
}

func signedTable(t *testing.T, renderer ports.Renderer) {
	layout := stockLayout(t, renderer, printout.Layout)
	var pieces []ports.Piece
	for rows := 22; rows < 38; rows += 2 {
		table := printout.Table{Columns: []printout.Column{{Heading: "Name"}}, Rows: slices.Repeat([][]string{{"Ann"}}, rows)}
		boxes := printout.Signatures{Boxes: []printout.SignatureBox{{Label: "Signed"}}}
		pieces = append(pieces, ports.Piece{Layout: layout, Document: &printout.Document{Blocks: []printout.Block{table, boxes}}})
	}
	_, pdfs := testkit.Print(t, renderer, pieces...)
	for _, pdf := range pdfs {
		pages := pagesOf(t, pdf)
		require.Contains(t, pages[len(pages)-1], "AnnSigned")
	}
}

func crowdedDocument(t *testing.T, renderer ports.Renderer) {
	many := func(character string) string { return strings.Repeat(character, 200) }
	wide := printout.Table{Rows: [][]string{slices.Repeat([]string{"ZZZZZZZZZZ"}, 20)}, Columns: make([]printout.Column, 20)}
	picture := testkit.OrientedJPEG(t, image.NewGray(image.Rect(0, 0, 30, 40)), 1)
	head := &printout.Letterhead{Department: "电子工程系", Signer: "李明", Color: "8C1D2C", Crest: picture, Seal: picture}
	blocks := []printout.Block{
		printout.Cover{Title: "封面", Lines: []string{many("甲")}}, printout.Title{Text: many("乙"), Subtitle: many("丙")},
		printout.Facts{Photo: picture, Items: []printout.Fact{{Label: many("丁"), Value: many("Q")}, {Label: "\U0010FFFD"}}},
		printout.Heading{Text: many("戊"), NewPage: true}, printout.Paragraphs{Text: many("己")}, wide,
		printout.Signatures{Boxes: []printout.SignatureBox{{Label: many("庚"), Text: many("辛"), Prompt: many("壬")}, {}, {}, {}, {}}},
		printout.Closing{Date: "2026年10月9日"},
	}
	for landscape, pageWidth := range map[bool]float64{false: 595.3, true: 841.9} {
		outcomes, pdfs := testkit.Print(t, renderer, ports.Piece{
			Layout: stockLayout(t, renderer, printout.Layout), Letterhead: head, Document: &printout.Document{Landscape: landscape, Blocks: blocks},
		})
		require.Equal(t, ports.Outcome{Missing: []rune{0x10FFFD}}, outcomes[0])
		text := strings.Join(pagesOf(t, pdfs[0]), "")
		for _, character := range "甲乙丙丁Q戊己Z庚辛壬" {
			assert.Equal(t, 200, strings.Count(text, string(character)), string(character))
		}
		require.Regexp(t, "^电子工程系封面.*电子工程系李明2026年10月9日", text)
		require.Len(t, regexp.MustCompile(`image\s+30\s+40`).FindAllString(testkit.Poppler(t, pdfs[0], "pdfimages", "-list", "PDF"), -1), 3)
		for _, edge := range regexp.MustCompile(`xMax="([\d.]+)"`).FindAllStringSubmatch(testkit.Poppler(t, pdfs[0], "pdftotext", "-bbox", "PDF", "-"), -1) {
			x, err := strconv.ParseFloat(edge[1], 64)
			require.NoError(t, err)
			require.Less(t, x, pageWidth-40)
		}
	}
}

func newSheets(t *testing.T, renderer ports.Renderer) {
	layout := stockLayout(t, renderer, printout.Layout)
	piece := func(headings ...string) ports.Piece {
		document := &printout.Document{NewSheet: true}
		for _, heading := range headings {
			document.Blocks = append(document.Blocks, printout.Heading{Text: heading, NewPage: len(document.Blocks) > 0})
		}
		return ports.Piece{Layout: layout, Title: headings[0], Document: document}
	}
	letter := testkit.Letter(&renderer.Stock()[1], 1, "Short.")
	letter.Document = &printout.Document{NewSheet: true}
	pieces := []ports.Piece{piece("A"), piece("B", "C"), letter, piece("D")}
	var merged bytes.Buffer
	require.NoError(t, renderer.Merged(t.Context(), pieces, &merged, func(_ int, outcome ports.Outcome) { assert.NoError(t, outcome.Err) }))
	require.Regexp(t, `^A\|\|B1/2\|C2/2\|[^|]*Short[^|]*\|\|D\|$`, strings.Join(pagesOf(t, merged.Bytes()), "|"))
	require.Regexp(t, `(?s)"1">A<.*"3">B<.*"5">学生1<.*"7">D<`, testkit.Poppler(t, merged.Bytes(), "pdftohtml", "-xml", "-i", "-stdout", "PDF"))
	_, pdfs := testkit.Print(t, renderer, pieces[0], pieces[3])
	require.Equal(t, []string{"A"}, pagesOf(t, pdfs[0]), "a file of its own needs no blank page")
}
