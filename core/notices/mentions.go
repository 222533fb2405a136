package notices

import (
	"slices"
	"strings"
	"unicode"

	"laurel/core/accounts"
	"laurel/core/scalar"
)

// searchText is a text, ready to be searched for people.
type searchText struct {
	// joined has no spaces, and words has all that is not Chinese.
	joined string
	words  []string
}

func searchTextOf(text string) searchText {
	text = strings.ToLower(scalar.Plain(text))
	words := strings.FieldsFunc(text, func(r rune) bool { return isHan(r) || !unicode.In(r, unicode.Letter, unicode.Mark, unicode.Digit) })
	return searchText{joined: scalar.Unspaced(text), words: words}
}

func isHan(r rune) bool { return unicode.Is(unicode.Han, r) }

// mentions reports whether the text has a user's name or id. A short id may as well be any number.
func (t searchText) mentions(u accounts.User) bool {
	const shortestID = 4
	return t.has(u.Name) || len(u.StudentID) >= shortestID && t.has(u.StudentID)
}

// has finds a Chinese name however it is spaced, and any other by its words in any order.
func (t searchText) has(name string) bool {
	sought := searchTextOf(name)
	if strings.ContainsFunc(name, isHan) {
		return strings.Contains(t.joined, sought.joined)
	}
	return len(sought.words) > 0 && !slices.ContainsFunc(sought.words, func(word string) bool { return !slices.Contains(t.words, word) })
}
