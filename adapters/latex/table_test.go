package latex

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"laurel/internal/testkit"
	"laurel/ports"
	"laurel/ports/printout"
)

func TestATableAnswerIsATableWhereOneCanStand(t *testing.T) {
	t.Parallel()
	custom := layout("", `A<< .Answer "won" >>\\B\par\mbox{<< .Answer "won" >>}C\par\parbox{6cm}{<< .Answer "won" >>}\par D<< .Answer "tall" >>`)
	columns := []printout.Column{{Heading: "时间"}, {Heading: `\fi#`}}
	tall := strings.Repeat("长", 900)
	outcomes, pdfs := testkit.Print(t, open(t, Options{}), ports.Piece{Layout: custom, Answers: []ports.Answer{
		{Key: "won", Text: "2026 | 挑战杯", Table: &printout.Table{Columns: columns, Rows: [][]string{{"2026", "挑战杯"}}}},
		{Key: "tall", Text: "x | " + tall, Table: &printout.Table{Columns: columns, Rows: [][]string{{"x", tall}}}},
	}})
	require.Equal(t, ports.Outcome{}, outcomes[0])
	text := strings.Join(strings.Fields(testkit.Poppler(t, pdfs[0], "pdftotext", "-raw", "PDF", "-")), "")
	require.Contains(t, text, `A时间\fi#2026挑战杯B2026|挑战杯C时间\fi#2026挑战杯Dx|长`)
	require.Equal(t, 900, strings.Count(text, "长"))
}
