package rest

import (
	"context"
	"hash"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/gorilla/mux"

	"laurel/adapters/internal/httpx"
	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/listing"
	"laurel/core/reports"
	"laurel/core/request"
	"laurel/core/scalar"
)

var errMethod = fault.Define(1023, fault.WrongMethod, "The method is not allowed here", "不支持此请求方法")

// call is one request on its way through the conventions to a handler and back.
type call struct {
	// ctx and actor are what a handler passes to its service.
	ctx   context.Context
	actor access.Actor

	server   *server
	resource resource
	route    *route
	w        http.ResponseWriter
	r        *http.Request
	trace    *httpx.Trace

	ids    map[string]int64
	values url.Values
	format format
	// sheet is set if a spreadsheet is asked for; errors still come in format.
	sheet  reports.Format
	shape  shape
	query  listing.Query
	paging paging
	terms  request.Terms
	// digest takes in the request for its idempotency key, if it has one.
	digest hash.Hash
}

func (s *server) serveResource(w http.ResponseWriter, r *http.Request, path string, routes resource) {
	c := &call{ctx: r.Context(), server: s, resource: routes, route: routes[r.Method], w: w, r: r, trace: httpx.TraceOf(r.Context())}
	c.trace.Route = path
	w.Header().Set("Cache-Control", "no-store")
	w.Header().Set("Vary", "Accept, Accept-Language, Authorization, Origin")
	c.allowOrigin()
	if err := c.run(); err != nil {
		c.fail(err)
	}
}

func (c *call) run() error {
	unacceptable := c.negotiate()
	if c.route == nil {
		return c.unrouted()
	}
	for _, step := range []func() error{c.admit, func() error { return unacceptable }, c.readIDs, c.readQuery, c.readTerms} {
		if err := step(); err != nil {
			return err
		}
	}
	if c.sheet != "" && c.route.ownSheet != nil {
		file, err := c.route.ownSheet(c)
		if err != nil {
			return err
		}
		return c.respond(reply{download: &file})
	}
	if c.sheet != "" && c.route.schema != nil {
		return c.export()
	}
	result, err := c.route.serve(c)
	if err != nil {
		return err
	}
	return c.respond(result)
}

func (c *call) unrouted() error {
	if c.resource == nil {
		return fault.ErrNotFound.Because("There is no route %s. See /docs.", "接口 %s 不存在，请查看 /docs。", fault.Excerpt(c.r.URL.Path))
	}
	allowed := strings.Join(append(slices.Sorted(maps.Keys(c.resource)), http.MethodOptions), ", ")
	c.w.Header().Set("Allow", allowed)
	if c.r.Method != http.MethodOptions {
		return errMethod.Because("This path takes %s.", "此路径支持的方法：%s。", allowed)
	}
	c.allowPreflight(allowed)
	c.w.WriteHeader(http.StatusNoContent)
	return nil
}

// admit finds out who calls, and counts the call. A dead token is no obstacle to
// a route that needs none, such as signing in again.
func (c *call) admit() error {
	if c.route.plain {
		return nil
	}
	refusal := c.authenticate()
	if err := c.trace.Limiter.Admit(c.w.Header(), c.actor, c.trace.Client, c.server.services.Now()); err != nil {
		return err
	}
	if c.actor.ID != 0 {
		return nil
	}
	if anonymous := c.server.services.Guard.Require(c.actor, c.route.action); anonymous == nil || refusal == nil {
		return anonymous
	}
	return refusal
}

func (c *call) authenticate() (err error) {
	if token := c.bearerToken(); token != "" {
		c.actor, err = c.server.services.Accounts.Authenticate(c.ctx, token)
		c.trace.UserID = c.actor.ID
	}
	return err
}

func (c *call) bearerToken() string {
	scheme, token, _ := strings.Cut(c.r.Header.Get("Authorization"), " ")
	if !strings.EqualFold(scheme, "Bearer") {
		return ""
	}
	return strings.TrimSpace(token)
}

func isID(name string) bool { return strings.HasSuffix(name, "_id") }

func isUserID(name string) bool { return name == "user_id" || name == "person_id" }

func (c *call) readIDs() error {
	c.ids = map[string]int64{}
	for name, text := range mux.Vars(c.r) {
		if !isID(name) {
			continue
		}
		id, err := strconv.ParseInt(text, 10, 64)
		if text == "me" && isUserID(name) {
			id, err = c.actor.ID, nil
		}
		if err != nil || id < 1 || id > scalar.MaxInteger {
			return fault.ErrNotFound.Because("%q is not a valid %s.", "%q 不是有效的 %s。", fault.Excerpt(text), name)
		}
		c.ids[name] = id
	}
	return nil
}

// id returns a path variable whose name ends in _id.
func (c *call) id(name string) int64 {
	id, known := c.ids[name]
	if !known {
		panic("rest: " + c.route.path + " has no variable " + name)
	}
	return id
}

func (c *call) user() int64 { return c.id("user_id") }

// word returns any other path variable.
func (c *call) word(name string) string { return mux.Vars(c.r)[name] }
