package rig

import (
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestWhatTheDocumentLacksIsAViolation(t *testing.T) {
	s := Start(t, Embedded()...)
	role := s.Admin.Post("/roles", J{"name": "office", "permissions": []string{"user"}}).Is(http.StatusCreated)
	roles := s.Admin.With("Accept", "application/xml").Get("/roles").Is(http.StatusOK)
	missing := s.Admin.Get("/roles/99").Is(http.StatusNotFound)
	replace := func(old, fresh string) func(*Response) {
		return func(r *Response) { r.Body = []byte(strings.ReplaceAll(string(r.Body), old, fresh)) }
	}
	for _, c := range []struct {
		request string
		got     *Response
		change  func(*Response)
		want    string
	}{
		{"GET /v1/roles", missing, nil, "status 404 is not documented"},
		{"GET /v1/roles/99", missing, func(r *Response) { r.Status = http.StatusConflict }, "status 409 is not documented"},
		{"GET /v1/roles?page=1&page=2", roles, nil, "page is not documented as one that repeats"},
		{"POST /v1/roles", role, nil, "the body is documented as required"},
		{"GET /v1/roles", roles, func(r *Response) { r.Header.Set("Location", "/v1/roles") }, "Location is not documented"},
		{"GET /v1/roles/2", role, func(r *Response) { r.Status, r.Header = http.StatusOK, nil }, "ETag is documented as always there"},
		{"GET /v1/roles/99", missing, replace(`"code"`, `"number"`), "number"},
		{"GET /v1/roles", roles, replace("role>", "part>"), "<part> is documented as <role>"},
		{"GET /v1/roles", roles, replace("item>", "permission>"), "<permission> is documented as <item>"},
		{"GET /v1/roles", roles, replace("name>", "title>"), "<title> is not documented within <role>"},
	} {
		method, target, _ := strings.Cut(c.request, " ")
		request := httptest.NewRequestWithContext(t.Context(), method, target, nil)
		request.Body = nil
		response := &Response{Status: c.got.Status, Header: c.got.Header.Clone(), Body: c.got.Body}
		if c.change != nil {
			c.change(response)
		}
		require.ErrorContains(t, violation(request, response), c.want)
	}
	require.NoError(t, violation(httptest.NewRequestWithContext(t.Context(), http.MethodGet, "/v1/roles?name=a&name=b", nil), roles))
}
