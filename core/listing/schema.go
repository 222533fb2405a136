package listing

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"laurel/core/fault"
	"laurel/core/scalar"
)

// Schema says how one list can be filtered and sorted.
type Schema struct {
	Attributes []Attribute
	// Search names the text attributes in which Query.Search looks.
	Search []string
	// Order is the sort of a query that names none. The id comes last anyway.
	Order []string
	// Prefix, if set, starts the names of attributes that only the service knows,
	// and adds by With. Until then any such name passes for a Text.
	Prefix string

	hidden []string
}

// Attribute is something that a list can be filtered on.
type Attribute struct {
	Name string
	Kind Kind
	// Stored is the attribute's name in the store, if that differs.
	Stored string
	// Unspaced, for a person's name, is where scalar.Unspaced of it is stored if that
	// differs. A filter or a search then finds the name whatever its spacing.
	Unspaced string
	// OneOf lists the valid values of a Text, if there are only a few.
	OneOf []string
	// Tidy turns typed Text into its stored form.
	Tidy func(string) string
	Use  Use
}

// Use is how a filter on an attribute works.
type Use int

const (
	// Compared attributes can be matched, bounded and sorted on.
	Compared Use = iota
	// Part attributes can be sorted on, and a filter matches any part of their text.
	Part
	// Member attributes are stored as arrays; a filter matches any one element.
	Member
	// Switch attributes are not stored. The service reads them with Value.
	Switch
	// Words attributes are switches that take a list, repeated or separated by
	// commas. The service reads them with Query.Words.
	Words
)

// Kind is the type of an attribute's values.
type Kind int

// The kinds.
const (
	Text Kind = iota
	Integer
	Number
	Time
	Date
	Boolean
)

// Attributes declares several plain attributes of one kind.
func Attributes(kind Kind, names ...string) []Attribute {
	attributes := make([]Attribute, len(names))
	for i, name := range names {
		attributes[i] = Attribute{Name: name, Kind: kind}
	}
	return attributes
}

// With returns the schema with the attributes that its Prefix stands for.
func (s Schema) With(attributes []Attribute) Schema {
	s.Attributes, s.Prefix = slices.Concat(s.Attributes, attributes), ""
	return s
}

// Hiding returns the schema for a caller who may not read the attributes: using
// one is refused, and searches pass over them.
func (s Schema) Hiding(names ...string) Schema {
	s.hidden = slices.Concat(s.hidden, names)
	s.Search = slices.DeleteFunc(slices.Clone(s.Search), func(name string) bool { return slices.Contains(names, name) })
	return s
}

// Value returns the query's value for a Switch attribute, if it has a valid one.
// V is int64 for an Integer, bool for a Boolean, and string for Text.
func Value[V any](s Schema, q Query, name string) (value V, given bool) {
	attribute, known := s.attribute(name)
	if !known || len(q.Filters[name]) == 0 {
		return value, false
	}
	parsed, valid := attribute.parse(q.Filters[name][0])
	value, given = parsed.(V)
	return value, given && valid
}

func (s Schema) attribute(name string) (Attribute, bool) {
	i := slices.IndexFunc(s.Attributes, func(a Attribute) bool { return a.Name == name })
	if i < 0 {
		return Attribute{Name: name}, s.Prefix != "" && strings.HasPrefix(name, s.Prefix)
	}
	return s.Attributes[i], true
}

func (a Attribute) field() string { return cmp.Or(a.Stored, a.Name) }

// parse returns the value as one of the types that ports.Condition takes.
func (a Attribute) parse(text string) (any, bool) {
	switch a.Kind {
	case Integer:
		return scalar.ParseInteger(text)
	case Number:
		return scalar.ParseNumber(text)
	case Time:
		instant, ok := scalar.ParseTime(text)
		return int64(instant), ok
	case Date:
		date, ok := scalar.ParseDate(text)
		return string(date), ok
	case Boolean:
		value, err := strconv.ParseBool(text)
		return value, err == nil
	default:
		if text = scalar.Visible(text); a.Tidy != nil {
			text = a.Tidy(text)
		}
		return text, len(text) <= maxTextBytes && (a.OneOf == nil || slices.Contains(a.OneOf, text))
	}
}

func (a Attribute) expected() fault.Text {
	if a.OneOf != nil {
		return fault.Say("one of %s", "%s 之一", strings.Join(a.OneOf, ", "))
	}
	return map[Kind]fault.Text{
		Text:    fault.Say("text of at most %d bytes", "不超过 %d 字节的文本", maxTextBytes),
		Integer: {EN: "a whole number", ZH: "整数"},
		Number:  {EN: "a number", ZH: "数字"},
		Time:    {EN: "Unix seconds or an RFC 3339 time", ZH: "Unix 秒数或 RFC 3339 时间"},
		Date:    {EN: "a date of the form yyyy-MM-dd", ZH: "yyyy-MM-dd 格式的日期"},
		Boolean: {EN: "true or false", ZH: "true 或 false"},
	}[a.Kind]
}
