package fault

import (
	"fmt"
	"strconv"
)

// Language is one of those that Laurel speaks, as a BCP 47 tag.
type Language string

// The languages.
const (
	English Language = "en"
	Chinese Language = "zh-CN"
)

// Values lists the valid values.
func (Language) Values() []Language { return []Language{English, Chinese} }

// Text is one message in every language. Writing them side by side means that a
// translation cannot be missing.
type Text struct {
	EN string `json:"en"`
	ZH string `json:"zh"`
}

// Say formats a message as fmt.Sprintf does. An argument that is itself a Text
// is put in the language of the sentence around it, and a float64 takes %v.
func Say(en, zh string, args ...any) Text {
	format := func(language Language, layout string) string {
		local := make([]any, len(args))
		for i, arg := range args {
			switch arg := arg.(type) {
			case Text:
				local[i] = arg.In(language)
			case float64:
				local[i] = spelledOut(arg)
			default:
				local[i] = arg
			}
		}
		return fmt.Sprintf(layout, local...)
	}
	return Text{EN: format(English, en), ZH: format(Chinese, zh)}
}

// spelledOut writes 1000000 where fmt writes 1e+06.
func spelledOut(number float64) string {
	const maxLength = 24
	if text := strconv.FormatFloat(number, 'f', -1, 64); len(text) <= maxLength {
		return text
	}
	return fmt.Sprint(number)
}

// In returns the message in the language.
func (t Text) In(language Language) string {
	if language == Chinese {
		return t.ZH
	}
	return t.EN
}

// Excerpt shortens a user's text for quoting in a message.
func Excerpt(text string) string {
	const most = 60
	count := 0
	for offset := range text {
		if count++; count > most {
			return text[:offset] + "…"
		}
	}
	return text
}

// Verbatim is a text that is the same in every language, such as a name.
func Verbatim(text string) Text { return Text{EN: text, ZH: text} }
