package pdf_test

import (
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"laurel/adapters/pdf"
	"laurel/ports"
	"laurel/ports/printout"
)

// BenchmarkDocuments holds for the LaTeX renderer too, which lays documents out with the same code.
func BenchmarkDocuments(b *testing.B) {
	renderer, layout := pdf.New(), &ports.Layout{Stock: printout.Layout}
	table := func(rows int) printout.Table {
		made := printout.Table{Columns: make([]printout.Column, 6)}
		for n := range rows {
			made.Rows = append(made.Rows, []string{"欧阳修文", fmt.Sprint(2024000000 + n), "中国工商银行海淀支行", "6222020000000000123", "月桂励志奖学金", "8,000.00"})
		}
		return made
	}
	sheets := make([]ports.Piece, 600)
	for n := range sheets {
		sheets[n] = ports.Piece{Layout: layout, Title: fmt.Sprint(n), Document: &printout.Document{NewSheet: true, Blocks: []printout.Block{
			printout.Title{Text: "申请审批表"}, printout.Facts{Items: []printout.Fact{{Label: "学号", Value: fmt.Sprint(n)}}},
			printout.Paragraphs{Text: strings.Repeat("这是虚构的申请理由。", 40+n%80)}, table(5), printout.Signatures{Boxes: make([]printout.SignatureBox, 2)},
		}}}
	}
	long := []ports.Piece{{Layout: layout, Title: "名单", Document: &printout.Document{Blocks: []printout.Block{table(600)}}}}
	for name, pieces := range map[string][]ports.Piece{"a table of 600 rows": long, "600 sheets": sheets} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				require.NoError(b, renderer.Merged(b.Context(), pieces, io.Discard, func(_ int, outcome ports.Outcome) { require.NoError(b, outcome.Err) }))
			}
		})
	}
}
