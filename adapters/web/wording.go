package web

import (
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"laurel/core/fault"
)

// The services word their refusals for the API too, so they name attributes and
// permissions as it does. A page puts its own words in their place.

var (
	// apiName also matches what is quoted, which is a user's own text and stays.
	apiName = regexp.MustCompile(`"[^"]*"|“[^”]*”| [a-z]+(?:_[a-z]+)*\b`)
	// zonedTime is a time as scalar.Time.Clock writes it, unless it is quoted.
	zonedTime      = regexp.MustCompile(`("[^"]*"|“[^”]*”)|(\d{4}-\d\d-\d\d \d\d:\d\d) [-+]\d\d:\d\d`)
	permissionRule = regexp.MustCompile(`[a-z]+(?: AND [a-z]+)+`)
)

// reason says why something was refused.
func (l locale) reason(failure *fault.Error) string {
	return l.withPermissionNames(withoutOffsets(l.in(failure.Detail)))
}

// withoutOffsets writes a message's times as the pages write all others. The layout
// names the zone to a reader who is in another.
func withoutOffsets(message string) string { return zonedTime.ReplaceAllString(message, "$1$2") }

func (l locale) withPermissionNames(message string) string {
	return permissionRule.ReplaceAllStringFunc(message, func(rule string) string {
		names := collect(strings.Split(rule, " AND "), func(name string) string { return "“" + l.label(permissionTerms, name) + "”" })
		return strings.Join(names, l.t(" and ", "和"))
	})
}

// withLabels calls the form's controls by their labels. A name that is also an
// English word, such as "year", is told from that word only among Chinese.
func (f *form) withLabels(message string) string {
	return apiName.ReplaceAllStringFunc(message, func(match string) string {
		name := strings.TrimPrefix(match, " ")
		if !strings.Contains(name, "_") && f.c.language != fault.Chinese {
			return match
		}
		for _, k := range f.all {
			if k.Label != "" && k.Name[strings.LastIndex(k.Name, ".")+1:] == name {
				return f.c.t(" “%s”", "“%s”", k.Label)
			}
		}
		return match
	})
}

func capitalized(text string) string {
	first, size := utf8.DecodeRuneInString(text)
	return string(unicode.ToUpper(first)) + text[size:]
}

var parameterHint = regexp.MustCompile(` ?[(（]\?[a-z]+=.*[)）]`)

// withoutParameters drops a message's hint for the API, such as "(?sheet=all)".
func withoutParameters(message fault.Text) fault.Text {
	return fault.Text{EN: parameterHint.ReplaceAllString(message.EN, ""), ZH: parameterHint.ReplaceAllString(message.ZH, "")}
}
