// Package check validates and tidies the attributes of an input.
//
// A check rewrites the value it is given into its stored form, and records what
// is wrong with it. An empty value passes every check but Required.
package check

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"laurel/core/fault"
)

// The lengths, in characters, of the usual kinds of text.
const (
	MaxCode  = 64
	MaxName  = 200
	MaxProse = 10_000
)

// lineEnds also covers the vertical tab and form feed that a word processor pastes.
var lineEnds = strings.NewReplacer("\r\n", "\n", "\r", "\n", "\v", "\n", "\f", "\n", "\u0085", "\n", "\u2028", "\n", "\u2029", "\n")

// Required records a problem if the value is empty and none is recorded yet.
func Required[V comparable](p *fault.Problems, attribute string, value V) {
	var empty V
	if value == empty && !p.Has(attribute) {
		p.Missing(attribute)
	}
}

// Prose checks text of several lines, and keeps its indentation.
func Prose(p *fault.Problems, attribute string, value *string, most int) {
	*value = lineEnds.Replace(*value)
	if strings.TrimSpace(*value) == "" {
		*value = ""
	}
	if !utf8.ValidString(*value) {
		p.Invalid(attribute, "is not UTF-8 text", "不是有效的 UTF-8 文本")
		return
	}
	for _, r := range *value {
		if unicode.IsControl(r) && r != '\n' && r != '\t' {
			p.Invalid(attribute, "holds the control character %U", "含有控制字符 %U", r)
			return
		}
	}
	if length := utf8.RuneCountInString(*value); length > most {
		p.Invalid(attribute, "has %d characters, and at most %d are allowed", "有 %d 个字符，最多允许 %d 个", length, most)
	}
}

// Line checks and trims text of one line.
func Line(p *fault.Problems, attribute string, value *string, most int) {
	*value = strings.TrimSpace(*value)
	Prose(p, attribute, value, most)
	if strings.Contains(*value, "\n") && !p.Has(attribute) {
		p.Invalid(attribute, "must be a single line", "不能包含换行")
	}
}

// RequiredLine is Line and Required together.
func RequiredLine(p *fault.Problems, attribute string, value *string, most int) {
	Line(p, attribute, value, most)
	Required(p, attribute, *value)
}

// Words checks a list of short lines, and returns it trimmed and without repeats.
func Words(p *fault.Problems, attribute string, given []string, most int) []string {
	if !Count(p, attribute, len(given), most) {
		return nil
	}
	var words []string
	for _, word := range given {
		if RequiredLine(p, attribute, &word, MaxName); !slices.Contains(words, word) {
			words = append(words, word)
		}
	}
	return words
}

// Enum is a string type that lists its valid values.
type Enum[E any] interface {
	~string
	Values() []E
}

// OneOf checks that a value is among those of its type.
func OneOf[E Enum[E]](p *fault.Problems, attribute string, value E) {
	if value != "" && !slices.Contains(value.Values(), value) {
		p.Invalid(attribute, "must be one of %s, not %q", "必须是 %s 之一，而不是 %q",
			strings.Join(Names[E](), ", "), fault.Excerpt(string(value)))
	}
}

// Names returns the valid values of a type as strings.
func Names[E Enum[E]]() []string {
	var names []string
	for _, value := range E("").Values() {
		names = append(names, string(value))
	}
	return names
}

// RequiredOneOf is Required and OneOf together.
func RequiredOneOf[E Enum[E]](p *fault.Problems, attribute string, value E) {
	Required(p, attribute, value)
	OneOf(p, attribute, value)
}
