package rest

import (
	"reflect"

	"laurel/adapters/internal/attribute"
)

// direction says which of a type's schemas is wanted.
type direction int

const (
	shownAsXML direction = iota
	shown
	sentWhole
	sentInPart
)

func (way direction) isSent() bool { return way >= sentWhole }

// schemas makes OpenAPI schemas from Go types.
type schemas struct {
	embeds     map[reflect.Type][]embed
	components map[string]*apiSchema
	names      map[usage]string
}

// body returns a reference to the schema of a whole request or response.
func (s *schemas) body(t reflect.Type, way direction) *apiSchema {
	return s.component(t, way, func() *apiSchema {
		if t.Kind() == reflect.Struct {
			return s.namedObject(t, way)
		}
		schema := s.of(t, way)
		if way == shownAsXML && t.Kind() == reflect.Slice {
			schema.XML.Name, schema.Items = listElement, asElement(s.of(t.Elem(), way), elementName(t))
		}
		return schema
	})
}

func (s *schemas) of(t reflect.Type, way direction) *apiSchema {
	switch t {
	case timeType:
		seconds := integerSchema()
		if seconds.Title = "Unix seconds"; !way.isSent() {
			return seconds
		}
		return &apiSchema{OneOf: []*apiSchema{seconds, textSchema("date-time")}}
	case dateType:
		return textSchema("date")
	case valueType:
		return &apiSchema{OneOf: []*apiSchema{textSchema(""), {Type: "number"}}}
	case rawJSONType:
		return &apiSchema{}
	}
	switch t.Kind() {
	case reflect.Pointer:
		return s.of(t.Elem(), way)
	case reflect.Slice:
		array := &apiSchema{Type: "array", Items: s.of(t.Elem(), min(way, sentWhole))} // an array is replaced, never merged
		if way == shownAsXML {
			array.XML, array.Items = apiXML{Wrapped: true}, asElement(array.Items, itemElement)
		}
		return array
	case reflect.Map:
		if way.isSent() {
			return &apiSchema{Type: "object", AdditionalProperties: s.orNull(t.Elem(), way)}
		}
		return &apiSchema{Type: "object", AdditionalProperties: s.of(t.Elem(), way)}
	case reflect.Struct:
		if t.Name() == "" {
			return s.object(t, way)
		}
		return s.body(t, way)
	case reflect.Int, reflect.Int64:
		return integerSchema()
	case reflect.Float64:
		return &apiSchema{Type: "number"}
	case reflect.Bool:
		return &apiSchema{Type: "boolean"}
	default:
		return choiceSchema(attribute.Values(t))
	}
}

// orNull is of for a value that a request can clear. In OpenAPI 3.0 a reference
// cannot be made nullable, so an object is written in place.
func (s *schemas) orNull(t reflect.Type, way direction) *apiSchema {
	if t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	var schema *apiSchema
	if t.Kind() == reflect.Struct && t != valueType {
		schema = s.object(t, way)
	} else {
		schema = s.of(t, way)
	}
	schema.Nullable = true
	if schema.OneOf != nil {
		schema.OneOf[0].Nullable = true
	}
	if schema.Enum != nil {
		schema.Enum = append(schema.Enum, nil)
	}
	return schema
}

func (s *schemas) namedObject(t reflect.Type, way direction) *apiSchema {
	object := s.object(t, way)
	if way.isSent() {
		return object
	}
	for _, e := range s.embeds[t] {
		object.Properties[e.name] = s.property(e.name, e.of, way)
	}
	if way == shownAsXML {
		object.XML.Name = elementName(t)
	}
	return object
}

func (s *schemas) object(t reflect.Type, way direction) *apiSchema {
	object := &apiSchema{Type: "object", Properties: map[string]*apiSchema{}}
	for _, a := range attribute.All(t) {
		var property *apiSchema
		if way.isSent() && !isRequired(a, sentWhole) && a.Tag.Get("input") != "required" {
			property = s.orNull(a.Type, way)
		} else {
			property = s.property(a.Name, a.Type, way)
		}
		if object.Properties[a.Name] = property; property.Ref == "" {
			property.Description = a.Tag.Get("doc")
		}
		if isRequired(a, way) {
			object.Required = append(object.Required, a.Name)
		}
	}
	return object
}

func (s *schemas) property(name string, t reflect.Type, way direction) *apiSchema {
	property := s.of(t, way)
	if way == shownAsXML && property.Ref != "" {
		return asElement(property, name)
	}
	return property
}

// asElement names a schema's element in XML, overruling the name that it has alone.
func asElement(schema *apiSchema, name string) *apiSchema {
	if schema.Ref != "" {
		schema = &apiSchema{AllOf: []*apiSchema{schema}}
	}
	schema.XML.Name = name
	return schema
}

func isRequired(a attribute.Attribute, way direction) bool {
	_, hasDefault := a.Tag.Lookup("default")
	return !a.Optional && (!way.isSent() || (way == sentWhole && !hasDefault && a.Tag.Get("input") != "optional"))
}
