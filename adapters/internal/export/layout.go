package export

import (
	"fmt"
	"reflect"
	"slices"
	"strings"

	"laurel/adapters/internal/attribute"
	"laurel/core/fault"
)

// layout is how people read one type of row.
type layout struct {
	title   fault.Text
	columns []column
	// without names the attributes that only a program has a use for. Ids of records need not be named.
	without string
	// isRoster has the columns headed as an import of people expects them.
	isRoster bool
}

type kind int

const (
	plainKind kind = iota
	moneyKind
	scoreKind
	codeKind
	personKind
	textKind
)

// column is an attribute with its label, and the way in which its values are written.
type column struct {
	attribute  string
	label      fault.Text
	kind       kind
	vocabulary string
	text       func(any) fault.Text
}

func say(en, zh string) fault.Text { return fault.Text{EN: en, ZH: zh} }

// plain is for text, numbers, times, and yes or no.
func plain(attribute, en, zh string) column { return column{attribute: attribute, label: say(en, zh)} }

// money is for cents.
func money(attribute, en, zh string) column { return plain(attribute, en, zh).as(moneyKind) }

// score is for a number that is negative while there is none.
func score(attribute, en, zh string) column { return plain(attribute, en, zh).as(scoreKind) }

// person is for the ids of users.
func person(attribute, en, zh string) column { return plain(attribute, en, zh).as(personKind) }

// code is for the values of a vocabulary.
func code(attribute, vocabulary, en, zh string) column {
	return plain(attribute, en, zh).of(vocabulary)
}

// texts is for a list of structs.
func texts[T any](attribute, en, zh string, text func(T) fault.Text) column {
	return column{attribute: attribute, label: say(en, zh), kind: textKind, text: func(item any) fault.Text { return text(item.(T)) }}
}

func (c column) as(k kind) column {
	c.kind = k
	return c
}

func (c column) of(vocabulary string) column {
	c.vocabulary = vocabulary
	return c.as(codeKind)
}

// HasLayout reports whether rows of a type can be exported with a Wording.
func HasLayout(row reflect.Type) bool {
	_, known := layouts[row]
	return known
}

// Gaps names each attribute that has no label and each code that has no word, for a test.
func Gaps(words Words) (gaps []string) {
	for row, l := range layouts {
		for _, gap := range l.gaps(row, words) {
			gaps = append(gaps, fmt.Sprintf("%s: %s", row, gap))
		}
	}
	slices.Sort(gaps)
	return gaps
}

func (l layout) gaps(row reflect.Type, words Words) (gaps []string) {
	named := strings.Fields(l.without)
	for _, col := range l.columns {
		named = append(named, col.attribute)
		if a, exists := attribute.Find(row, col.attribute); exists {
			gaps = append(gaps, col.gaps(a, words)...)
		}
	}
	for _, name := range named {
		if !attribute.Has(row, name) {
			gaps = append(gaps, name+" is no attribute")
		}
	}
	for _, a := range attribute.All(row) {
		isID := a.Name == "id" || a.Name != "student_id" && strings.HasSuffix(strings.TrimSuffix(a.Name, "s"), "_id")
		if !isID && a.Tag.Get("export") != "-" && !slices.Contains(named, a.Name) {
			gaps = append(gaps, a.Name+" has no label")
		}
	}
	return gaps
}

func (c column) gaps(a attribute.Attribute, words Words) (gaps []string) {
	if a.Tag.Get("export") == "-" {
		gaps = append(gaps, a.Name+" must stay out of exports")
	}
	if isCents := strings.Contains(a.Tag.Get("doc"), "cents"); isCents && c.kind != moneyKind {
		gaps = append(gaps, a.Name+" is money")
	}
	element := a.Type
	for element.Kind() == reflect.Pointer || element.Kind() == reflect.Slice {
		element = element.Elem()
	}
	for _, value := range attribute.Values(element) {
		if _, known := words(c.vocabulary, value); !known {
			gaps = append(gaps, fmt.Sprintf("%s has no word for %q", a.Name, value))
		}
	}
	return gaps
}
