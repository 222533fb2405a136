// Package rest serves the core as an HTTP API.
//
// Each module lists its routes as rows of a table (routes_*.go). The router, the
// OpenAPI document and the reference page are all made from those rows, and the
// conventions are written once around them: decoding, lists, media types, ETags,
// idempotency keys, rate limits and errors.
package rest

import (
	"fmt"
	"log/slog"
	"maps"
	"net/http"
	"net/netip"
	"reflect"
	"slices"
	"strings"

	"github.com/gorilla/mux"

	"laurel/adapters/internal/httpx"
	"laurel/adapters/internal/queue"
	"laurel/core"
	"laurel/core/access"
)

// Options are the API's settings.
type Options struct {
	Log     *slog.Logger
	Version string
	// PublicURL, without a trailing slash, starts every link if it is set.
	PublicURL      string
	TrustedProxies []netip.Prefix
	// CORSOrigins may call the API from a browser; "*" is all.
	CORSOrigins []string
	// RateLimit is requests a minute for each user; 0 is no limit.
	RateLimit int
	// MetricsToken, if set, opens /metrics to a scraper that is no user.
	MetricsToken string
	// Pages, if set, serves the paths that are not the API's.
	Pages http.Handler
}

type server struct {
	services *core.Services
	options  Options
	modules  []module
	embeds   map[reflect.Type][]embed
	router   *mux.Router
	limiter  *httpx.Limiter
	bodies   httpx.Budget
	exports  *queue.Queue
	metrics  *metrics
}

// New returns the handler of the whole server.
func New(services *core.Services, options Options) (http.Handler, error) {
	s := &server{
		services: services,
		options:  options,
		embeds:   map[reflect.Type][]embed{},
		limiter:  httpx.NewLimiter(options.RateLimit),
		exports:  httpx.NewExports(),
		metrics:  newMetrics(),
	}
	s.modules = slices.DeleteFunc(append(modules(services), s.serviceModule()), func(m module) bool { return services.IsOff(m.addon) })
	resources, err := s.resources()
	if err != nil {
		return nil, err
	}
	s.router = s.route(resources)
	return s, nil
}

// resources groups the routes by path, and refuses a table with a mistake in it.
func (s *server) resources() (map[string]resource, error) {
	resources := map[string]resource{}
	for _, m := range s.modules {
		for _, e := range m.embeds {
			s.embeds[e.into] = append(s.embeds[e.into], e)
		}
		for _, r := range m.routes {
			if r.action == "" {
				return nil, fmt.Errorf("rest: %s %s has no action", r.method, r.path)
			}
			if s.services.Guard.Needs(r.action) == access.Nobody {
				s.options.Log.Warn("the policy has no rule for this action, so it is refused to everyone", "action", r.action)
			}
			if resources[r.path] == nil {
				resources[r.path] = resource{}
			}
			for _, method := range r.methods() {
				if resources[r.path][method] != nil {
					return nil, fmt.Errorf("rest: %s %s is declared twice", method, r.path)
				}
				resources[r.path][method] = r
			}
		}
	}
	return resources, nil
}

// route gives each collection a subrouter, since mux tries its routes one by one.
func (s *server) route(resources map[string]resource) *mux.Router {
	router := mux.NewRouter().SkipClean(true)
	router.NotFoundHandler = http.HandlerFunc(s.serveOther)
	subrouters := map[string]*mux.Router{}
	// "{" sorts after letters, so /users/imports is tried before /users/{user_id}.
	for _, path := range slices.Sorted(maps.Keys(resources)) {
		segments := strings.SplitN(path, "/", 4)
		prefix := strings.Join(segments[:min(3, len(segments))], "/")
		if subrouters[prefix] == nil {
			within := func(r *http.Request, _ *mux.RouteMatch) bool { return strings.HasPrefix(r.URL.Path, prefix) }
			subrouters[prefix] = router.MatcherFunc(within).Subrouter()
		}
		// A school year may be written 2025/2026.
		pattern := strings.Replace(path, "{year}", `{year:[^/]+(?:/\d[^/]*)?}`, 1)
		subrouters[prefix].HandleFunc(pattern, func(w http.ResponseWriter, r *http.Request) {
			s.serveResource(w, r, path, resources[path])
		})
	}
	return router
}

func (s *server) serveOther(w http.ResponseWriter, r *http.Request) {
	if s.options.Pages != nil && !strings.HasPrefix(r.URL.Path+"/", "/v1/") {
		s.options.Pages.ServeHTTP(w, r)
		return
	}
	s.serveResource(w, r, "", nil)
}
