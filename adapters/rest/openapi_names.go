package rest

import (
	"path"
	"reflect"
	"strings"
)

// A schema's name is promised, and comes from its Go type. For a type Honor:
//
//	Honor, HonorList        what a response holds
//	HonorXml, HonorListXml  the same in XML
//	HonorInput              a whole request
//	HonorPatch              a request that changes only what it sends
//
// Of two types with one name, the one that the route table reaches later gets
// its package's name in front.

// usage is a Go type in one direction.
type usage struct {
	of  reflect.Type
	way direction
}

// component returns a reference to the named schema of a type, which it builds once.
func (s *schemas) component(t reflect.Type, way direction, build func() *apiSchema) *apiSchema {
	name, known := s.names[usage{t, way}]
	if !known {
		if name = s.nameFor(t, way); s.components[name] != nil {
			name = capitalized(path.Base(elementOf(t).PkgPath())) + name
		}
		if s.components[name] != nil {
			panic("rest: two schemas would be named " + name)
		}
		// Registered before it is built, since embeds can lead back to it.
		s.names[usage{t, way}], s.components[name] = name, &apiSchema{}
		*s.components[name] = *build()
	}
	return referenceTo(name)
}

func (s *schemas) nameFor(t reflect.Type, way direction) string {
	name := capitalized(elementOf(t).Name())
	switch {
	case way == shownAsXML:
		return path.Base(s.body(t, shown).Ref) + "Xml"
	case way == shown && t.Kind() == reflect.Slice && t.Elem().Kind() == reflect.Struct:
		return path.Base(s.body(t.Elem(), shown).Ref) + "List"
	case way == shown && t.Kind() == reflect.Slice:
		return name + "List"
	case way == sentInPart:
		return strings.TrimSuffix(name, "Input") + "Patch"
	case way == sentWhole && !strings.HasPrefix(name, "New"):
		return strings.TrimSuffix(name, "Input") + "Input"
	}
	return name
}

// file returns the schema of a body that is not made from a Go type.
func (s *schemas) file(mediaType string) *apiSchema {
	name, schema := "FileBytes", textSchema("binary")
	switch mediaType {
	case "multipart/form-data":
		name, schema = "FileUpload", &apiSchema{Type: "object", Properties: map[string]*apiSchema{"file": schema}, Required: []string{"file"}}
	case "application/json":
		name, schema = "JsonDocument", &apiSchema{Type: "object", AdditionalProperties: &apiSchema{}}
	case "text/plain", "text/html":
		name, schema = "PlainText", textSchema("")
	}
	s.components[name] = schema
	return referenceTo(name)
}

func referenceTo(name string) *apiSchema { return &apiSchema{Ref: "#/components/schemas/" + name} }

func elementOf(t reflect.Type) reflect.Type {
	if t.Kind() == reflect.Slice {
		return t.Elem()
	}
	return t
}

func capitalized(name string) string { return strings.ToUpper(name[:1]) + name[1:] }
