package printing

import (
	"slices"
	"strings"
	"unicode"

	"github.com/rivo/uniseg"
	"golang.org/x/text/unicode/norm"
)

const (
	// longWord is how many characters a word may have before a line can break inside it.
	longWord = 24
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
}

// Paragraphs splits text into its lines that are not blank, and those into words
// by the Unicode line breaking rules, which keep a comma from starting a line.
func Paragraphs(text string) [][]Word {
	var paragraphs [][]Word
	for line := range strings.Lines(strings.Map(visible, norm.NFC.String(text))) {
		if line = strings.TrimSpace(line); line != "" {
			paragraphs = slices.AppendSeq(paragraphs, slices.Chunk(words(line), maxWords))
		}
	}
	return paragraphs
}

// visible drops the characters that have no shape of their own.
func visible(r rune) rune {
	switch {
	case r == '\n', r == '\u3000':
		return r
	case unicode.IsSpace(r):
		return ' '
	case unicode.In(r, unicode.Cc, unicode.Cf, unicode.Variation_Selector, unicode.Other_Default_Ignorable_Code_Point):
		return -1
	}
	return r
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
	runes := []rune(text)
	if len(runes) <= longWord {
		return []Word{{Text: text, Break: last}}
	}
	var pieces []Word
	for start := 0; start < len(runes); {
		end := start + 1
		for end < len(runes) && end-start < longWord && unicode.IsMark(runes[end]) {
			end++
		}
		pieces, start = append(pieces, Word{Text: string(runes[start:end]), Break: IfNeeded}), end
	}
	pieces[len(pieces)-1].Break = last
	return pieces
}

// IsCJK reports whether a character belongs to Chinese typesetting.
func IsCJK(r rune) bool {
	return unicode.In(r, unicode.Han, unicode.Hiragana, unicode.Katakana, unicode.Hangul, unicode.Bopomofo) ||
		(0x3000 <= r && r <= 0x303f) || (0xff00 <= r && r <= 0xffef)
}
