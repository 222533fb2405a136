package testkit

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"laurel/ports"
)

// Letter returns a made-up piece with a body.
func Letter(layout *ports.Layout, n int, body string) ports.Piece {
	values := map[string]string{"Student.Name": fmt.Sprint("学生", n), "Student.StudentID": strconv.Itoa(n), "Student.Class": ""}
	for _, name := range strings.Fields("Scholarship.Name Scholarship.Year Scholarship.Donor Honor.Name Honor.Year Date DateChinese DateEnglish") {
		values[name] = "2026"
	}
	return ports.Piece{Layout: layout, Title: values["Student.Name"], Values: values, Answers: []ports.Answer{{Key: "body", Label: "正文", Text: body}}}
}

// Print returns each piece's outcome and PDF.
func Print(t testing.TB, renderer ports.Renderer, pieces ...ports.Piece) (outcomes []ports.Outcome, pdfs [][]byte) {
	require.NoError(t, renderer.Each(t.Context(), pieces, func(i int, outcome ports.Outcome, pdf []byte) error {
		require.Len(t, outcomes, i)
		outcomes, pdfs = append(outcomes, outcome), append(pdfs, pdf)
		return nil
	}))
	require.Len(t, outcomes, len(pieces))
	return outcomes, pdfs
}

// Poppler runs one of that library's programs, with the PDF's path in the place of "PDF".
func Poppler(t testing.TB, pdf []byte, line ...string) string {
	path := filepath.Join(t.TempDir(), "letter.pdf")
	require.NoError(t, os.WriteFile(path, pdf, 0o600))
	line[slices.Index(line, "PDF")] = path
	output, err := exec.CommandContext(t.Context(), line[0], line[1:]...).Output()
	require.NoError(t, err)
	return string(output)
}

// TextOf returns a PDF's text without its white space.
func TextOf(t testing.TB, pdf []byte) string {
	return strings.Join(strings.Fields(Poppler(t, pdf, "pdftotext", "-raw", "PDF", "-")), "")
}
