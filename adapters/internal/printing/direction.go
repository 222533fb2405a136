package printing

import (
	"slices"
	"strings"
	"unicode"

	"github.com/go-text/typesetting/bidi"
	class "golang.org/x/text/unicode/bidi"
)

// Isolate keeps a name that is written from right to left from drawing the
// numbers and signs around it into its direction.
func Isolate(name string) string {
	if !strings.ContainsFunc(name, IsRightToLeft) {
		return name
	}
	return "\u2068" + name + "\u2069"
}

func isDirectionMark(r rune) bool {
	return r == '\u200e' || r == '\u200f' || r == '\u061c' || ('\u2066' <= r && r <= '\u2069')
}

func classOf(r rune) class.Class {
	properties, _ := class.LookupRune(r)
	return properties.Class()
}

// IsRightToLeft reports whether a character is of a script such as Arabic or Hebrew.
func IsRightToLeft(r rune) bool {
	return !isOrdinaryRune(r) && (classOf(r) == class.R || classOf(r) == class.AL)
}

// readsRightToLeft decides for a paragraph. The first letter alone, which is Unicode's
// rule, would turn round a Chinese sentence that begins with a Uyghur name.
func readsRightToLeft(text []rune) bool {
	var left, right, isolated int // the first two count words
	var first, inWord bool
	for _, r := range text {
		switch {
		case '\u2066' <= r && r <= '\u2068':
			isolated++
		case r == '\u2069':
			isolated = max(0, isolated-1)
		case isolated > 0, inWord && !IsCJK(r), !unicode.IsLetter(r):
		case IsRightToLeft(r):
			first = first || left == 0
			right++
		default:
			left++
		}
		inWord = (unicode.IsLetter(r) || joinsPrevious(r)) && !IsCJK(r)
	}
	const sentence = 8 // words; fewer may be a name
	return (first && right >= left) || (right >= sentence && right > 2*left)
}

// levelsOf returns the Run.Level of each character.
func levelsOf(text []rune, rightToLeft bool) []int {
	levels := make([]int, len(text))
	direction := bidi.LeftToRight
	if rightToLeft {
		direction = bidi.RightToLeft
	}
	runs := new(bidi.Paragraph).Segment(text, direction)
	for i := range runs.NumRuns() {
		run, level := runs.Run(i), 2
		switch {
		case !run.IsLeftToRight():
			level = 1
		case rightToLeft:
		case run.Level == 0:
			continue
		default:
			// The library joins a number that belongs to the words before it with what follows.
			run.End = run.Start + numberLength(text[run.Start:run.End])
		}
		for at := run.Start; at < run.End; at++ {
			levels[at] = level
		}
	}
	return levels
}

func numberLength(text []rune) (length int) {
	for i, r := range text {
		switch classOf(r) {
		case class.EN, class.AN, class.ET:
			length = i + 1
		case class.CS, class.ES:
		default:
			return length
		}
	}
	return length
}

// Reorder puts the parts of one line, given as they are read, in order from left to right.
func Reorder[T any](parts []T, level func(T) int) {
	for least := 2; least > 0; least-- {
		for start := 0; start < len(parts); start++ {
			end := start
			for end < len(parts) && level(parts[end]) >= least {
				end++
			}
			slices.Reverse(parts[start:end])
			start = end
		}
	}
}
