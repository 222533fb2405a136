package latex

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	"laurel/adapters/internal/fonts"
	"laurel/adapters/internal/printing"
)

// escapedLineBytes keeps lines far below the size of TeX's input buffer.
const escapedLineBytes = 500

var breakMacros = map[printing.Break]string{printing.AtSpace: `\LaurelSpace `, printing.Between: `\LaurelBreak `, printing.IfNeeded: `\LaurelSplit `}

// escape spells text for prelude.tex. Only ASCII letters and digits stand for
// themselves, so nothing in the text can be a command, whatever the catcodes are.
func escape(text string) string { return new(escaper).text(text) }

// escapeProse is escape for paragraphs of their own: one that reads from right to left starts at the right margin.
func escapeProse(text string) string { return (&escaper{prose: true}).text(text) }

type escaper struct {
	out       strings.Builder
	lineStart int
	prose     bool
	// level is the printing.Run.Level that TeX is at.
	level int
	// faces are the fonts that have been given a number.
	faces []*fonts.Face
}

func (s *escaper) text(text string) string {
	for i, paragraph := range printing.Paragraphs(text) {
		if i > 0 {
			s.write(`\LaurelPar `)
		}
		if !paragraph.RightToLeft || !s.prose {
			s.words(paragraph.Words)
			s.turn(0)
			continue
		}
		s.write(`\LaurelFromRight `)
		s.level = 1
		s.words(paragraph.Words)
		s.turn(1)
		s.write(`\LaurelEndFromRight `)
		s.level = 0
	}
	if len(s.faces) == 0 {
		return s.out.String()
	}
	var numbered strings.Builder
	for n, face := range s.faces {
		fmt.Fprintf(&numbered, "\\LaurelFont{%d}{%s}%%\n", n, fontName(face))
	}
	return numbered.String() + s.out.String()
}

// wrap ends a line of the source that has grown long.
func (s *escaper) wrap() {
	if s.out.Len()-s.lineStart > escapedLineBytes {
		s.out.WriteString("%\n")
		s.lineStart = s.out.Len()
	}
}

func (s *escaper) write(format string, values ...any) {
	s.wrap()
	fmt.Fprintf(&s.out, format, values...)
}

func (s *escaper) words(words []printing.Word) {
	for i, word := range words {
		if word.Runs == nil {
			s.turn(0)
			s.plain(word.Text)
		}
		boxed := false
		for _, run := range word.Runs {
			s.turn(run.Level)
			boxed = s.run(run)
		}
		switch {
		case i == len(words)-1:
		case word.Break == printing.Between && boxed:
			s.write(`\LaurelSplit `) // xeCJK breaks lines only between characters
		default:
			s.turn(word.SpaceLevel)
			s.out.WriteString(breakMacros[word.Break])
		}
	}
}

// turn opens and closes directions until TeX is at a level.
func (s *escaper) turn(level int) {
	for ; s.level < level; s.level++ {
		s.write("%s", []string{`\LaurelBeginR `, `\LaurelBeginL `}[s.level])
	}
	for ; s.level > level; s.level-- {
		s.write("%s", []string{`\LaurelEndR `, `\LaurelEndL `}[s.level-1])
	}
}

func (s *escaper) plain(text string) {
	s.wrap()
	for _, r := range text {
		escapeRune(&s.out, r)
	}
}

// run reports whether it has become a box.
func (s *escaper) run(run printing.Run) bool {
	if run.Clusters == nil {
		s.plain(run.Text)
		return false
	}
	face, text := run.Clusters[0].Face, []rune(run.Text)
	switch single := len(text) == 1 && run.Level != 1; {
	case single && face == fonts.LatinFace && unicode.IsPunct(text[0]):
		s.write(`\LaurelNarrow{%d}`, text[0])
	case single && !face.Embedded() && printing.IsCJK(text[0]):
		s.write(`\LaurelLastFont{%d}`, s.number(face))
		s.plain(run.Text)
	default:
		s.shaped(run, face)
		return true
	}
	return false
}

// shaped gives a run's characters, for a template whose own font has them, and its glyphs, for any other.
func (s *escaper) shaped(run printing.Run, face *fonts.Face) {
	s.write(`\LaurelRun{`)
	for _, c := range run.Clusters {
		for _, unit := range utf16.Encode([]rune(c.Text)) {
			s.write("%04X", unit)
		}
	}
	s.write("}{")
	switch {
	case face == fonts.ChineseFace, run.Level == 1 && !strings.ContainsFunc(run.Text, printing.IsRightToLeft):
		s.write(`\LaurelInNoFont `) // TeX would not centre an ellipsis, or mirror a bracket
	case face == fonts.LatinFace:
		s.write(`\LaurelInNoChineseFont `) // which would put an accent on the next letter
	case utf8.RuneCountInString(run.Text) > 1:
		s.write(`\LaurelInNoLatinFont `) // which would not join the letters, even if it has them
	}
	for _, r := range run.Text {
		s.write(`\LaurelChar{%d}`, r)
	}
	s.write("}{%d}{", s.number(face))
	x := 0.0
	for _, c := range run.Clusters {
		for _, g := range c.Glyphs {
			s.write(`\LaurelGlyph{%d}{%d}{%d}`, g.ID, thousandths(x+g.X), thousandths(g.Y))
		}
		x += c.Advance
	}
	s.write("}{%d}", thousandths(x))
}

func thousandths(ems float64) int { return int(math.Round(ems * 1000)) }

func (s *escaper) number(face *fonts.Face) int {
	if !slices.Contains(s.faces, face) {
		s.faces = append(s.faces, face)
	}
	return slices.Index(s.faces, face)
}

// fontName spells the name by which XeTeX loads a font's file.
func fontName(face *fonts.Face) string {
	name := fmt.Sprintf("[%s:%d]", face.Path, face.Index)
	if face.Embedded() {
		name = "[fonts/" + face.Path + "]"
	}
	var out strings.Builder
	for _, r := range name {
		if isAlphanumeric(r) {
			out.WriteRune(r)
		} else {
			fmt.Fprintf(&out, `\Uchar%d `, r)
		}
	}
	return out.String()
}

func isAlphanumeric(r rune) bool {
	return 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' || '0' <= r && r <= '9'
}

func escapeRune(out *strings.Builder, r rune) {
	switch {
	case isAlphanumeric(r):
		out.WriteRune(r)
	case strings.ContainsRune("-,!?", r):
		fmt.Fprintf(out, `\LaurelApart{%d}`, r)
	case strings.ContainsRune("\"'`<>\\_{}|~^", r):
		fmt.Fprintf(out, `\LaurelSign{%d}`, r)
	case unicode.Is(unicode.Unified_Ideograph, r):
		out.WriteString(`\LaurelHan{` + strconv.Itoa(int(r)) + "}") // the commonest by far, and fmt is slow
	case printing.IsCJK(r):
		fmt.Fprintf(out, `\LaurelExact{\LaurelHan{%d}}`, r)
	case unicode.In(r, unicode.Latin, unicode.Greek, unicode.Cyrillic, unicode.Mark), r < unicode.MaxASCII: // these kern and combine with their neighbours
		fmt.Fprintf(out, `\LaurelChar{%d}`, r)
	default:
		fmt.Fprintf(out, `\LaurelExact{\LaurelChar{%d}}`, r)
	}
}
