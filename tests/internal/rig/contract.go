package rig

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"mime"
	"net/http"
	"slices"
	"strings"
	"sync"

	"github.com/getkin/kin-openapi/openapi3"
	"github.com/stretchr/testify/assert"
)

// contract is the OpenAPI document, loaded from the first server that runs.
var contract struct {
	once sync.Once
	// whole also forbids attributes that it does not list; partial requires none,
	// for responses to the parameter fields.
	whole   *openapi3.T
	partial func() (*openapi3.T, error)
	paths   []string
	err     error
}

func loadContract(base string) error {
	request, err := http.NewRequest(http.MethodGet, base+"/v1/openapi.json", nil) //nolint:noctx // it outlives the test that asks
	if err != nil {
		return err
	}
	response, err := transport.RoundTrip(request)
	if err != nil {
		return err
	}
	defer response.Body.Close()
	source, err := io.ReadAll(response.Body)
	if err != nil {
		return err
	}
	// Few tests ask for fields, and parsing takes seconds.
	contract.partial = sync.OnceValues(func() (*openapi3.T, error) { return parseContract(source, true) })
	if contract.whole, err = parseContract(source, false); err == nil {
		contract.paths = contract.whole.Paths.InMatchingOrder()
	}
	return err
}

func parseContract(source []byte, partial bool) (*openapi3.T, error) {
	document, err := openapi3.NewLoader().LoadFromData(source)
	if err != nil {
		return nil, err
	}
	for name, schema := range document.Components.Schemas {
		if len(schema.Value.Properties) > 0 {
			schema.Value.WithoutAdditionalProperties()
		}
		if partial && name != "Failure" && name != "Problem" {
			schema.Value.Required = nil
		}
	}
	return document, nil
}

// Template returns the documented path that a concrete one falls under, or "".
func Template(path string) string {
	segments := strings.Split(strings.TrimSuffix(path, "/"), "/")
	for _, template := range contract.paths {
		if slices.EqualFunc(strings.Split(template, "/"), segments, func(t, s string) bool { return t == s || strings.HasPrefix(t, "{") }) {
			return template
		}
	}
	return ""
}

func (c *Client) checkContract(request *http.Request, response *Response) {
	c.t.Helper()
	contract.once.Do(func() { contract.err = loadContract(c.url) })
	if assert.NoError(c.t, contract.err) {
		assert.NoError(c.t, violation(request, response), "%s: %.600s", response.request, response.Body)
	}
}

func violation(request *http.Request, response *Response) error {
	document := contract.whole
	if request.URL.Query().Has("fields") {
		var err error
		if document, err = contract.partial(); err != nil {
			return err
		}
	}
	var operation *openapi3.Operation
	if item := document.Paths.Value(Template(request.URL.EscapedPath())); item != nil {
		operation = item.Operations()[request.Method]
	}
	described := document.Components.Responses["Failure"]
	switch {
	case request.Method == http.MethodHead, request.Method == http.MethodOptions:
		return nil
	case operation != nil:
		described = operation.Responses.Status(response.Status)
	case !strings.HasPrefix(request.URL.Path, "/v1/"):
		return nil // a page
	case response.Status != http.StatusNotFound && response.Status != http.StatusMethodNotAllowed:
		described = nil
	}
	if described == nil {
		return fmt.Errorf("status %d is not documented; if the route can answer with it, add .refusing(%[1]d) to its row in adapters/rest", response.Status)
	}
	if response.Status < http.StatusMultipleChoices {
		if err := requestViolation(operation, request); err != nil {
			return err
		}
	}
	return cmp.Or(headerViolation(described.Value, response), bodyViolation(described.Value, response))
}

func bodyViolation(described *openapi3.Response, response *Response) error {
	if len(described.Content) == 0 {
		if len(response.Body) > 0 {
			return fmt.Errorf("status %d is documented without a body", response.Status)
		}
		return nil
	}
	mediaType, _, _ := mime.ParseMediaType(response.Header.Get("Content-Type"))
	media := described.Content.Get(mediaType)
	if media == nil {
		return fmt.Errorf("media type %q is not documented", mediaType)
	}
	switch {
	case media.Schema == nil || media.Schema.Ref == "":
		return fmt.Errorf("media type %q has no named schema", mediaType)
	case media.Schema.Value.Format == "binary":
		return nil
	case mediaType == "application/xml":
		return xmlViolation(media.Schema.Value, response.Body)
	case !strings.HasSuffix(mediaType, "json"):
		return nil
	}
	var value any
	if err := json.Unmarshal(response.Body, &value); err != nil {
		return err
	}
	return media.Schema.Value.VisitJSON(value)
}
