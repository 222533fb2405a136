package tests

import (
	"maps"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"laurel/tests/internal/rig"
)

// parsed is shared by the tests that only read it, since parsing takes seconds.
var parsed struct {
	once     sync.Once
	document *openapi3.T
	err      error
}

func servedDocument(t *testing.T) *openapi3.T {
	rig.FirstRunOnly(t)
	t.Parallel()
	parsed.once.Do(func() {
		parsed.document, parsed.err = openapi3.NewLoader().LoadFromData(rig.Start(t).Anonymous.Get("/openapi.json").Is(200).Body)
	})
	require.NoError(t, parsed.err)
	return parsed.document
}

func TestEveryBodyAndReplyHasANamedSchema(t *testing.T) {
	for _, item := range servedDocument(t).Paths.Map() {
		for _, operation := range item.Operations() {
			var contents []openapi3.Content
			if operation.RequestBody != nil {
				contents = append(contents, operation.RequestBody.Value.Content)
			}
			for _, response := range operation.Responses.Map() {
				contents = append(contents, response.Value.Content)
			}
			for _, content := range contents {
				for mediaType, media := range content {
					assert.True(t, media.Schema != nil && media.Schema.Ref != "", "%s as %s", operation.OperationID, mediaType)
				}
			}
		}
	}
}

func TestEachRouteHasItsOwnStatuses(t *testing.T) {
	document := servedDocument(t)
	for route, want := range map[string]string{
		"GET /healthz":                 "200 304 400 412 500",
		"POST /v1/activations":         "201 400 406 408 409 412 413 415 422 429 500 503",
		"GET /v1/honors/{honor_id}":    "200 304 400 401 403 404 406 412 429 500 503",
		"DELETE /v1/honors/{honor_id}": "204 400 401 403 404 409 412 429 500 503",
		"GET /v1/files/{file_id}":      "200 206 304 400 401 403 404 412 416 429 500 503",
	} {
		method, template, _ := strings.Cut(route, " ")
		statuses := slices.Sorted(maps.Keys(document.Paths.Value(template).GetOperation(method).Responses.Map()))
		assert.Equal(t, want, strings.Join(statuses, " "), route)
	}
}

func TestTheDocumentSaysWhatNullClears(t *testing.T) {
	patch := servedDocument(t).Components.Schemas["HonorPatch"].Value
	require.NoError(t, patch.VisitJSON(J{"description": nil, "aggregate": nil, "eligibility": nil, "reviewer_ids": nil}))
	require.NoError(t, patch.VisitJSON(J{"eligibility": J{"min_gpa": nil}}))
	require.Error(t, patch.VisitJSON(J{"name": nil}))
	require.Error(t, patch.VisitJSON(J{"reviewer_ids": []any{nil}}))
}
