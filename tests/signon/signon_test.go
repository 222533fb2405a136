// Package signon signs in through a real CAS server and a real OpenID Connect
// provider, with a client that can change what a browser would only pass on.
package signon

import (
	"html"
	"io"
	"net/http"
	"net/http/cookiejar"
	"net/url"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"laurel/internal/testcampus"
	"laurel/tests/internal/rig"
)

type J = rig.J

// visitor keeps cookies, and follows a redirect only when told to.
type visitor struct {
	t      *testing.T
	server *rig.Server
	client *http.Client
}

type answer struct {
	status   int
	body     string
	location *url.URL
}

func visit(t *testing.T, server *rig.Server) *visitor {
	jar, err := cookiejar.New(nil)
	require.NoError(t, err)
	return &visitor{t, server, &http.Client{
		Jar: jar, Transport: &http.Transport{DisableKeepAlives: true},
		CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
	}}
}

// ask gets an address, or posts a form to it.
func (v *visitor) ask(address string, form url.Values) answer {
	v.t.Helper()
	if strings.HasPrefix(address, "/") {
		address = v.server.URL + address
	}
	method := http.MethodGet
	if form != nil {
		method = http.MethodPost
	}
	request, err := http.NewRequestWithContext(v.t.Context(), method, address, strings.NewReader(form.Encode()))
	require.NoError(v.t, err)
	request.Header.Set("Content-Type", "application/x-www-form-urlencoded")
	response, err := v.client.Do(request)
	require.NoError(v.t, err)
	defer response.Body.Close()
	body, err := io.ReadAll(response.Body)
	require.NoError(v.t, err)
	location, _ := response.Location() // most answers have none
	return answer{response.StatusCode, string(body), location}
}

func (v *visitor) get(address string) answer { v.t.Helper(); return v.ask(address, nil) }

// start returns the address at the campus to which Laurel sends the visitor.
func (v *visitor) start(query string) *url.URL {
	v.t.Helper()
	started := v.get("/sso/login" + query)
	require.Equal(v.t, http.StatusSeeOther, started.status, started.body)
	return started.location
}

var hiddenInput = regexp.MustCompile(`type="hidden" name="(\w+)" value="([^"]*)"`)

// signOn signs in at the campus, and returns the address at Laurel to which that sends the visitor back.
func (v *visitor) signOn(at *url.URL, user string) *url.URL {
	v.t.Helper()
	for !strings.HasPrefix(at.String(), v.server.URL) {
		page := v.get(at.String())
		if page.location == nil {
			form := url.Values{"username": {user}, "password": {testcampus.Password}}
			for _, input := range hiddenInput.FindAllStringSubmatch(page.body, -1) {
				form.Set(input[1], html.UnescapeString(input[2]))
			}
			page = v.ask(at.String(), form)
		}
		require.NotNil(v.t, page.location, page.body)
		at = page.location
	}
	return at
}

func (v *visitor) signIn(user string) answer {
	v.t.Helper()
	return v.get(v.signOn(v.start(""), user).String())
}

func (v *visitor) isRefused(callback *url.URL, why string) {
	v.t.Helper()
	assert.Equal(v.t, http.StatusUnauthorized, v.get(callback.String()).status, why)
	assert.Equal(v.t, http.StatusSeeOther, v.get("/profile").status, why)
}

func with(address *url.URL, name, value string) *url.URL {
	changed, query := *address, address.Query()
	query.Set(name, value)
	changed.RawQuery = query.Encode()
	return &changed
}

func TestARealCampus(t *testing.T) {
	testcampus.Each(t, func(t *testing.T, campus testcampus.Campus) {
		server := rig.Start(t, campus.Env...)
		server.User(J{"student_id": "0042", "name": "Two Zeros", "email": "042@example.edu"})
		server.User(J{"student_id": "42", "name": "No Zeros"})

		t.Run("an id is matched to the letter", func(t *testing.T) { matchesToTheLetter(t, server) })
		t.Run("a reply works once, for its own attempt", func(t *testing.T) { refusesOtherReplies(t, server) })
		t.Run("people return to a page of this site", func(t *testing.T) { returnsToThisSite(t, server) })
		t.Run("the id can be an attribute", func(t *testing.T) { readsAnAttribute(t, campus) })
		t.Run("check says what to mend", func(t *testing.T) { checkNamesRemedies(t, campus) })

		late := visit(t, server)
		callback := late.signOn(late.start(""), "42")
		campus.Stop()
		down := late.get(callback.String())
		assert.Equal(t, http.StatusServiceUnavailable, down.status)
		assert.Contains(t, down.body, "passwords still work")
		for _, name := range []string{"ticket", "code"} {
			if secret := callback.Query().Get(name); secret != "" {
				assert.NotContains(t, server.Log.String(), secret)
			}
		}
		server.Stop()
		assert.Contains(t, visit(t, server.Start()).get("/sign-in").body, "/sso/login", "it starts, and the admin has signed in")
		assert.Contains(t, server.Run("", "check").Stdout, "Let this machine reach the server")
	})
}

func matchesToTheLetter(t *testing.T, server *rig.Server) {
	for user, name := range map[string]string{"0042": "Two Zeros", "42": "No Zeros"} {
		v := visit(t, server)
		v.signIn(user)
		assert.Contains(t, v.get("/profile").body, name)
	}
	for _, stranger := range []string{"042", "admin"} {
		refusal := visit(t, server).signIn(stranger)
		assert.Equal(t, http.StatusForbidden, refusal.status)
		assert.Contains(t, refusal.body, "as "+stranger+", which is not on")
	}
	assert.Equal(t, 3, server.Admin.Get("/users").Len(), "nobody is created")
}

