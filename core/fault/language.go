package fault

import (
	"strings"
	"unicode"
)

// LanguageOf guesses from a name which language a paper about it should be in.
func LanguageOf(name string) Language {
	if strings.ContainsFunc(name, func(r rune) bool { return unicode.Is(unicode.Han, r) }) {
		return Chinese
	}
	return English
}

// Say words a message in the language, as the function Say does.
func (l Language) Say(en, zh string, args ...any) string { return Say(en, zh, args...).In(l) }
