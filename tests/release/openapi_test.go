package release

import (
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/getkin/kin-openapi/openapi3"
)

// describeRoutes states what each operation takes and answers. What it takes is
// spelled out, since a client does not notice how the document arranges it.
func describeRoutes(document *openapi3.T) facts {
	f := facts{}
	for template, item := range document.Paths.Map() {
		for method, operation := range item.Operations() {
			route := method + " " + template
			f.add(route, "is operation %s", operation.OperationID)
			f.add(route, "is action %s", operation.Extensions["x-action"])
			if operation.Security != nil && len(*operation.Security) > 0 {
				f.add(route, demand+"a token")
			}
			for _, p := range operation.Parameters {
				f.takes(fmt.Sprint(route, " ", p.Value.In, " ", p.Value.Name), p.Value.Schema.Value)
				if p.Value.Required && p.Value.In != openapi3.ParameterInPath {
					f.add(route, demand+"%s %s", p.Value.In, p.Value.Name)
				}
			}
			f.body(route, operation.RequestBody)
			f.answers(route, operation.Responses)
		}
	}
	return f
}

func (f facts) body(route string, body *openapi3.RequestBodyRef) {
	if body == nil {
		return
	}
	if body.Value.Required {
		f.add(route, demand+"a body")
	}
	for mediaType, media := range body.Value.Content {
		f.add(route, "takes %s", mediaType)
		if media.Schema != nil && media.Schema.Value.Type.Is("object") {
			f.takes(route+" body", media.Schema.Value)
		}
	}
}

// takes states each kind of value that a client may send.
func (f facts) takes(subject string, schema *openapi3.Schema) {
	if schema.Nullable {
		f.add(subject, "takes null")
	}
	if branches := slices.Concat(schema.OneOf, schema.AnyOf, schema.AllOf); len(branches) > 0 {
		for _, branch := range branches {
			f.takes(subject, branch.Value)
		}
		return
	}
	for _, value := range schema.Enum {
		if value != nil {
			f.add(subject, "takes %q", value)
		}
	}
	if len(schema.Enum) == 0 {
		f.add(subject, "takes %s", kindOf(schema))
	}
	if schema.Max != nil {
		f.add(subject, bound+"%.0f", *schema.Max)
	}
	for _, name := range schema.Required {
		f.add(subject, demand+"%s", name)
	}
	for suffix, part := range partsOf(schema) {
		f.takes(subject+suffix, part.Value)
	}
}

func (f facts) answers(route string, responses *openapi3.Responses) {
	for status, response := range responses.Map() {
		if !strings.HasPrefix(status, "2") || status == "206" {
			continue
		}
		f.add(route, "answers %s", status)
		for name := range response.Value.Headers {
			f.add(route, "answers with the header %s", name)
		}
		for mediaType, media := range response.Value.Content {
			f.add(route, "answers as %s", mediaType)
			if strings.HasSuffix(mediaType, "json") && media.Schema != nil {
				f.add(route, "answers as %s with %s", mediaType, nameOf(media.Schema))
			}
		}
	}
}

// describeSchemas states the name of each schema, and the attributes of those
// that are shown. Those of the others are stated with their routes.
func describeSchemas(document *openapi3.T) facts {
	f := facts{}
	for name := range document.Components.Schemas {
		f.add(name, "is a schema")
	}
	for _, response := range responsesOf(document) {
		if media := response.Content["application/json"]; media != nil && media.Schema != nil {
			f.reaches(media.Schema)
		}
	}
	return f
}

func responsesOf(document *openapi3.T) map[string]*openapi3.Response {
	responses := map[string]*openapi3.Response{"a failure": document.Components.Responses["Failure"].Value}
	for template, item := range document.Paths.Map() {
		for method, operation := range item.Operations() {
			for status, response := range operation.Responses.Map() {
				if strings.HasPrefix(status, "2") && status != "206" {
					responses[method+" "+template] = response.Value
				}
			}
		}
	}
	return responses
}

// reaches describes the named objects within a schema, each once.
func (f facts) reaches(schema *openapi3.SchemaRef) {
	if isNamedObject(schema) {
		name := path.Base(schema.Ref)
		if f[name+": is shown"] {
			return
		}
		f.add(name, "is shown")
		f.shows(name, schema.Value)
	}
	for _, part := range partsOf(schema.Value) {
		f.reaches(part)
	}
}

func (f facts) shows(subject string, schema *openapi3.Schema) {
	for _, name := range schema.Required {
		f.add(subject+"."+name, "is always there")
	}
	for _, value := range schema.Enum {
		f.add(subject, "may be %q", value)
	}
	for suffix, part := range partsOf(schema) {
		f.add(subject+suffix, "is %s", nameOf(part))
		if !isNamedObject(part) {
			f.shows(subject+suffix, part.Value)
		}
	}
}

// describeXML states the elements around each answer. Within them, elements are
// named as the attributes are.
func describeXML(document *openapi3.T) facts {
	f := facts{}
	for subject, response := range responsesOf(document) {
		media := response.Content["application/xml"]
		if media == nil || media.Schema == nil {
			continue
		}
		var elements []string
		for schema := media.Schema; schema != nil && schema.Value.XML != nil; schema = schema.Value.Items {
			elements = append(elements, "<"+schema.Value.XML.Name+">")
		}
		f.add(subject, "is %s", strings.Join(elements, ""))
	}
	return f
}

// partsOf returns the schemas within one, by what they add to its subject.
func partsOf(schema *openapi3.Schema) map[string]*openapi3.SchemaRef {
	parts := map[string]*openapi3.SchemaRef{}
	for name, property := range schema.Properties {
		parts["."+name] = property
	}
	if schema.Items != nil {
		parts["[]"] = schema.Items
	}
	if values := schema.AdditionalProperties.Schema; values != nil {
		parts[".*"] = values
	}
	return parts
}

func isNamedObject(schema *openapi3.SchemaRef) bool {
	return schema.Ref != "" && schema.Value.Type.Is("object")
}

func nameOf(schema *openapi3.SchemaRef) string {
	switch {
	case isNamedObject(schema):
		return path.Base(schema.Ref)
	case schema.Value.Items != nil:
		return "array of " + nameOf(schema.Value.Items)
	}
	return kindOf(schema.Value)
}

func kindOf(schema *openapi3.Schema) string {
	switch {
	case len(schema.Type.Slice()) == 0:
		return "any value"
	case schema.Type.Is("string") && schema.Format != "":
		return schema.Format
	}
	return schema.Type.Slice()[0]
}
