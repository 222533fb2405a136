package load

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"

	"github.com/stretchr/testify/require"
)

// startCampus lets the servers from now on sign people in without a password's hash. Its
// tickets are student ids, and one that ends in "+N" gets an answer of N bytes.
func (t *trials) startCampus() {
	campus := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		const answer, attribute = "<serviceResponse><authenticationSuccess><user>%s</user>%s</authenticationSuccess></serviceResponse>", "<a>1</a>"
		var id, size int
		_, _ = fmt.Sscanf(r.FormValue("ticket"), "ST-%d+%d", &id, &size) // the size is optional
		room := max(0, size-len(fmt.Sprintf(answer, fmt.Sprint(id), "")))
		fmt.Fprintf(w, answer, fmt.Sprint(id), strings.Repeat(attribute, room/len(attribute))+strings.Repeat(" ", room%len(attribute)))
	}))
	t.Cleanup(campus.Close)
	t.flags = append(t.flags, "--cas-url="+campus.URL)
	t.restart()
}

// callback begins a campus sign-in, and returns the request with which the browser comes back.
func (t *trials) callback(c *connection, ticket string) (request, error) {
	if _, err := c.do(get("/sso/login", "").expecting(303, "")); err != nil {
		return request{}, err
	}
	_, service, _ := strings.Cut(c.header.Get("Location"), "service=")
	service, err := url.QueryUnescape(service)
	_, state, _ := strings.Cut(service, "?")
	cookie, _, _ := strings.Cut(c.header.Get("Set-Cookie"), ";")
	return get("/sso/callback?"+state+"&ticket="+url.QueryEscape("ST-"+ticket), "").with("Cookie: "+cookie).expecting(303, ""), err
}

// signedOn signs the first so many students in through the campus, and returns their tokens.
func (t *trials) signedOn(count int) []string {
	tokens := make([]string, count)
	share(t, t.address, 8, count, func(c *connection, n int) error {
		back, err := t.callback(c, fmt.Sprint(firstStudentID+n))
		if err == nil {
			_, err = c.do(back)
		}
		for _, line := range c.header.Values("Set-Cookie") {
			if rest, is := strings.CutPrefix(line, "laurel_session="); is {
				tokens[n], _, _ = strings.Cut(rest, ";")
			}
		}
		return err
	})
	return tokens
}

func tryStrangers(t *trials) {
	t.enrol(t.server, 1, "")
	t.startCampus()
	answered := func(size int) request {
		c := dial(t, t.address)
		defer c.Close()
		back, err := t.callback(c, fmt.Sprint(firstStudentID, "+", size))
		require.NoError(t, err)
		return back
	}
	t.try("a campus's answer of 1 MiB", 4, answered(1<<20))
	t.try("a campus's answer over 1 MiB", 4, answered(1<<20+1).expecting(503, ""))

	// Each sends over twice its limit, since a new minute may begin meanwhile.
	guess := func(path string) request {
		r := get(path, "").expecting(404, "")
		r.orRefused = 429
		return r
	}
	require.Positive(t, t.many("1,000 wrong codes of certificates", 32, 1000, func(int) request { return guess("/v1/certificates/" + letters(20)) })[429])
	require.Positive(t, t.many("1,000 requests to donors' links", 32, 1000, func(int) request { return guess("/donor?code=a") })[429])

	t.mailWaits()
	t.many("5,000 forgotten passwords", 32, 5000, func(n int) request {
		return post("/v1/password_resets", "", `{"email":"s%d@example.edu"}`, n%1000).expecting(202, "")
	})
}
