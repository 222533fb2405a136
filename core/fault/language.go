package fault

import (
	"strings"
	"time"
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

// Date writes the day of a time in words.
func (l Language) Date(day time.Time) string {
	return day.Format(Text{EN: "2 January 2006", ZH: "2006年1月2日"}.In(l))
}
