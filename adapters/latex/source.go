package latex

import (
	_ "embed"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"laurel/ports"
)

const (
	beginDocument = `\begin{document}`
	endDocument   = `\end{document}`
)

//go:embed prelude.tex
var prelude string

// texFile is text for TeX, with the layout's line for each of its own; 0 is none.
type texFile struct {
	text  string
	lines []int
}

func (f texFile) sourceLine(line int) int {
	if line < 1 || line > len(f.lines) {
		return 0
	}
	return f.lines[line-1]
}

// source is one piece as TeX reads it.
type source struct {
	// main is the preamble, and then waits to be told to read the pieces.
	main texFile
	body texFile
}

func sourceOf(piece ports.Piece) (source, error) {
	pictures, err := picturesOf(piece)
	if err != nil {
		return source{}, err
	}
	commands, err := letterheadCommands(piece, pictures)
	if err != nil {
		return source{}, err
	}
	expanded, err := expand(piece, pictures)
	if err != nil {
		return source{}, err
	}
	preamble, rest, begun := cutUncommented(expanded.text.String(), beginDocument)
	body, _, ended := cutUncommented(rest, endDocument)
	if !begun || !ended {
		return source{}, &ports.LayoutError{Message: `a template is a whole document, with \begin{document} and \end{document}`}
	}
	var definitions, early strings.Builder
	for n, value := range expanded.values {
		spell := escape
		if slices.ContainsFunc(piece.Answers, func(a ports.Answer) bool { return a.Text == value }) {
			spell = escapeProse
		}
		fmt.Fprintf(&definitions, "\\LaurelDefine{%d}{%s}%%\n", n, asTable(tableOf(piece, value), spell(value)))
	}
	if strings.Contains(preamble, `\LaurelValue`) {
		early.WriteString(definitions.String())
	}
	return source{
		main: unmark(prelude+letterheadMacros+early.String(), preamble+beginDocument, "\\LaurelWait\n\\input{pieces.tex}\n"+endDocument+"\n"),
		body: unmark(commands+definitions.String(), body, "\n"),
	}, nil
}

var (
	lineMarks = regexp.MustCompile(lineMark + `(\d+)` + lineMark)
	comment   = regexp.MustCompile(`(^|[^\\])(\\\\)*%`)
)

// unmark joins marked text to what goes before and after it.
func unmark(before, marked, after string) texFile {
	file := texFile{lines: make([]int, strings.Count(before, "\n"))}
	for line := range strings.Lines(marked) {
		number := 0
		if len(file.lines) > 0 {
			number = file.lines[len(file.lines)-1]
		}
		if match := lineMarks.FindStringSubmatch(line); match != nil {
			number, _ = strconv.Atoi(match[1]) // it is digits
		}
		file.lines = append(file.lines, number)
	}
	file.text = before + lineMarks.ReplaceAllString(marked, "") + after
	return file
}

// cutUncommented is strings.Cut that passes over TeX's comments.
func cutUncommented(text, separator string) (before, after string, found bool) {
	offset := 0
	for line := range strings.Lines(text) {
		if at := strings.Index(line, separator); at >= 0 && !comment.MatchString(line[:at]) {
			return text[:offset+at], text[offset+at+len(separator):], true
		}
		offset += len(line)
	}
	return text, "", false
}
