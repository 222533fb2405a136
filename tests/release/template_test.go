package release

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"laurel/internal/testkit"
	"laurel/tests/internal/rig"
)

// firstSyntax is all that a template of the first release could do with its values.
const firstSyntax = `
<< .Answer "plans" >>
<< range .Answers >> << .Key >>: << .Label >> << .Heading >> << .Text >> << $.Date >> << end >>
<< with .Student >> << .Name >> << end >>
<< if and (eq 1 1) (ne 1 2) (lt 1 2) (le 1 1) (gt (len .Answers) 0) (ge 1 1) (not (or "" "")) >> yes << else >> no << end >>
`

func TestATemplateWithEveryReleasedValuePrints(t *testing.T) {
	testkit.Need(t, "xelatex", "pdftotext")
	t.Parallel()
	records, err := filepath.Glob("testdata/*/templates.txt")
	require.NoError(t, err)
	source := `\documentclass{article}\usepackage{fontspec}\setmainfont{NotoSerifSC-Regular.ttf}[Path=fonts/]\begin{document}` + firstSyntax
	for _, record := range records {
		for line := range readFacts(t, record) {
			value, _, _ := strings.Cut(line, ":")
			source += "<< " + value + " >>\\par\n"
		}
	}

	s := rig.Start(t, "LAUREL_RENDERER=latex")
	template := s.Admin.Post("/templates", rig.J{"name": "all values", "source": source + `\end{document}`}).ID()
	printed := testkit.TextOf(t, s.Admin.Get(rig.Path("templates", template, "preview.pdf")).Is(200).Body)
	for _, text := range []string{"plans:", "yes", "2016000000", "示例基金会"} {
		require.Contains(t, printed, text)
	}
}
