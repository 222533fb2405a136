package rest

import (
	"cmp"
	"fmt"
	"net/http"
	"regexp"
	"slices"
	"strings"

	"laurel/adapters/internal/attribute"
)

const introduction = "Honors, scholarships and their letters for a university department. " +
	"Sign in at POST /v1/sessions and send the token as Authorization: Bearer TOKEN. " +
	"Times are Unix seconds, money is cents, and empty attributes are left out. " +
	"PUT and PATCH change only what is sent, and null clears. " +
	"An attribute that is required in a response is still left out when the fields parameter does not name it. " +
	"In XML, a key that is no XML name, such as a field's id, is <entry key=\"5\">."

var notWordCharacters = regexp.MustCompile(`[^a-z]+`)

// openAPI describes the route table.
func (s *server) openAPI() apiDocument {
	types := &schemas{embeds: s.embeds, components: map[string]*apiSchema{}, names: map[usage]string{}}
	document := apiDocument{OpenAPI: "3.0.3", Servers: []apiServer{{cmp.Or(s.options.PublicURL, "/")}}, Paths: map[string]map[string]apiOperation{}}
	document.Info.Title, document.Info.Description, document.Info.Version = "Laurel", introduction, s.options.Version
	document.Components.Schemas = types.components
	document.Components.SecuritySchemes = map[string]apiScheme{"token": {Type: "http", Scheme: "bearer"}}
	document.Components.Responses = refusalResponses(types)
	for _, m := range s.modules {
		document.Tags = append(document.Tags, apiTag{m.name})
		for _, r := range m.routes {
			if document.Paths[r.path] == nil {
				document.Paths[r.path] = map[string]apiOperation{}
			}
			for _, method := range r.methods() {
				if method != http.MethodHead {
					document.Paths[r.path][strings.ToLower(method)] = s.operation(types, m, r, method)
				}
			}
		}
	}
	return document
}

func (s *server) operation(types *schemas, m module, r *route, method string) apiOperation {
	needs := s.services.Guard.Needs(r.action)
	operation := apiOperation{
		ID: operationID(method, r.path), Tags: []string{m.name}, Summary: r.summary,
		Description: "Permission: " + needs + ".", Action: string(r.action), Permission: needs, Security: []map[string][]string{},
		Parameters: s.parametersOf(r), RequestBody: requestBody(types, r), Responses: s.responses(types, r),
	}
	if s.needsToken(r) {
		operation.Security = []map[string][]string{{"token": {}}}
	}
	return operation
}

func (r *route) direction() direction {
	if r.partial {
		return sentInPart
	}
	return sentWhole
}

func operationID(method, path string) string {
	return strings.Trim(notWordCharacters.ReplaceAllString(strings.ToLower(fmt.Sprint(method, " ", strings.TrimPrefix(path, "/v1"))), "_"), "_")
}

func requestBody(types *schemas, r *route) apiBody {
	switch {
	case r.in != nil:
		way := r.direction()
		media := apiMedia{Schema: types.body(r.in, way), Example: exampleOf(r.in, "", way)}
		demanding := slices.ContainsFunc(attribute.All(r.in), func(a attribute.Attribute) bool { return isRequired(a, way) })
		return apiBody{Required: demanding || !r.takesEmptyBody(), Content: apiContent{"application/json": media}}
	case r.uploads != nil:
		return apiBody{Required: true, Content: fileContent(types, r.uploads)}
	}
	return apiBody{}
}
