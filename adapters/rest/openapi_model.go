package rest

import "encoding/json"

// These are the parts of OpenAPI 3.0 that Laurel writes. A library for it would
// add megabytes to every running server; the tests validate with one.

type apiDocument struct {
	OpenAPI string `json:"openapi"`
	Info    struct {
		Title       string `json:"title"`
		Description string `json:"description"`
		Version     string `json:"version"`
	} `json:"info"`
	Servers []apiServer `json:"servers"`
	Tags    []apiTag    `json:"tags"`
	// Paths holds operations by path and then by method, in lower case.
	Paths      map[string]map[string]apiOperation `json:"paths"`
	Components struct {
		Schemas         map[string]*apiSchema  `json:"schemas"`
		Responses       map[string]apiResponse `json:"responses"`
		SecuritySchemes map[string]apiScheme   `json:"securitySchemes"`
	} `json:"components"`
}

type apiServer struct {
	URL string `json:"url"`
}

type apiTag struct {
	Name string `json:"name"`
}

type apiScheme struct {
	Type   string `json:"type"`
	Scheme string `json:"scheme"`
}

type apiOperation struct {
	ID          string                 `json:"operationId"`
	Tags        []string               `json:"tags"`
	Summary     string                 `json:"summary"`
	Description string                 `json:"description"`
	Action      string                 `json:"x-action"`
	Permission  string                 `json:"x-permission"`
	Security    []map[string][]string  `json:"security"`
	Parameters  []apiParameter         `json:"parameters,omitempty"`
	RequestBody apiBody                `json:"requestBody,omitzero"`
	Responses   map[string]apiResponse `json:"responses"`
}

// apiParameter is also a response's header, which has no Name or In.
type apiParameter struct {
	Name        string     `json:"name,omitempty"`
	In          string     `json:"in,omitempty"`
	Description string     `json:"description,omitempty"`
	Required    bool       `json:"required,omitempty"`
	Schema      *apiSchema `json:"schema"`
}

type apiBody struct {
	Required bool       `json:"required"`
	Content  apiContent `json:"content"`
}

type apiResponse struct {
	Ref         string     `json:"$ref,omitempty"`
	Description string     `json:"description,omitempty"`
	Headers     apiHeaders `json:"headers,omitempty"`
	Content     apiContent `json:"content,omitempty"`
}

// apiHeaders is by name.
type apiHeaders map[string]apiParameter

// apiContent is by media type.
type apiContent map[string]apiMedia

type apiMedia struct {
	Schema  *apiSchema      `json:"schema,omitempty"`
	Example json.RawMessage `json:"example,omitempty"`
}

type apiSchema struct {
	Ref                  string                `json:"$ref,omitempty"`
	Type                 string                `json:"type,omitempty"`
	Format               string                `json:"format,omitempty"`
	Title                string                `json:"title,omitempty"`
	Description          string                `json:"description,omitempty"`
	Nullable             bool                  `json:"nullable,omitempty"`
	Enum                 []*string             `json:"enum,omitempty"` // nil is null
	Pattern              string                `json:"pattern,omitempty"`
	Minimum              *int                  `json:"minimum,omitempty"`
	Maximum              int                   `json:"maximum,omitempty"`
	OneOf                []*apiSchema          `json:"oneOf,omitempty"`
	AnyOf                []*apiSchema          `json:"anyOf,omitempty"`
	AllOf                []*apiSchema          `json:"allOf,omitempty"`
	Items                *apiSchema            `json:"items,omitempty"`
	Properties           map[string]*apiSchema `json:"properties,omitempty"`
	AdditionalProperties *apiSchema            `json:"additionalProperties,omitempty"`
	Required             []string              `json:"required,omitempty"`
	XML                  apiXML                `json:"xml,omitzero"`
}

type apiXML struct {
	Name    string `json:"name,omitempty"`
	Wrapped bool   `json:"wrapped,omitempty"`
}

// choiceSchema is any text if there are no values.
func choiceSchema(values []string) *apiSchema {
	schema := textSchema("")
	for _, value := range values {
		schema.Enum = append(schema.Enum, &value)
	}
	return schema
}

func textSchema(format string) *apiSchema { return &apiSchema{Type: "string", Format: format} }

func integerSchema() *apiSchema { return &apiSchema{Type: "integer", Format: "int64"} }

func (s *apiSchema) atLeast(minimum int) *apiSchema { s.Minimum = &minimum; return s }