func refusesOtherReplies(t *testing.T, server *rig.Server) {
	first := visit(t, server)
	at := first.start("")
	copied := visit(t, server)
	home, err := url.Parse(server.URL)
	require.NoError(t, err)
	copied.client.Jar.SetCookies(home, first.client.Jar.Cookies(home))
	callback := first.signOn(at, "42")
	first.isRefused(with(callback, "state", "wrong"), "a wrong state")
	first.isRefused(with(callback, "state", ""), "no state")
	visit(t, server).isRefused(callback, "another browser")
	require.Equal(t, http.StatusSeeOther, first.get(callback.String()).status, "none of that has spent the reply")
	copied.isRefused(callback, "a replay, even with the attempt's cookie")

	one, other := visit(t, server), visit(t, server)
	ownState := other.signOn(other.start(""), "0042").Query().Get("state")
	other.isRefused(with(one.signOn(one.start(""), "42"), "state", ownState), "a ticket or code of another attempt")

	if at = one.start(""); at.Query().Has("nonce") {
		one.isRefused(one.signOn(with(at, "nonce", "wrong"), "42"), "a wrong nonce")
		assert.Contains(t, server.Log.String(), "nonce of another attempt")
	}
}

func returnsToThisSite(t *testing.T, server *rig.Server) {
	v := visit(t, server)
	for next, want := range map[string]string{
		"/results?a=1&b=%E4%B8%AD": "/results?a=1&b=%E4%B8%AD", "//other.invalid": "/", `/\other.invalid`: "/", "https://other.invalid": "/",
		"/\t/other.invalid": "/", "/" + strings.Repeat("x", 5000): "/",
	} {
		back := v.get(v.signOn(v.start("?next="+url.QueryEscape(next)), "42").String())
		assert.Equal(t, server.URL+want, back.location.String())
	}

	for range 6 {
		v.start("")
	}
	oneTab, anotherTab := v.start("?next=/profile"), v.start("?next=/results")
	assert.Len(t, v.client.Jar.Cookies(v.signOn(oneTab, "42")), 4+2, "attempts, the session and the device")
	assert.Equal(t, "/profile", v.get(v.signOn(oneTab, "42").String()).location.Path)
	assert.Equal(t, "/results", v.get(v.signOn(anotherTab, "42").String()).location.Path)
}

func readsAnAttribute(t *testing.T, campus testcampus.Campus) {
	server := rig.Start(t, append(campus.Env, "LAUREL_SSO_ID_ATTRIBUTE=number")...)
	server.User(J{"student_id": "00123456789012345678901", "name": "Ann Lee"})
	v := visit(t, server)
	v.signIn("ann.00123456789012345678901")
	assert.Contains(t, v.get("/profile").body, "Ann Lee")

	server.Stop()
	server.Env = append(server.Env, "LAUREL_SSO_ID_ATTRIBUTE=matriculation")
	server = server.Start()
	assert.Contains(t, visit(t, server).signIn("ann.1").body, "did not say what your student or staff id is")
	assert.Regexp(t, "matriculation; it names .*number", server.Log.String())
}

func checkNamesRemedies(t *testing.T, campus testcampus.Campus) {
	check := func(env ...string) string {
		site := rig.NewSite(t, campus.Env...)
		site.Env = append(site.Env, env...)
		return site.Run("", "check").Stdout
	}
	assert.Contains(t, check(), "ok       sign-on: "+campus.URL)
	assert.Contains(t, check(campus.Env[0]+"/elsewhere"), "Set "+strings.Split(campus.Env[0], "=")[0]+" to")
	if len(campus.Env) > 1 {
		assert.Contains(t, check("LAUREL_OIDC_CLIENT_SECRET=wrong"), "does not accept the client's id and secret")
		assert.Contains(t, check("LAUREL_PUBLIC_URL=https://laurel.invalid"), "register the redirect URI https://laurel.invalid/sso/callback")
	}
}

func TestWrongSettings(t *testing.T) {
	for want, env := range map[string][]string{
		"is not an http or https URL":     {"LAUREL_CAS_URL=sso.invalid/cas"},
		"needs LAUREL_PUBLIC_URL":         {"LAUREL_CAS_URL=https://sso.invalid/cas", "LAUREL_LISTEN=:8080"},
		"set only one of":                 {"LAUREL_CAS_URL=https://sso.invalid/cas", "LAUREL_OIDC_ISSUER=https://sso.invalid"},
		"(--oidc-client-secret): is need": {"LAUREL_OIDC_ISSUER=https://sso.invalid", "LAUREL_OIDC_CLIENT_ID=laurel"},
		"of no use without":               {"LAUREL_OIDC_CLIENT_ID=laurel"},
	} {
		assert.Contains(t, rig.NewSite(t, env...).Run("", "version").Stderr, want)
	}
}

func TestTheReturnAddressIsThePublicURL(t *testing.T) {
	server := rig.Start(t, "LAUREL_CAS_URL=https://sso.invalid/cas/login", "LAUREL_PUBLIC_URL=https://laurel.invalid")
	assert.Regexp(t, `^https://sso\.invalid/cas/login\?service=https%3A%2F%2Flaurel\.invalid%2Fsso%2Fcallback%3Fstate%3D[\w-]{43}$`, visit(t, server).start("").String())

	without := visit(t, rig.Start(t))
	assert.Equal(t, http.StatusNotFound, without.get("/sso/login").status)
	assert.NotContains(t, without.get("/sign-in").body, "/sso/")
}
