package rest

import (
	"encoding/json"
	"reflect"

	"laurel/adapters/internal/attribute"
)

// exampleOf makes up a value of a type from its example tags.
func exampleOf(t reflect.Type, given string, way direction) json.RawMessage {
	if t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	var example any
	switch kind := t.Kind(); {
	case given != "" && kind != reflect.String:
		return json.RawMessage(given)
	case given != "":
		example = given
	case t == timeType:
		example = 1790784000
	case t == dateType:
		example = "2026-10-01"
	case t == valueType:
		example = "text"
	case t == rawJSONType, kind == reflect.Map:
		example = object{}
	case kind == reflect.Slice:
		example = []json.RawMessage{exampleOf(t.Elem(), "", way)}
	case kind == reflect.Struct:
		members := object{}
		for _, a := range attribute.All(t) {
			if given := a.Tag.Get("example"); given != "-" && (way == shown || a.Tag.Get("input") != "optional") {
				members = append(members, member{name: a.Name, value: exampleOf(a.Type, given, way)})
			}
		}
		example = members
	case kind == reflect.String:
		example = append(attribute.Values(t), "text")[0]
	case kind == reflect.Bool:
		example = false
	default:
		example = 1
	}
	encoded, err := encodeJSON(example)
	if err != nil {
		panic("rest: an example tag within " + t.String() + " is not JSON")
	}
	return encoded
}
