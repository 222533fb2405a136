package scalar

import (
	"strings"
	"unicode"
)

// Visible drops the characters that take no room, such as the direction marks
// that come along when an id is copied. It keeps a joiner or a variant's
// selector where that decides how a name is written, as in Persian or Japanese.
func Visible(text string) string {
	if !strings.ContainsFunc(text, invisible) {
		return text
	}
	var kept strings.Builder
	var last rune
	for _, r := range text {
		if !invisible(r) || shapes(r, last) {
			kept.WriteRune(r)
			last = r
		}
	}
	return kept.String()
}

func invisible(r rune) bool {
	const softHyphen, blankBraille = 0xad, 0x2800
	if r < softHyphen || isCommonHan(r) {
		return false
	}
	return r == blankBraille || unicode.In(r, unicode.Cf, unicode.Variation_Selector, unicode.Other_Default_Ignorable_Code_Point)
}

func isCommonHan(r rune) bool { return 0x4e00 <= r && r <= 0x9fff }

func shapes(r, after rune) bool {
	const nonJoiner, joiner, vowelSeparator = 0x200c, 0x200d, 0x180e
	if unicode.Is(unicode.Variation_Selector, r) {
		return !invisible(after) && unicode.In(after, unicode.Han, unicode.Mongolian, unicode.So)
	}
	return (r == nonJoiner || r == joiner || r == vowelSeparator) && unicode.In(after, unicode.L, unicode.M, unicode.So) &&
		!unicode.In(after, unicode.Latin, unicode.Han, unicode.Greek, unicode.Cyrillic, unicode.Hangul, unicode.Hiragana, unicode.Katakana)
}

// Unspaced drops the spaces and the dots between the parts of a name, and all
// that is invisible, so that a name is the same however an office has set it.
func Unspaced(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) || invisible(r) || strings.ContainsRune("·•・･‧∙⋅．", r) {
			return -1
		}
		return r
	}, name)
}
