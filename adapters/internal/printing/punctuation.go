package printing

import (
	"strings"
	"unicode"
)

// width is how a sign prints that Chinese and Latin text share.
type width uint8

const (
	// asInLayout leaves it to the layout's font.
	asInLayout width = iota
	narrow
	wide
)

const sharedSigns = "‘’“”…—•"

var opening = map[rune]rune{'’': '‘', '”': '“'}

// widthsOf decides each shared sign by its neighbours, and a pair of quotes together.
func widthsOf(text []rune) []width {
	widths, open := make([]width, len(text)), map[rune][]int{}
	for start := 0; start < len(text); start++ {
		end := start
		for end < len(text) && strings.ContainsRune(sharedSigns, text[end]) {
			end++
		}
		if end == start {
			continue
		}
		before, after := runeAt(text, start-1), runeAt(text, end)
		chinese := IsCJK(before) || IsCJK(after)
		for i := start; i < end; i++ {
			r := text[i]
			switch {
			case r == '…' && (chinese || (i > start && text[i-1] == r) || (i+1 < end && text[i+1] == r)):
				widths[i] = wide
			case r == '—' && (chinese || end-start > 1):
			case r == '•' && (!IsCJK(before) || !IsCJK(after)): // a bullet, and not the dot inside a name
				widths[i] = narrow
			case r == '’' && isAlphabetic(before) && (isAlphabetic(after) || len(open['‘']) == 0):
				widths[i] = narrow
				continue // an apostrophe
			case !chinese:
				widths[i] = narrow
			}
			if r == '‘' || r == '“' {
				open[r] = append(open[r], i)
			} else if waiting := open[opening[r]]; len(waiting) > 0 {
				pair := waiting[len(waiting)-1]
				open[opening[r]] = waiting[:len(waiting)-1]
				widths[i] = min(widths[i], widths[pair])
				widths[pair] = widths[i]
			}
		}
		start = end
	}
	return widths
}

// runeAt returns 0 outside the text.
func runeAt(text []rune, i int) rune {
	if i < 0 || i >= len(text) {
		return 0
	}
	return text[i]
}

func isAlphabetic(r rune) bool { return (unicode.IsLetter(r) || unicode.IsMark(r)) && !IsCJK(r) }
