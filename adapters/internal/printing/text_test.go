package printing

import (
	"strings"
	"testing"
	"unicode"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestTheEmbeddedFontsHaveEveryOrdinaryCharacter(t *testing.T) {
	for r := range rune(0x10000) {
		if isOrdinaryRune(r) && visible(r) == r && r != '\n' {
			require.NotNil(t, Embedded(r, false), "%U", r)
		}
	}
}

func TestSharedSignsFollowTheirNeighbours(t *testing.T) {
	// A letter for each sign: n is narrow, w is wide, and l is left to the layout.
	for text, want := range map[string]string{
		"it’s the ’90s":       "nn",
		"他说：“I’m here.”":      "lnl",
		"“‘Yes,’ she said”":   "nnnn",
		"读了“Hamlet” twice":    "ll",
		"‘好’和 students’的":     "lln",
		"well… 好吧…… ok……":     "nwwww",
		"a — b，甲——乙":          "nll",
		"•第一，阿依•买买提":          "nl",
		"“unclosed and 未闭合”“": "lll",
	} {
		var got strings.Builder
		runes := []rune(text)
		for i, w := range widthsOf(runes) {
			if strings.ContainsRune(sharedSigns, runes[i]) {
				got.WriteByte("lnw"[w])
			}
		}
		assert.Equal(t, want, got.String(), text)
	}
}

func TestAParagraphTakesTheDirectionOfMostOfItsWords(t *testing.T) {
	for text, want := range map[string]bool{
		"شكرا":                                 true,
		"1. תודה רבה, Laurel":                  true,
		"ئالىم是我的名字":                           false,
		"Dear محمد بن عبد الله,":               false,
		Isolate("ئالىم") + " · 2026":           false,
		"Laurel " + strings.Repeat("كلمة ", 9): true,
	} {
		assert.Equal(t, want, Paragraphs(text)[0].RightToLeft, text)
	}
}

// Whatever the text, its words and their runs hold each of its visible characters, in order.
func FuzzParagraphs(f *testing.F) {
	f.Add("\u200f \u200d\n a\u200d\u0301 \u2067سلام\u200c (1)\u2069 \u2069“𠮷”……\u0301 \u180b" + strings.Repeat("لا", 30) + "\u0600\u0f90\xff")
	f.Fuzz(func(t *testing.T, text string) {
		shown := func(text string) string {
			return strings.Map(func(r rune) rune {
				if unicode.IsSpace(r) || unicode.In(r, unicode.Cf, unicode.Variation_Selector) {
					return -1
				}
				return r
			}, text)
		}
		var all strings.Builder
		for _, paragraph := range Paragraphs(text) {
			for _, word := range paragraph.Words {
				if word.Runs == nil {
					all.WriteString(word.Text)
				}
				for _, run := range word.Runs {
					all.WriteString(run.Text)
				}
			}
		}
		require.Equal(t, shown(clean(text)), shown(all.String()))
	})
}
