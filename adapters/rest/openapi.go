package rest

import (
	"cmp"
	"fmt"
	"maps"
	"net/http"
	"reflect"
	"regexp"
	"strconv"
	"strings"

	"laurel/core/access"
)

const introduction = "Honors, scholarships and their letters for a university department. " +
	"Sign in at POST /v1/sessions and send the token as Authorization: Bearer TOKEN. " +
	"Times are Unix seconds, money is cents, and empty attributes are left out. " +
	"PUT and PATCH change only what is sent, and null clears. " +
	"An attribute that is required in a response is still left out when the fields parameter does not name it."

var notWordCharacters = regexp.MustCompile(`[^a-z]+`)

// openAPI describes the route table.
func (s *server) openAPI() apiDocument {
	types := &schemas{embeds: s.embeds, components: map[string]*apiSchema{}, names: map[reflect.Type]string{}}
	document := apiDocument{OpenAPI: "3.0.3", Servers: []apiServer{{cmp.Or(s.options.PublicURL, "/")}}, Paths: map[string]map[string]apiOperation{}}
	document.Info.Title, document.Info.Description, document.Info.Version = "Laurel", introduction, s.options.Version
	document.Components.Schemas = types.components
	document.Components.SecuritySchemes = map[string]apiScheme{"token": {Type: "http", Scheme: "bearer"}}
	document.Components.Responses = map[string]apiResponse{
		"Failure": {Description: "A refusal or a failure. /docs lists the codes.", Content: represented(types, reflect.TypeFor[failure]())},
	}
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
		Parameters: s.parametersOf(r), RequestBody: requestBody(types, r), Responses: responses(types, r),
	}
	if !s.services.Guard.Allows(access.Actor{}, r.action) {
		operation.Security = []map[string][]string{{"token": {}}}
	}
	return operation
}

func responses(types *schemas, r *route) map[string]apiResponse {
	success, failure := apiResponse{Description: http.StatusText(r.status)}, apiResponse{Ref: "#/components/responses/Failure"}
	switch {
	case r.downloads != nil:
		success.Content = binaryContent(r.downloads)
	case r.out != nil:
		success.Content = represented(types, r.answer())
	}
	if r.tabular {
		maps.Copy(success.Content, binaryContent(sheetTypes))
	}
	if r.schema != nil {
		success.Headers = map[string]apiParameter{
			"Link":          {Schema: textSchema(""), Description: "The next, prev, first and last pages."},
			"X-Total-Count": {Schema: textSchema(""), Description: "The matches on all pages, with count=true."},
		}
	}
	all := map[string]apiResponse{strconv.Itoa(r.status): success, "4XX": failure, "5XX": failure}
	if r.method == http.MethodGet {
		all["304"] = apiResponse{Description: "If-None-Match names the present version."}
	}
	if r.downloads != nil {
		all["206"] = apiResponse{Description: "The requested Range."}
	}
	return all
}

// answer is the type of the response's body.
func (r *route) answer() reflect.Type {
	if r.schema != nil {
		return reflect.SliceOf(r.out)
	}
	return r.out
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
		return apiBody{Required: true, Content: apiContent{"application/json": {Schema: types.of(r.in, r.direction()), Example: exampleOf(r.in, "", r.direction())}}}
	case r.uploads != nil:
		content := binaryContent(r.uploads[1:])
		content[r.uploads[0]] = apiMedia{Schema: &apiSchema{Type: "object", Properties: map[string]*apiSchema{"file": textSchema("binary")}, Required: []string{"file"}}}
		return apiBody{Required: true, Content: content}
	}
	return apiBody{}
}

func represented(types *schemas, t reflect.Type) apiContent {
	content := apiContent{}
	for i, f := range formats {
		var media apiMedia
		if !f.xml {
			media.Schema = types.of(t, shown)
		}
		if i == 0 {
			media.Example = exampleOf(t, "", shown)
		}
		content[f.mediaType] = media
	}
	return content
}

func binaryContent(mediaTypes []string) apiContent {
	content := apiContent{}
	for _, mediaType := range mediaTypes {
		content[mediaType] = apiMedia{}
	}
	return content
}
