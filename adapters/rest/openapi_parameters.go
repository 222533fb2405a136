package rest

import (
	"net/http"
	"regexp"
	"strings"

	"laurel/core/listing"
)

var pathVariable = regexp.MustCompile(`\{(\w+)\}`)

func (s *server) parametersOf(r *route) []apiParameter {
	var parameters []apiParameter
	for _, match := range pathVariable.FindAllStringSubmatch(r.path, -1) {
		variable := apiParameter{Name: match[1], In: "path", Required: true, Schema: textSchema("")}
		if isUserID(variable.Name) {
			variable.Description = `An id, or "me".`
			variable.Schema = idOrMe()
		} else if isID(variable.Name) {
			variable.Schema = integerSchema().atLeast(1)
		}
		parameters = append(parameters, variable)
	}
	if r.plain {
		return parameters
	}

	for _, p := range r.parameters {
		schema := kindSchema(p.kind)
		if p.repeated {
			schema = repeatable(schema)
		}
		parameters = append(parameters, queryParameter(p.name, schema, p.doc))
	}
	if r.tabular {
		doc := "The kind of spreadsheet."
		if r.schema != nil && r.ownSheet == nil {
			doc = "A spreadsheet, unpaged. It needs export."
		}
		parameters = append(parameters, queryParameter("format", choiceSchema([]string{"xlsx", "csv"}), doc))
	}
	if r.schema != nil {
		parameters = append(parameters, listParameters(*r.schema)...)
	}
	if r.out != nil {
		parameters = append(parameters, queryParameter("fields", repeatable(textSchema("")), "The attributes to include, separated by commas."))
	}
	if names := s.embedNames(r); len(names) > 0 {
		parameters = append(parameters, queryParameter("embed", repeatable(textSchema("")), "Any of: "+strings.Join(names, ", ")+"."))
	}
	header := func(name, description string) {
		parameters = append(parameters, apiParameter{Name: name, In: "header", Schema: textSchema(""), Description: description})
	}
	if r.method == http.MethodGet {
		header("If-None-Match", "An ETag, to get 304 if nothing has changed.")
	} else {
		header("If-Match", "An ETag, to get 412 if anything has changed.")
	}
	if r.method == http.MethodPost {
		header("Idempotency-Key", "A name of your own for this request, to make repeating it safe.")
	}
	if r.downloads != nil && r.takesRange() {
		header("Range", "The bytes to send, as in bytes=0-1023.")
	}
	return parameters
}

func (s *server) embedNames(r *route) []string {
	var names []string
	for _, e := range s.embeds[r.out] {
		names = append(names, e.name)
	}
	return names
}

func listParameters(schema listing.Schema) []apiParameter {
	size, limit := integerSchema().atLeast(1), integerSchema().atLeast(0)
	size.Maximum, limit.Maximum = maxPageSize, maxPageSize
	parameters := []apiParameter{
		queryParameter("page", integerSchema().atLeast(1), "Counted from 1."),
		queryParameter("per_page", size, "20 unless given."),
		queryParameter("offset", integerSchema().atLeast(0), "Instead of page."),
		queryParameter("limit", limit, "Instead of per_page. 0 gives only X-Total-Count."),
		queryParameter("count", &apiSchema{Type: "boolean"}, "Adds the header X-Total-Count."),
		queryParameter("sort", repeatable(textSchema("")), "Attributes separated by commas, each with a leading - to descend."),
	}
	if len(schema.Search) > 0 {
		parameters = append(parameters, queryParameter("q", textSchema(""), "Part of: "+strings.Join(schema.Search, ", ")+"."))
	}
	for _, a := range schema.Attributes {
		value := kindSchema(a.Kind)
		parameters = append(parameters, filterParameter(a))
		if a.Use == listing.Compared && a.OneOf == nil {
			parameters = append(parameters, queryParameter(a.Name+"_lower", value, "Inclusive."), queryParameter(a.Name+"_upper", value, "Inclusive."))
		}
	}
	if schema.Prefix != "" {
		name := schema.Prefix + "KEY"
		parameters = append(parameters, queryParameter(name, repeatable(textSchema("")), "With a field's key in place of KEY. It also sorts."),
			queryParameter(name+"_lower", textSchema(""), "Inclusive."), queryParameter(name+"_upper", textSchema(""), "Inclusive."))
	}
	return parameters
}

func filterParameter(a listing.Attribute) apiParameter {
	value := kindSchema(a.Kind)
	switch {
	case a.OneOf != nil:
		value = choiceSchema(a.OneOf)
	case takesMe(a.Name):
		value = &apiSchema{AnyOf: []*apiSchema{value, choiceSchema([]string{"me"})}}
	}
	if a.Use == listing.Switch {
		return queryParameter(a.Name, value, "")
	}
	return queryParameter(a.Name, repeatable(value), "Repeat it for alternatives.")
}

// idOrMe takes digits as a string too, as the first release declared.
func idOrMe() *apiSchema {
	return &apiSchema{AnyOf: []*apiSchema{integerSchema().atLeast(1), {Type: "string", Pattern: "^(me|[1-9][0-9]*)$"}}}
}

// repeatable is a parameter that is given once, or several times.
func repeatable(value *apiSchema) *apiSchema {
	return &apiSchema{AnyOf: []*apiSchema{value, {Type: "array", Items: value}}}
}

func queryParameter(name string, schema *apiSchema, description string) apiParameter {
	return apiParameter{Name: name, In: "query", Schema: schema, Description: description}
}

func kindSchema(kind listing.Kind) *apiSchema {
	switch kind {
	case listing.Integer:
		return integerSchema()
	case listing.Number:
		return &apiSchema{Type: "number"}
	case listing.Boolean:
		return &apiSchema{Type: "boolean"}
	case listing.Time:
		return &apiSchema{OneOf: []*apiSchema{integerSchema(), textSchema("date-time")}}
	case listing.Date:
		return textSchema("date")
	default:
		return textSchema("")
	}
}
