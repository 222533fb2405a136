package testmongo

import (
	"cmp"
	"regexp"
	"slices"

	"go.mongodb.org/mongo-driver/v2/bson"
)

// scalar is a value as it compares. The zero value is null, or a missing field.
type scalar struct {
	kind   bson.Type
	number float64
	text   string
}

func scalarOf(value bson.RawValue) scalar {
	switch {
	case value.IsZero(), value.Type == bson.TypeNull:
		return scalar{}
	case value.IsNumber():
		return scalar{kind: bson.TypeDouble, number: value.AsFloat64()}
	case value.Type == bson.TypeString:
		return scalar{kind: value.Type, text: value.StringValue()}
	}
	return scalar{kind: value.Type, text: string(value.Value)}
}

func (s scalar) compare(other scalar) int {
	return cmp.Or(cmp.Compare(s.kind, other.kind), cmp.Compare(s.number, other.number), cmp.Compare(s.text, other.text))
}

// find returns the matches in no order. It scans unless the filter names ids.
func (tx *transaction) find(in *collection, filter bson.RawValue) (found []bson.Raw) {
	matches, cells := compile(filter), in.documents
	if ids, named := namedIDs(filter); named {
		cells = map[scalar]*cell{}
		for _, id := range ids {
			if c := in.documents[scalarOf(id)]; c != nil {
				cells[scalarOf(id)] = c
			}
		}
	}
	for _, c := range cells {
		if document := tx.read(c); document != nil && matches(document) {
			found = append(found, document)
		}
	}
	return found
}

func namedIDs(filter bson.RawValue) (ids []bson.RawValue, named bool) {
	document, _ := filter.DocumentOK()
	if id := document.Lookup("_id"); id.Type != bson.TypeEmbeddedDocument {
		return []bson.RawValue{id}, !id.IsZero()
	}
	list := document.Lookup("_id", "$in")
	return valuesOf(list), !list.IsZero()
}

func compile(filter bson.RawValue) func(bson.Raw) bool {
	var all []func(bson.Raw) bool
	for _, element := range elementsOf(filter) {
		field, wanted := element.Key(), element.Value()
		switch {
		case field == "$and":
			for _, part := range valuesOf(wanted) {
				all = append(all, compile(part))
			}
		case field == "$or":
			all = append(all, either(valuesOf(wanted)))
		case wanted.Type == bson.TypeEmbeddedDocument:
			for _, operator := range elementsOf(wanted) {
				all = append(all, onField(field, testFor(operator.Key(), operator.Value())))
			}
		default:
			all = append(all, onField(field, testFor("$eq", wanted)))
		}
	}
	return func(document bson.Raw) bool {
		return !slices.ContainsFunc(all, func(matches func(bson.Raw) bool) bool { return !matches(document) })
	}
}

func either(filters []bson.RawValue) func(bson.Raw) bool {
	var parts []func(bson.Raw) bool
	for _, filter := range filters {
		parts = append(parts, compile(filter))
	}
	return func(document bson.Raw) bool {
		return slices.ContainsFunc(parts, func(matches func(bson.Raw) bool) bool { return matches(document) })
	}
}

// onField tests a field, or each element of one that is an array.
func onField(field string, test func(scalar) bool) func(bson.Raw) bool {
	return func(document bson.Raw) bool {
		value := document.Lookup(field)
		return test(scalarOf(value)) || slices.ContainsFunc(valuesOf(value), func(v bson.RawValue) bool { return test(scalarOf(v)) })
	}
}

func testFor(operator string, operand bson.RawValue) func(scalar) bool {
	if pattern, _, is := operand.RegexOK(); is {
		compiled := regexp.MustCompile(pattern)
		return func(s scalar) bool { return s.kind == bson.TypeString && compiled.MatchString(s.text) }
	}
	switch wanted := scalarOf(operand); operator {
	case "$eq":
		return func(s scalar) bool { return s == wanted }
	case "$gte":
		return func(s scalar) bool { return s.kind == wanted.kind && s.compare(wanted) >= 0 }
	case "$lte":
		return func(s scalar) bool { return s.kind == wanted.kind && s.compare(wanted) <= 0 }
	case "$exists":
		return func(s scalar) bool { return s != scalar{} }
	case "$in":
		set := map[scalar]bool{}
		for _, value := range valuesOf(operand) {
			set[scalarOf(value)] = true
		}
		return func(s scalar) bool { return set[s] }
	}
	panic("testmongo: unknown operator " + operator)
}

func sortBy(documents []bson.Raw, sort bson.RawValue) {
	for _, key := range slices.Backward(elementsOf(sort)) {
		field, direction := key.Key(), int(key.Value().AsInt64())
		slices.SortStableFunc(documents, func(a, b bson.Raw) int {
			return direction * scalarOf(a.Lookup(field)).compare(scalarOf(b.Lookup(field)))
		})
	}
}

// elementsOf is empty for what is no document.
func elementsOf(value bson.RawValue) (elements []bson.RawElement) {
	if document, is := value.DocumentOK(); is {
		elements, _ = document.Elements()
	}
	return elements
}

// valuesOf is empty for what is no array.
func valuesOf(value bson.RawValue) (values []bson.RawValue) {
	if array, is := value.ArrayOK(); is {
		values, _ = array.Values()
	}
	return values
}
