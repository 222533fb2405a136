package tests

import (
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"laurel/core/fault"
	"laurel/tests/internal/rig"
)

func TestTheAPIDescribesItself(t *testing.T) {
	document, s := servedDocument(t), rig.Start(t)
	require.NoError(t, document.Validate(t.Context()), "examples are checked against their schemas too")

	page := string(s.Anonymous.Get("//docs").Is(200).Body)
	for template, item := range document.Paths.Map() {
		assert.Contains(t, page, "<code>"+template+"</code>")
		for method, operation := range item.Operations() {
			assert.NotEqual(t, "nobody", operation.Extensions["x-permission"], "%s %s has no rule in the policy", method, template)
		}
	}
	decide := document.Paths.Value("/v1/users/{user_id}/honors/{honor_id}").GetOperation(http.MethodPut)
	require.Equal(t, "user AND honor", decide.Extensions["x-permission"])
	require.NotNil(t, decide.RequestBody.Value.Content.Get("application/json").Example)
	for _, code := range fault.Codes() {
		assert.Contains(t, page, fmt.Sprintf("<code>%d</code>", code.Number))
	}
	require.NotRegexp(t, `(src|href)="(https?:)?//|@import|url\(`, page, "the reference loads nothing from elsewhere")
}

func TestProbesAndMetrics(t *testing.T) {
	folder := filepath.Join(t.TempDir(), "files")
	s := start(t, "LAUREL_METRICS_TOKEN=for-the-scraper", "LAUREL_FILES=dir:"+folder)
	s.Anonymous.Get("//readyz").Is(200)
	s.Admin.Get("/users/1").Is(200)
	s.Admin.Get("/made-up-by-a-client").Is(404)

	s.Anonymous.With("Authorization", "Bearer a-guess").Get("//metrics").Is(401)
	metrics := s.Anonymous.With("Authorization", "Bearer for-the-scraper").Get("//metrics").Is(200).
		Says(`laurel_http_requests_total{method="GET",route="/v1/users/{user_id}",status="200"} 1`, "go_goroutines")
	require.NotContains(t, string(metrics.Body), "made-up")

	require.NoError(t, os.RemoveAll(folder))
	s.Anonymous.Get("//healthz").Is(200)
	s.Anonymous.Get("//readyz").Is(503).Says("the files")
	refusal := s.Admin.With("Content-Type", "image/png").Put("/users/me/photo", pngHeader).Is(503)
	require.NotContains(t, string(refusal.Body), folder)
	s.Stop()
	require.Contains(t, s.Log.String(), folder, "the cause is in the log")
}
