package sheets

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"

	"laurel/ports"
)

// The East Asian encodings use the same bytes, so a file often decodes in several
// of them. Each standard sorts its characters into everyday and rare ones, and a
// roster's words tend to start with a surname; a wrong reading does neither.
// Chances are written as powers of ten.
const (
	everyday = -3.6
	uncommon = -4.8
	rare     = -6.0
	unheard  = -8.0
	// surnameBonus is for a word that starts with one.
	surnameBonus = 2.3
	// sureLead is how far ahead an unusual encoding must be, to be taken unasked.
	sureLead = 4.0
	// closeLead is one so small that the user should check the names.
	closeLead = 1.0
	// sampleWords is as many different words as are weighed.
	sampleWords = 2000
	// fewCharacters is as many as can be valid UTF-8 by chance.
	fewCharacters = 12
)

var (
	// foreignRun is more accented letters in a row than a Western name has.
	foreignRun   = regexp.MustCompile(`[^\x00-\x7f\x{a0}]{4}`)
	oneCharacter = regexp.MustCompile(`^\p{Han}$`)
	shortWord    = regexp.MustCompile(`^[À-ÖØ-öø-ÿŠŽ]\p{Ll}$`)
	cyrillicWord = regexp.MustCompile(`^[А-ЯЁ]?[а-яё]*$`)
	// realText is a sign of it: a character of Latin-1 or of three bytes, a Latin word with an accent, or a word in one alphabet.
	realText = regexp.MustCompile(`[\x{80}-\x{ff}\x{800}-\x{10ffff}]|[a-zA-Z][^\x00-\x7f]|[^\x00-\x7f][a-zA-Z]|\p{Cyrillic}{2}|\p{Greek}{2}|\p{Hebrew}{2}|\p{Arabic}{2}|\p{Armenian}{2}`)
)

// reading is a way to decode a file that makes some sense.
type reading struct {
	name string
	encoding.Encoding
	file []byte
	weight
	// doubtful is set if the file has too little text to tell by.
	doubtful bool
}

// readings returns them with the likeliest first.
func readings(file []byte) []reading {
	var found []reading
	for _, e := range legacyEncodings {
		text, ok := decodeAs(e, file)
		if !ok {
			continue
		}
		// Western text can decode too, but to rare characters amid Latin letters.
		if w := e.weigh(text); w.usual || w.named || e.name == gb18030.name && (w.alone || looksChinese(file)) {
			found = append(found, reading{name: e.name, Encoding: e.Encoding, file: file, weight: w})
		}
	}
	if len(found) == 0 {
		if lone, ok := loneCharacters(file); ok {
			return []reading{lone}
		}
	}
	if text, ok := decodeAs(charmap.Windows1252, file); ok && len(found) == 0 && !foreignRun.MatchString(text) {
		return []reading{{name: "Windows-1252", Encoding: charmap.Windows1252, file: file}}
	}
	slices.SortStableFunc(found, func(a, b reading) int { return cmp.Compare(b.score, a.score) })
	return found
}

func endsWord(r rune) bool { return r < utf8.RuneSelf && !unicode.IsLetter(r) }

// wordsBeyondASCII returns a text's first words that have such a character.
func wordsBeyondASCII(text string) (words []string) {
	for word := range strings.FieldsFuncSeq(text, endsWord) {
		if strings.ContainsFunc(word, func(r rune) bool { return r >= utf8.RuneSelf }) {
			if words = append(words, word); len(words) == sampleWords {
				break
			}
		}
	}
	return words
}

// loneCharacters reads a file whose words are single Chinese characters in GB18030,
// and so two characters in Windows-1252. It is Western only if those spell words, such as "Öz".
func loneCharacters(file []byte) (reading, bool) {
	text, ok := decodeAs(gb18030, file)
	if !ok || slices.ContainsFunc(wordsBeyondASCII(text), func(word string) bool { return !oneCharacter.MatchString(word) }) {
		return reading{}, false
	}
	western, ok := decodeAs(charmap.Windows1252, file)
	if ok && !strings.ContainsAny(text, givenNames) && !slices.ContainsFunc(wordsBeyondASCII(western), func(word string) bool { return !shortWord.MatchString(word) }) {
		return reading{name: "Windows-1252", Encoding: charmap.Windows1252, file: file, doubtful: true}, true
	}
	return reading{name: gb18030.name, Encoding: gb18030.Encoding, file: file, doubtful: true}, true
}

// looksCyrillic reports whether all words are spelled as Russian ones are in Windows-1251, one
// of them long, and the file has no Chinese surname to speak for GB18030.
func looksCyrillic(file []byte) bool {
	if !couldBeAlphabet(file) {
		return false
	}
	text, _ := decodeAs(charmap.Windows1251, file) // what fails is no Cyrillic word
	words := wordsBeyondASCII(text)
	if slices.ContainsFunc(words, func(word string) bool { return !cyrillicWord.MatchString(word) }) {
		return false
	}
	const long = 5
	chinese, ok := decodeAs(gb18030, file)
	return slices.ContainsFunc(words, func(word string) bool { return utf8.RuneCountInString(word) >= long }) && (!ok || !gb18030.weigh(chinese).named)
}

// couldBeAlphabet reports whether all bytes beyond ASCII are where Windows' code pages keep
// their letters. Chinese text of any length has others.
func couldBeAlphabet(file []byte) bool {
	const capitalYo, smallYo = 0xa8, 0xb8
	return !slices.ContainsFunc(file, func(b byte) bool { return 0x80 <= b && b < 0xc0 && b != capitalYo && b != smallYo })
}

func namesOf(found []reading) (names []string) {
	for _, r := range found {
		names = append(names, r.name)
	}
	return names
}

// choose takes the likeliest reading if it is a usual one, or far ahead of the next.
func choose(found []reading) (decoded, error) {
	best := found[0]
	unusual := best.name != gb18030.name && best.Encoding != encoding.Encoding(charmap.Windows1252)
	lead := sureLead
	if len(found) > 1 {
		lead = best.score - found[1].score
	}
	if unusual && (!best.usual || lead < sureLead) {
		return decoded{}, &ports.EncodingError{Likely: namesOf(found)}
	}
	text, _ := decodeAs(best.Encoding, best.file) // it has been tried
	doubtful := best.doubtful || best.name == gb18030.name && couldBeAlphabet(best.file) && (!best.named || !best.usual)
	return decoded{text: text, encoding: best.name, guessed: unusual || doubtful || lead < closeLead}, nil
}

// looksChinese asks that a third of the double-byte characters be everyday ones.
func looksChinese(file []byte) bool {
	common, all := 0, 0
	for i := 0; i+1 < len(file); i++ {
		if file[i] < 0x80 {
			continue
		}
		if all++; 0xb0 <= file[i] && file[i] <= 0xd7 && file[i+1] >= 0xa1 {
			common++
		}
		i++
	}
	return 3*common >= all
}

// onlyLooksLikeUTF8 tells a Chinese name or two whose bytes in GB18030 happen
// to be valid UTF-8.
func onlyLooksLikeUTF8(file []byte, characters int) bool {
	if characters == 0 || characters > fewCharacters || realText.Match(file) {
		return false
	}
	text, ok := decodeAs(gb18030, file)
	w := gb18030.weigh(text)
	return ok && (w.named || w.usual)
}
