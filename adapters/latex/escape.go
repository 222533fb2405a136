package latex

import (
	"fmt"
	"strings"
	"unicode"

	"laurel/adapters/internal/printing"
)

// escapedLineBytes keeps lines far below the size of TeX's input buffer.
const escapedLineBytes = 500

var breakMacros = map[printing.Break]string{printing.AtSpace: `\LaurelSpace `, printing.Between: `\LaurelBreak `, printing.IfNeeded: `\LaurelSplit `}

// escape spells text for prelude.tex. Only ASCII letters and digits stand for
// themselves, so nothing in the text can be a command, whatever the catcodes are.
func escape(text string) string {
	var out strings.Builder
	lineStart := 0
	for i, paragraph := range printing.Paragraphs(text) {
		if i > 0 {
			out.WriteString(`\LaurelPar `)
		}
		for j, word := range paragraph.Words {
			for _, r := range word.Text {
				escapeRune(&out, r)
			}
			if j < len(paragraph.Words)-1 {
				out.WriteString(breakMacros[word.Break])
			}
			if out.Len()-lineStart > escapedLineBytes {
				out.WriteString("%\n")
				lineStart = out.Len()
			}
		}
	}
	return out.String()
}

func escapeRune(out *strings.Builder, r rune) {
	switch {
	case 'a' <= r && r <= 'z', 'A' <= r && r <= 'Z', '0' <= r && r <= '9':
		out.WriteRune(r)
	case strings.ContainsRune("-,!?", r):
		fmt.Fprintf(out, `\LaurelApart{%d}`, r)
	case strings.ContainsRune("\"'`<>\\_{}|~^", r):
		fmt.Fprintf(out, `\LaurelSign{%d}`, r)
	case unicode.Is(unicode.Unified_Ideograph, r):
		fmt.Fprintf(out, `\LaurelHan{%d}`, r)
	case printing.IsCJK(r):
		fmt.Fprintf(out, `\LaurelExact{\LaurelHan{%d}}`, r)
	case unicode.In(r, unicode.Latin, unicode.Greek, unicode.Cyrillic, unicode.Mark), r < unicode.MaxASCII: // these kern and combine with their neighbours
		fmt.Fprintf(out, `\LaurelChar{%d}`, r)
	default:
		fmt.Fprintf(out, `\LaurelExact{\LaurelChar{%d}}`, r)
	}
}
