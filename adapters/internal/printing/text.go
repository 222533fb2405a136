package printing

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/rivo/uniseg"
	"golang.org/x/text/unicode/norm"

	"laurel/adapters/internal/fonts"
)

const (
	// longWord is how many characters a word may have before a line can break inside it.
	longWord = 24
	// shapedPiece is how many characters of a long word are shaped at once. One by one, pages of Thai would fill TeX's memory.
	shapedPiece = 6
	// maxWords, about three pages, is where a paragraph is divided: XeTeX's time
	// grows with the square of its length, to 90 s for the longest answer.
	maxWords = 3000
)

// Break says how a line may end after a word.
type Break int

const (
	// AtSpace drops a space, or prints one if the line goes on.
	AtSpace Break = iota
	// Between is a break with no space, as between Chinese characters.
	Between
	// IfNeeded is a break inside a word that may not fit on a line.
	IfNeeded
)

// Word is text that stays on one line.
type Word struct {
	Text  string
	Break Break
	// Runs is the text in parts. It is nil for a word that is one plain run from left to right.
	Runs []Run
	// SpaceLevel is the Run.Level of the space after it.
	SpaceLevel int
}

// Paragraph is words in the order in which they are read.
type Paragraph struct {
	Words       []Word
	RightToLeft bool
}

// Paragraphs splits text into its lines that are not blank, and those into words
// by the Unicode line breaking rules, which keep a comma from starting a line.
func Paragraphs(text string) []Paragraph {
	var paragraphs []Paragraph
	for line := range strings.Lines(clean(text)) {
		whole := paragraphOf(strings.TrimSpace(line))
		for part := range slices.Chunk(whole.Words, maxWords) {
			paragraphs = append(paragraphs, Paragraph{Words: part, RightToLeft: whole.RightToLeft})
		}
	}
	return paragraphs
}

func paragraphOf(text string) Paragraph {
	if isOrdinary(text) {
		return Paragraph{Words: words(text)}
	}
	l := newLine(text)
	p, at := Paragraph{Words: words(string(l.text)), RightToLeft: l.rightToLeft}, 0
	for i := range p.Words {
		for l.text[at] == ' ' {
			at++
		}
		w, start := &p.Words[i], at
		at += utf8.RuneCountInString(w.Text)
		if w.Runs = l.runs(start, at); at < len(l.text) {
			w.SpaceLevel = l.levels[at]
		}
	}
	return p
}

// isOrdinary is the quick test for text that the embedded fonts print character by character.
func isOrdinary(text string) bool {
	for _, r := range text {
		if !isOrdinaryRune(r) {
			return false
		}
	}
	return true
}

func isOrdinaryRune(r rune) bool {
	return r <= 0xff || isCommonHan(r) || (0x3000 <= r && r <= 0x3011) || (0xff01 <= r && r <= 0xff5e)
}

func isCommonHan(r rune) bool { return 0x4e00 <= r && r <= 0x9fa5 }

func clean(text string) string { return norm.NFC.String(strings.Map(visible, text)) }

// visible drops the characters that have no shape and do not steer those that have.
func visible(r rune) rune {
	switch {
	case r == '\n', r == '\u3000', isCommonHan(r), fonts.IsJoiner(r), isDirectionMark(r):
		return r
	case unicode.IsSpace(r):
		return ' '
	case unicode.In(r, unicode.Cc, unicode.Cf, unicode.Variation_Selector, unicode.Other_Default_Ignorable_Code_Point):
		return -1
	}
	return fromPrivateUse(r)
}

func words(line string) []Word {
	var all []Word
	var pending string
	for state := -1; line != ""; {
		var segment string
		segment, line, _, state = uniseg.FirstLineSegmentInString(line, state)
		// The rules keep a space before "!" or ")" inside a word; it is a space all the same.
		for pending = segment; pending != ""; {
			text, rest, spaced := strings.Cut(pending, " ")
			if pending = strings.TrimLeft(rest, " "); text != "" {
				all = append(all, split(text, spaced)...)
			}
		}
	}
	return all
}

func split(text string, spaced bool) []Word {
	last := Between
	if spaced {
		last = AtSpace
	}
	if utf8.RuneCountInString(text) <= longWord {
		return []Word{{Text: text, Break: last}}
	}
	var pieces []Word
	for runes := []rune(text); len(runes) > 0; {
		n := clusterLength(runes)
		for n < min(len(runes), shapedPiece) && !isOrdinaryRune(runes[n]) {
			n += clusterLength(runes[n:])
		}
		pieces, runes = append(pieces, Word{Text: string(runes[:n]), Break: IfNeeded}), runes[n:]
	}
	pieces[len(pieces)-1].Break = last
	return pieces
}

// clusterLength returns how many characters at the start of a text must stay together.
func clusterLength(text []rune) int {
	n := 1
	for n < min(len(text), longWord) && (joinsPrevious(text[n]) || (joinsNext(text[n-1]) && unicode.IsLetter(text[n]))) {
		n++
	}
	return n
}

func joinsPrevious(r rune) bool {
	const thaiAm, laoAm = '\u0e33', '\u0eb3'
	return unicode.IsMark(r) || fonts.IsJoiner(r) || r == thaiAm || r == laoAm
}

// joinsNext reports whether a character forms one shape with the letter after it.
func joinsNext(r rune) bool {
	const virama, arabicLam, joiner = 9, '\u0644', '\u200d'
	return r == arabicLam || r == joiner || unicode.Is(unicode.Logical_Order_Exception, r) || norm.NFC.PropertiesString(string(r)).CCC() == virama
}

// IsCJK reports whether a character belongs to Chinese typesetting.
func IsCJK(r rune) bool {
	return isCommonHan(r) || unicode.In(r, unicode.Han, unicode.Hiragana, unicode.Katakana, unicode.Hangul, unicode.Bopomofo) ||
		(0x3000 <= r && r <= 0x303f) || (0xff00 <= r && r <= 0xffef)
}
