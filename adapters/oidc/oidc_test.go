package oidc

import (
	"cmp"
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/url"
	"sync/atomic"
	"testing"
	"time"

	openid "github.com/coreos/go-oidc/v3/oidc"
	"github.com/coreos/go-oidc/v3/oidc/oidctest"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"laurel/ports"
)

var attempt = ports.SignOnAttempt{ReturnURL: "https://laurel.invalid/sso/callback", State: "state", Nonce: "nonce", Verifier: "verifier"}

// script is a provider that does what the real one of tests/signon never would.
type script struct {
	// claims are laid over those of a sound ID token.
	claims, userinfo       string
	otherKey, secretInBody bool
}

func (s script) start(t *testing.T, down *atomic.Bool) *Provider {
	newKey := func() *ecdsa.PrivateKey {
		key, err := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
		require.NoError(t, err)
		return key
	}
	key := newKey()
	keys := &oidctest.Server{PublicKeys: []oidctest.PublicKey{{PublicKey: key.Public(), KeyID: "1", Algorithm: openid.ES256}}}
	if s.otherKey {
		key = newKey()
	}
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		issuer := "http://" + r.Host
		w.Header().Set("Content-Type", "application/json")
		switch {
		case down.Load():
			w.WriteHeader(http.StatusBadGateway)
		case r.URL.Path == "/keys":
			keys.ServeHTTP(w, r)
		case r.URL.Path == "/userinfo":
			fmt.Fprint(w, cmp.Or(s.userinfo, `{"sub":"ann"}`))
		case r.URL.Path == "/token" && s.secretInBody != (r.FormValue("client_secret") == "secret"):
			http.Error(w, `{"error":"invalid_client"}`, http.StatusUnauthorized)
		case r.URL.Path == "/token":
			claims := fmt.Sprintf(`{"iss":%q,"aud":"laurel","sub":"ann","nonce":"nonce","exp":%d%s}`, issuer, time.Now().Add(time.Hour).Unix(), s.claims)
			fmt.Fprintf(w, `{"access_token":"a","token_type":"Bearer","id_token":%q}`, oidctest.SignIDToken(key, "1", openid.ES256, claims))
		default:
			fmt.Fprintf(w, `{"issuer":"%[1]s","authorization_endpoint":"%[1]s/auth","token_endpoint":"%[1]s/token","userinfo_endpoint":"%[1]s/userinfo",
				"jwks_uri":"%[1]s/keys","id_token_signing_alg_values_supported":["ES256"]}`, issuer)
		}
	}))
	t.Cleanup(server.Close)
	return New(Settings{Issuer: server.URL, ClientID: "laurel", ClientSecret: "secret", IDClaim: "number"})
}

func TestTheIDComesOnlyFromASoundToken(t *testing.T) {
	const number = `,"number":"007"`
	for name, c := range map[string]struct {
		script
		id  string
		err error
	}{
		"a string":             {script{claims: number}, "007", nil},
		"a long number":        {script{claims: `,"number":20240123456789012345`}, "20240123456789012345", nil},
		"a list of one":        {script{claims: `,"number":["007"]`}, "007", nil},
		"in userinfo":          {script{userinfo: `{"sub":"ann","number":9007199254740993}`}, "9007199254740993", nil},
		"the secret in a body": {script{claims: number, secretInBody: true}, "007", nil},
		"a list of two":        {script{claims: `,"number":["007","008"]`}, "", ports.ErrNoSignOnID},
		"a rounded number":     {script{claims: `,"number":2.024e9`}, "", ports.ErrNoSignOnID},
		"another's userinfo":   {script{userinfo: `{"sub":"bob","number":"007"}`}, "", ports.ErrSignOnRefused},
		"another key":          {script{claims: number, otherKey: true}, "", ports.ErrSignOnRefused},
		"another audience":     {script{claims: number + `,"aud":"other"`}, "", ports.ErrSignOnRefused},
		"another party":        {script{claims: number + `,"aud":["laurel","other"],"azp":"other"`}, "", ports.ErrSignOnRefused},
		"another issuer":       {script{claims: number + `,"iss":"https://other.invalid"`}, "", ports.ErrSignOnRefused},
		"no nonce":             {script{claims: number + `,"nonce":""`}, "", ports.ErrSignOnRefused},
		"expired":              {script{claims: number + `,"exp":1`}, "", ports.ErrSignOnRefused},
	} {
		id, err := c.start(t, new(atomic.Bool)).Identify(t.Context(), attempt, url.Values{"code": {"code"}})
		require.ErrorIs(t, err, c.err, name)
		assert.Equal(t, c.id, id, name)
	}
}

func TestAProviderThatWasDownIsUsedOnceItIsBack(t *testing.T) {
	var down atomic.Bool
	down.Store(true)
	provider := script{}.start(t, &down)
	_, err := provider.LoginURL(t.Context(), attempt)
	require.ErrorIs(t, err, ports.ErrUnavailable)

	down.Store(false)
	address, err := provider.LoginURL(t.Context(), attempt)
	require.NoError(t, err)
	assert.Contains(t, address, "code_challenge_method=S256")
	assert.NotContains(t, address, attempt.Verifier)
}
