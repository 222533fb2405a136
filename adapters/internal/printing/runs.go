package printing

import (
	"slices"
	"unicode"

	"github.com/go-text/typesetting/language"

	"laurel/adapters/internal/fonts"
)

// Run is a part of a word in one font and one direction.
type Run struct {
	Text string
	// Level is 0 from left to right, 1 from right to left, and 2 from left to right inside that.
	Level int
	// Clusters is the text as it prints, from left to right. It is nil for a plain
	// run, which prints character by character in the layout's font or an embedded one.
	Clusters []*fonts.Cluster
}

// line is a paragraph that is not ordinary, with what is known of each character.
type line struct {
	text        []rune
	levels      []int
	widths      []width
	rightToLeft bool
}

func newLine(text string) *line {
	marked := []rune(text)
	l, levels := &line{text: make([]rune, 0, len(marked)), levels: make([]int, 0, len(marked))}, make([]int, len(marked))
	if slices.ContainsFunc(marked, IsRightToLeft) {
		l.rightToLeft = readsRightToLeft(marked)
		levels = levelsOf(marked, l.rightToLeft)
	}
	previous := ' '
	for i, level := range levels {
		r := marked[i]
		if isDirectionMark(r) || (fonts.IsJoiner(r) && (!isAlphabetic(previous) || unicode.Is(unicode.Latin, previous))) {
			continue
		}
		l.text, l.levels, previous = append(l.text, r), append(l.levels, level), r
	}
	l.widths = widthsOf(l.text)
	return l
}

// runs returns the Word.Runs of text[start:end].
func (l *line) runs(start, end int) []Run {
	if !slices.ContainsFunc(l.text[start:end], func(r rune) bool { return !isOrdinaryRune(r) }) && slices.Max(l.levels[start:end]) == 0 {
		return nil
	}
	var runs []Run
	for start < end {
		next := l.endOfScript(start, end)
		runs, start = l.appendRuns(runs, start, next), next
	}
	return runs
}

// endOfScript returns where the letters of one script end. Anything else stands alone with its marks.
func (l *line) endOfScript(start, end int) int {
	script := language.LookupScript(l.text[start])
	at := start + clusterLength(l.text[start:end])
	for script.Strong() && !IsCJK(l.text[start]) && at < end && l.levels[at] == l.levels[start] && language.LookupScript(l.text[at]) == script {
		at += clusterLength(l.text[at:end])
	}
	return at
}

// appendRuns sets text of one script in one font if it can, since letters join only there.
func (l *line) appendRuns(runs []Run, start, end int) []Run {
	text := l.text[start:end]
	run := Run{Text: string(text), Level: l.levels[start]}
	var face *fonts.Face
	switch {
	case l.widths[start] == wide && len(text) == 1:
		face = fonts.ChineseFace
	case l.widths[start] == asInLayout && run.Level != 1 && isPlain(text):
		return append(runs, run)
	default:
		face = faceFor(text, runs)
	}
	if face != nil {
		run.Clusters = face.Shape(l.text, start, end, run.Level == 1)
		return append(runs, run)
	}
	if len(text) == 1 {
		return append(runs, run)
	}
	whole := clusterLength(text) == len(text)
	for at := start; at < end; {
		next := at + 1
		if !whole {
			next = at + clusterLength(l.text[at:end])
		}
		if !fonts.IsJoiner(l.text[at]) {
			runs = l.appendRuns(runs, at, next)
		}
		at = next
	}
	return runs
}

// faceFor keeps a sign that several scripts share, such as the full stop of India, in the font of its word.
func faceFor(text []rune, before []Run) *fonts.Face {
	if n := len(before); n > 0 && before[n-1].Clusters != nil && unicode.IsPunct(text[0]) && !fonts.LatinFace.Has(text) {
		if face := before[n-1].Clusters[0].Face; face.Has(text) {
			return face
		}
	}
	return fonts.Find(text)
}

func isPlain(text []rune) bool {
	return !slices.ContainsFunc(text, func(r rune) bool {
		return !isOrdinaryRune(r) && (joinsPrevious(r) || Embedded(r, true) == nil)
	})
}

// Embedded returns a character of a plain run from the first embedded font that has it, or nil.
func Embedded(r rune, latinFirst bool) *fonts.Cluster {
	first, second := fonts.ChineseFace, fonts.LatinFace
	if latinFirst {
		first, second = second, first
	}
	if c := first.Single(r); c != nil {
		return c
	}
	return second.Single(r)
}

// Unprintable implements ports.FontChecker.
func (*Press) Unprintable(text string) []rune {
	var missing []rune
	for _, r := range clean(text) {
		if !isOrdinaryRune(r) && !isDirectionMark(r) && !fonts.IsJoiner(r) && Embedded(r, true) == nil && fonts.Find([]rune{r}) == nil {
			missing = append(missing, r)
		}
	}
	slices.Sort(missing)
	return slices.Compact(missing)
}
