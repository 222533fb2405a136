package rest

import (
	"encoding/json"
	"path"
	"reflect"
	"strings"
)

// direction says which of a type's schemas is wanted.
type direction int

const (
	shown direction = iota
	sentWhole
	sentInPart
)

// schemas makes OpenAPI schemas from Go types. What responses hold becomes a
// component; what requests hold is written in place.
type schemas struct {
	embeds     map[reflect.Type][]embed
	components map[string]*apiSchema
	names      map[reflect.Type]string
}

func (s *schemas) of(t reflect.Type, way direction) *apiSchema {
	switch t {
	case timeType:
		seconds := integerSchema()
		if seconds.Title = "Unix seconds"; way == shown {
			return seconds
		}
		return &apiSchema{OneOf: []*apiSchema{seconds, textSchema("date-time")}}
	case dateType:
		return textSchema("date")
	case valueType:
		text := textSchema("")
		text.Nullable = way == sentInPart
		return &apiSchema{OneOf: []*apiSchema{text, {Type: "number"}}, Nullable: text.Nullable}
	case rawJSONType:
		return &apiSchema{}
	}
	switch t.Kind() {
	case reflect.Pointer:
		return s.of(t.Elem(), way)
	case reflect.Slice:
		return &apiSchema{Type: "array", Items: s.of(t.Elem(), min(way, sentWhole))} // an array is replaced, never merged
	case reflect.Map:
		return &apiSchema{Type: "object", AdditionalProperties: s.of(t.Elem(), way)}
	case reflect.Struct:
		if way == shown {
			return s.component(t)
		}
		return s.object(t, way)
	case reflect.Int, reflect.Int64:
		return integerSchema()
	case reflect.Float64:
		return &apiSchema{Type: "number"}
	case reflect.Bool:
		return &apiSchema{Type: "boolean"}
	default:
		return &apiSchema{Type: "string", Enum: valuesOf(t)}
	}
}

func (s *schemas) component(t reflect.Type) *apiSchema {
	name, known := s.names[t]
	if !known {
		if name = capitalized(t.Name()); s.components[name] != nil {
			name = capitalized(path.Base(t.PkgPath())) + name
		}
		// Registered before it is filled in, since embeds can lead back to it.
		s.names[t], s.components[name] = name, &apiSchema{}
		*s.components[name] = *s.object(t, shown)
		for _, e := range s.embeds[t] {
			s.components[name].Properties[e.name] = s.of(e.of, shown)
		}
	}
	return &apiSchema{Ref: "#/components/schemas/" + name}
}

func (s *schemas) object(t reflect.Type, way direction) *apiSchema {
	object := &apiSchema{Type: "object", Properties: map[string]*apiSchema{}}
	for _, a := range attributesOf(t) {
		property := s.of(a.typ, way)
		object.Properties[a.name] = property
		if a.isRequired(way) {
			object.Required = append(object.Required, a.name)
		}
		if property.Ref == "" {
			property.Description = a.tag.Get("doc")
			property.Nullable = way == sentInPart && a.optional && property.Type != "" && property.Enum == nil
		}
	}
	return object
}

func (a attribute) isRequired(way direction) bool {
	_, hasDefault := a.tag.Lookup("default")
	return !a.optional && (way == shown || (way == sentWhole && !hasDefault && a.tag.Get("input") != "optional"))
}

func capitalized(name string) string { return strings.ToUpper(name[:1]) + name[1:] }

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
		for _, a := range attributesOf(t) {
			if given := a.tag.Get("example"); given != "-" && (way == shown || a.tag.Get("input") != "optional") {
				members = append(members, member{name: a.name, value: exampleOf(a.typ, given, way)})
			}
		}
		example = members
	case kind == reflect.String:
		example = append(valuesOf(t), "text")[0]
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
