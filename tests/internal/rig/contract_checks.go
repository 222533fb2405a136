package rig

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"net/http"
	"slices"

	"github.com/getkin/kin-openapi/openapi3"
)

// declaredHeaders may be sent only where the document has them.
var declaredHeaders = []string{
	"ETag", "Location", "Link", "X-Total-Count", "Retry-After", "WWW-Authenticate", "Idempotency-Replayed", "Content-Disposition", "Laurel-Warning",
}

func headerViolation(described *openapi3.Response, response *Response) error {
	for name, header := range described.Headers {
		if header.Value.Required && response.Header.Get(name) == "" {
			return fmt.Errorf("the header %s is documented as always there", name)
		}
	}
	if response.Status >= http.StatusBadRequest {
		return nil
	}
	for _, name := range declaredHeaders {
		if response.Status != http.StatusNotModified && response.Header.Get(name) != "" && described.Headers[name] == nil {
			return fmt.Errorf("the header %s is not documented", name)
		}
	}
	return nil
}

// requestViolation finds what the document forbids in a request that succeeded.
func requestViolation(operation *openapi3.Operation, request *http.Request) error {
	if body := operation.RequestBody; body != nil && body.Value.Required && request.Body == nil {
		return fmt.Errorf("the body is documented as required, but %s needed none", operation.OperationID)
	}
	isArray := func(s *openapi3.SchemaRef) bool { return s.Value.Type.Is("array") }
	for name, values := range request.URL.Query() {
		p := operation.Parameters.GetByInAndName(openapi3.ParameterInQuery, name)
		if p != nil && len(values) > 1 && !slices.ContainsFunc(p.Schema.Value.AnyOf, isArray) {
			return fmt.Errorf("the parameter %s is not documented as one that repeats", name)
		}
	}
	return nil
}

type element struct {
	XMLName  xml.Name
	Children []element `xml:",any"`
}

// xmlViolation compares the names of the elements with a schema.
func xmlViolation(schema *openapi3.Schema, body []byte) error {
	var root element
	if err := xml.NewDecoder(bytes.NewReader(body)).Decode(&root); err != nil {
		return err
	}
	return root.violation(schema, "")
}

// violation takes the name that the element has unless its schema gives another.
func (e element) violation(schema *openapi3.Schema, name string) error {
	if schema.XML != nil && schema.XML.Name != "" {
		name = schema.XML.Name
	}
	if e.XMLName.Local != name {
		return fmt.Errorf("<%s> is documented as <%s>", e.XMLName.Local, name)
	}
	if len(schema.AllOf) > 0 {
		schema = schema.AllOf[0].Value
	}
	for _, child := range e.Children {
		inner, innerName := schema.Items, ""
		if inner == nil {
			inner, innerName = schema.Properties[child.XMLName.Local], child.XMLName.Local
		}
		if inner == nil && len(schema.Properties) == 0 {
			continue // a map, or any value
		}
		if inner == nil {
			return fmt.Errorf("<%s> is not documented within <%s>", child.XMLName.Local, name)
		}
		if err := child.violation(inner.Value, innerName); err != nil {
			return err
		}
	}
	return nil
}
