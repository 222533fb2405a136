package canvas

import (
	"iter"
	"slices"
	"strings"

	"laurel/adapters/internal/fonts"
	"laurel/adapters/internal/printing"
)

const (
	// boxWidth is the room, in ems, of a character that no font has.
	boxWidth = 0.9
	// maxStretch, in ems for each gap, is where a justified line would look worse than a short one.
	maxStretch = 0.25
)

// Style is how text looks.
type Style struct {
	Size float64
	// Latin prefers the Latin font to the Chinese one, for characters that both have.
	Latin bool
	Bold  bool
	// Spacing is added between letters that do not join, in ems.
	Spacing float64
	// Indent, in ems, is the room that Wrap leaves free on the first line of a paragraph.
	Indent float64
}

// Line is text that has been set. Its width is proportional to its size.
type Line struct {
	Width float64
	// Missing lists the characters that no font has. They print as boxes.
	Missing []rune
	// RightToLeft says that its paragraph starts at the right margin.
	RightToLeft   bool
	EndsParagraph bool

	style Style
	marks []mark // from left to right
}

// mark is a cluster in a line.
type mark struct {
	// cluster is nil if no font has char.
	cluster *fonts.Cluster
	char    rune
	// gap follows it in the direction of reading, and may widen if stretches is set.
	gap       float64
	stretches bool
	level     int
}

func (m mark) advance(size float64) float64 {
	if m.cluster == nil {
		return boxWidth*size + m.gap
	}
	return m.cluster.Advance*size + m.gap
}

// word is a printing.Word that has been measured. Its marks are in the order of reading.
type word struct {
	marks []mark
	width float64
	// A very long word comes in pieces. whole is the width of them all on the first, and 0 on the others.
	whole float64
	// space is nil unless one follows.
	space *mark
}

// Set sets text on one line.
func Set(text string, style Style) Line {
	var words []word
	var rightToLeft bool
	for i, paragraph := range printing.Paragraphs(text) {
		if i == 0 {
			rightToLeft = paragraph.RightToLeft
		}
		words = append(words, style.measure(paragraph)...)
		words[len(words)-1].space = new(style.plain(' ', 0))
	}
	line := style.join(words)
	line.RightToLeft, line.EndsParagraph = rightToLeft, true
	return line
}

// Wrap breaks text into lines that fit a width. A line break in it starts a
// paragraph, and blank lines are dropped.
func Wrap(text string, style Style, width float64) []Line {
	var lines []Line
	for _, paragraph := range printing.Paragraphs(text) {
		words := style.measure(paragraph)
		for room := width - style.Indent*style.Size; len(words) > 0; room = width {
			if words[0].width > room+0.01 {
				words = slices.Replace(words, 0, 1, style.divide(words[0])...)
			}
			count := style.fit(words, room, width)
			line := style.join(words[:count])
			words = words[count:]
			line.RightToLeft, line.EndsParagraph = paragraph.RightToLeft, len(words) == 0
			lines = append(lines, line)
		}
	}
	return lines
}

// Widths returns the width of a text's longest paragraph, and that of its widest word.
func Widths(text string, style Style) (natural, widestWord float64) {
	for _, paragraph := range printing.Paragraphs(text) {
		words := style.measure(paragraph)
		natural = max(natural, style.join(words).Width)
		for _, w := range words {
			widestWord = max(widestWord, w.width, w.whole)
		}
	}
	return natural, widestWord
}

// Justify widens the gaps between words to fill a width, unless they would gape.
func (l Line) Justify(width float64) Line {
	gaps := 0
	for _, m := range l.marks {
		if m.stretches {
			gaps++
		}
	}
	stretch := (width - l.Width) / float64(max(1, gaps))
	if gaps == 0 || stretch <= 0 || stretch > maxStretch*l.style.Size {
		return l
	}
	l.Width, l.marks = width, slices.Clone(l.marks)
	for i, m := range l.marks {
		if m.stretches {
			l.marks[i].gap += stretch
		}
	}
	return l
}

