package cas

import (
	"io"
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"laurel/ports"
)

// The real server of tests/signon writes one dialect. These are the others, and broken ones.

var attempt = ports.SignOnAttempt{ReturnURL: "https://laurel.invalid/sso/callback", State: "state"}

func success(inside string) string {
	return `<cas:serviceResponse xmlns:cas="http://www.yale.edu/tp/cas"><cas:authenticationSuccess>` + inside + `</cas:authenticationSuccess></cas:serviceResponse>`
}

// identify asks a server that has one page.
func identify(t *testing.T, attribute, path string, status int, body string) (string, error) {
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path != path {
			http.NotFound(w, r)
			return
		}
		assert.Equal(t, url.Values{"service": {attempt.ReturnURL + "?state=state"}, "ticket": {"ST-1&service=x"}}, r.URL.Query())
		w.WriteHeader(status)
		_, _ = io.WriteString(w, body)
	}))
	defer server.Close()
	return New(server.URL+"/", attribute).Identify(t.Context(), attempt, url.Values{"ticket": {"ST-1&service=x"}})
}

func TestEachDialectGivesTheID(t *testing.T) {
	const gbkName = "<cas:attributes><cas:cn>\xd5\xc5\xc8\xfd</cas:cn></cas:attributes>"
	for name, c := range map[string]struct{ attribute, body string }{
		"the user":           {"", success("\n<cas:user>\n 007 \n</cas:user><cas:attributes><cas:user>other</cas:user></cas:attributes>")},
		"CDATA":              {"", "\ufeff\n" + success("<cas:user><![CDATA[007]]></cas:user>")},
		"declared GBK":       {"", `<?xml version="1.0" encoding="GBK"?>` + success("<cas:user>007</cas:user>"+gbkName)},
		"undeclared GBK":     {"", success("<cas:user>007</cas:user>" + gbkName)},
		"an element":         {"uid", success("<cas:user>ann</cas:user><cas:attributes><cas:UID>007</cas:UID></cas:attributes>")},
		"a bare element":     {"uid", success("<cas:user>ann</cas:user><cas:uid>007</cas:uid>")},
		"a name and a value": {"uid", success(`<cas:user>ann</cas:user><cas:attributes><cas:attribute name="uid" value="007"/></cas:attributes>`)},
		"both spellings":     {"uid", success(`<cas:attributes><cas:uid>007</cas:uid></cas:attributes><cas:attribute name="uid" value="007"/>`)},
	} {
		for _, path := range []string{"/serviceValidate", "/p3/serviceValidate"} {
			id, err := identify(t, c.attribute, path, http.StatusOK, c.body)
			require.NoError(t, err, name)
			assert.Equal(t, "007", id, name)
		}
	}
}

func TestAnythingElseGivesNone(t *testing.T) {
	for name, c := range map[string]struct {
		attribute string
		status    int
		body      string
		want      error
	}{
		"a failure":    {"", 200, `<serviceResponse><authenticationFailure code="INVALID_TICKET">ST-1</authenticationFailure></serviceResponse>`, ports.ErrSignOnRefused},
		"two users":    {"", 200, success("<cas:user>1</cas:user><cas:user>2</cas:user>"), ports.ErrNoSignOnID},
		"no user":      {"", 200, success("<cas:user> </cas:user>"), ports.ErrNoSignOnID},
		"two values":   {"uid", 200, success("<cas:attributes><cas:uid>1</cas:uid><cas:uid>2</cas:uid></cas:attributes>"), ports.ErrNoSignOnID},
		"no attribute": {"uid", 200, success("<cas:user>1</cas:user>"), ports.ErrNoSignOnID},
		"a web page":   {"", 200, "<html>" + success("<cas:user>1</cas:user>") + "</html>", errNotCAS},
		"no end":       {"", 200, success("<cas:user>1</cas:user>" + strings.Repeat(" ", 2<<20)), errNotCAS},
		"a bad day":    {"", 502, success("<cas:user>1</cas:user>"), ports.ErrUnavailable},
	} {
		id, err := identify(t, c.attribute, "/serviceValidate", c.status, c.body)
		require.ErrorIs(t, err, c.want, name)
		assert.Empty(t, id, name)
		assert.NotContains(t, err.Error(), "ST-1", name)
	}
}
