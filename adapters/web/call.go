package web

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"net/http"
	"net/url"
	"strconv"

	"github.com/gorilla/mux"

	"laurel/adapters/internal/httpx"
	"laurel/core"
	"laurel/core/access"
	"laurel/core/request"
)

// call is one request for a page.
type call struct {
	*core.Services
	locale
	ctx   context.Context
	actor access.Actor
	// posted is nil unless a form was sent.
	posted url.Values

	site   *site
	route  route
	w      http.ResponseWriter
	r      *http.Request
	trace  *httpx.Trace
	status int
	alert  *alert
	// exports are the lists that the page offers as spreadsheets.
	exports []*exportOffer
	// handled is set once the page has recognized what was sent.
	handled bool
	// rereading collects the page's edit forms, by name, if it is run only to see them.
	rereading map[string]*form
}

// id returns a variable of the path, such as "id" or "user_id".
func (c *call) id(name string) int64 { return parseID(mux.Vars(c.r)[name]) }

// parseID returns 0, which nothing has, for text that is no id.
func parseID(text string) int64 {
	id, _ := strconv.ParseInt(text, 10, 64)
	return id
}

func digits(n int64) string { return strconv.FormatInt(n, 10) }

func (c *call) param(name string) string { return c.r.URL.Query().Get(name) }

// may reports whether the policy allows the actor an action.
func (c *call) may(action access.Action, relations ...access.Relation) bool {
	return c.Guard.Allows(c.actor, action, relations...)
}

// pressed reports whether the form or button of that name was sent.
func (c *call) pressed(name string) bool {
	sent := c.posted.Get("do") == name
	c.handled = c.handled || sent
	return sent
}

// once returns the context for the one creating call of a request: sending the
// same form again then gives the first result instead of a second change.
func (c *call) once() context.Context {
	if c.posted.Get("once") == "" {
		return c.ctx
	}
	// The key covers what was typed, so that going back and changing it is a new
	// request. The form's random part is not stored, so it salts any password.
	sum := sha256.Sum256([]byte(c.r.URL.Path + "?" + c.posted.Encode()))
	key := hex.EncodeToString(sum[:])
	once := &request.Once{Key: key, Fingerprint: func() string { return key }}
	check := request.TermsOf(c.ctx).Check
	return request.With(c.ctx, request.Terms{Once: once, Check: func(ctx context.Context) error {
		if check == nil || once.Replayed {
			return nil
		}
		return check(ctx)
	}})
}

// succeeded reports whether a button's change was made. If not, the page that
// is shown next says why.
func (c *call) succeeded(err error) bool {
	if err != nil {
		failure := c.note(err)
		c.alert = &alert{Title: c.in(failure.Code.Title), Lines: []alertLine{{Text: c.reason(failure)}}}
	}
	return err == nil
}

// errorOf drops a result that the page does not need.
func errorOf[T any](_ T, err error) error { return err }

func (c *call) redirect(to string) error {
	http.Redirect(c.w, c.r, to, http.StatusSeeOther)
	return nil
}

// done redirects after a change, and says on the next page what happened.
func (c *call) done(to, notice string) error {
	c.setCookie(noticeCookie, url.QueryEscape(notice), noticeLifetime)
	return c.redirect(to)
}

// reply answers a script.
func (c *call) reply(value any) error {
	body, err := json.Marshal(value)
	if err != nil {
		return err
	}
	c.write("application/json", body)
	return nil
}

func (c *call) write(contentType string, body []byte) {
	c.w.Header().Set("Content-Type", contentType)
	c.w.WriteHeader(c.status)
	_, _ = c.w.Write(body) // a client that has left needs no answer
}

// saved is done for an edit.
func (c *call) saved(to string) error {
	return c.done(to, c.t("The changes are saved.", "修改已保存。"))
}

// forbidIndexing asks search engines to leave a public page out.
func (c *call) forbidIndexing() { c.w.Header().Set("X-Robots-Tag", "noindex, nofollow, noarchive") }