// places yields each mark with its distance from the left end.
func (l Line) places() iter.Seq2[float64, mark] {
	return func(yield func(float64, mark) bool) {
		x := 0.0
		for _, m := range l.marks {
			at := x
			if m.level == 1 {
				at += m.gap
			}
			if !yield(at, m) {
				return
			}
			x += m.advance(l.style.Size)
		}
	}
}

func (s Style) measure(paragraph printing.Paragraph) []word {
	words, firstPiece := make([]word, len(paragraph.Words)), 0
	for i, w := range paragraph.Words {
		runs, measured := w.Runs, &words[i]
		if runs == nil {
			runs = []printing.Run{{Text: w.Text}}
		}
		for _, run := range runs {
			measured.marks = s.appendRun(measured.marks, run)
		}
		for _, m := range measured.marks {
			measured.width += m.advance(s.Size)
		}
		if words[firstPiece].whole += measured.width; w.Break != printing.IfNeeded {
			firstPiece = i + 1
		}
		if w.Break == printing.AtSpace {
			measured.space = new(s.plain(' ', w.SpaceLevel))
			measured.space.stretches = true
		} else if n := len(measured.marks); n > 0 {
			measured.marks[n-1].stretches = standsAlone(runs[len(runs)-1])
		}
	}
	return words
}

// standsAlone reports whether room may be added after a run's letters. Those of other scripts may join.
func standsAlone(run printing.Run) bool {
	return run.Clusters == nil || run.Clusters[0].Face.Embedded() || strings.ContainsFunc(run.Text, printing.IsCJK)
}

func (s Style) appendRun(marks []mark, run printing.Run) []mark {
	if run.Clusters == nil {
		for _, r := range run.Text {
			marks = append(marks, s.plain(r, run.Level))
		}
		return marks
	}
	start, gap := len(marks), 0.0
	if standsAlone(run) {
		gap = s.Spacing * s.Size
	}
	for _, c := range run.Clusters {
		marks = append(marks, mark{cluster: c, gap: gap, level: run.Level})
	}
	if run.Level == 1 {
		slices.Reverse(marks[start:])
	}
	return marks
}

func (s Style) plain(r rune, level int) mark {
	return mark{cluster: printing.Embedded(r, s.Latin), char: r, gap: s.Spacing * s.Size, level: level}
}

// divide makes a word of each cluster.
func (s Style) divide(w word) []word {
	pieces := make([]word, len(w.marks))
	for i, m := range w.marks {
		pieces[i] = word{marks: w.marks[i : i+1], width: m.advance(s.Size)}
	}
	pieces[len(pieces)-1].space = w.space
	return pieces
}

// fit returns how many words go into the room on a line, at least one. A word in
// pieces is broken only if it is wider than a full line.
func (s Style) fit(words []word, room, fullLine float64) int {
	width := words[0].width
	for count := 1; count < len(words); count++ {
		if space := words[count-1].space; space != nil {
			width += space.advance(s.Size)
		}
		if whole := words[count].whole; whole <= fullLine && width+whole > room+0.01 {
			return count
		}
		if width += words[count].width; width > room+0.01 {
			return count
		}
	}
	return len(words)
}

func (s Style) join(words []word) Line {
	line := Line{style: s, marks: make([]mark, 0, 2*len(words))}
	for i, w := range words {
		line.marks = append(line.marks, w.marks...)
		if w.space != nil && i < len(words)-1 {
			line.marks = append(line.marks, *w.space)
		}
	}
	if n := len(line.marks); n > 0 {
		line.marks[n-1].gap, line.marks[n-1].stretches = 0, false
	}
	for _, m := range line.marks {
		if line.Width += m.advance(s.Size); m.cluster == nil {
			line.Missing = append(line.Missing, m.char)
		}
	}
	printing.Reorder(line.marks, func(m mark) int { return m.level })
	return line
}
