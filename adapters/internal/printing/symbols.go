package printing

import (
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/simplifiedchinese"
)

// Word keeps a character of the fonts Symbol and Wingdings as U+F000 plus its
// code there. The font's name is lost in pasting, so a code that both have is
// read as people mostly use it: Wingdings for its bullets and ticks, else Symbol.
const symbolFontBase = 0xf000

var wingdings = map[rune]rune{
	0x4a: '☺', 0x4c: '☹', 0x6c: '●', 0x6e: '■', 0x6f: '□', 0x71: '□', 0x75: '◆', 0x76: '❖', 0x9e: '·', 0x9f: '•',
	0xa1: '○', 0xa4: '◉', 0xa7: '▪', 0xa8: '□', 0xab: '★', 0xb2: '◇', 0xd8: '➢', 0xdf: '←', 0xe0: '→', 0xe1: '↑', 0xe2: '↓',
	0xe7: '←', 0xe8: '→', 0xef: '⇦', 0xf0: '⇨', 0xfb: '✗', 0xfc: '✓', 0xfd: '☒', 0xfe: '☑',
	0x81: '①', 0x82: '②', 0x83: '③', 0x84: '④', 0x85: '⑤', 0x86: '⑥', 0x87: '⑦', 0x88: '⑧', 0x89: '⑨', 0x8a: '⑩',
}

// symbol holds the font from code 0x20 on, 16 to a line, with ? where a code is not read.
var symbol = []rune("" +
	" !∀#∃%&∋()∗+,−./" +
	"0123456789:;<=>?" +
	"≅ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟ" +
	"ΠΘΡΣΤΥςΩΞΨΖ[∴]⊥_" +
	"‾αβχδεφγηιϕκλμνο" +
	"πθρστυϖωξψζ{|}∼?" +
	"????????????????" +
	"????????????????" +
	"€ϒ′≤⁄∞ƒ♣♦♥♠↔←↑→↓" +
	"°±″≥×∝∂•÷≠≡≈…??↵" +
	"ℵℑℜ℘⊗⊕∅∩∪⊃⊇⊄⊂⊆∈∉" +
	"∠∇®©™∏√⋅¬∧∨⇔⇐⇑⇒⇓" +
	"◊〈®©™∑??????????" +
	"?〉∫?????????????")

// fromPrivateUse returns the Unicode character for a private code whose meaning is well known, and any other as it is.
func fromPrivateUse(r rune) rune {
	switch {
	case symbolFontBase+' ' <= r && r <= symbolFontBase+0xff:
		return fromSymbolFont(r)
	case firstLateHan <= r && r <= lastLateHan:
		return fromLateHan(r)
	}
	return r
}

// GBK's last row, from FE50 on, had no place in Unicode at first. Older systems
// still hold its characters, such as the 䶮 of many names, under private codes.
const firstLateHan, lastLateHan = 0xe815, 0xe864

func fromLateHan(r rune) rune {
	second := byte(0x50 + r - firstLateHan)
	if second >= 0x7f { // which GBK passes over
		second++
	}
	decoded, _ := simplifiedchinese.GBK.NewDecoder().Bytes([]byte{0xfe, second}) // what it does not know is no Han
	if known, _ := utf8.DecodeRune(decoded); unicode.Is(unicode.Han, known) {
		return known
	}
	return r
}

func fromSymbolFont(r rune) rune {
	code := r - symbolFontBase
	if known, ok := wingdings[code]; ok {
		return known
	}
	if known := symbol[code-' ']; known != '?' || code == '?' {
		return known
	}
	return r
}
