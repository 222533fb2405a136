// Package web serves the core as pages, in English and Simplified Chinese.
//
// Each module lists its pages, menu entries and home-page sections (modules.go).
// A page has one handler: it declares its forms, acts on the one that was sent,
// and then redirects or shows itself again with the errors in place. Sessions,
// cross-site protection, languages and the layout are written once around that.
package web

import (
	"cmp"
	"fmt"
	"net/http"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/gorilla/mux"

	"laurel/core"
	"laurel/core/fault"
)

// Options are the pages' settings.
type Options struct {
	// PublicURL, without a trailing slash, is where users reach Laurel, if it is set.
	PublicURL string
	// SignOnOrigin is where the campus sends people back to; PublicURL if it is empty.
	SignOnOrigin string
	// Contact says how someone whom the campus cannot sign in reaches the office.
	Contact string
	// Currency is the ISO 4217 code of all amounts. It is CNY if empty.
	Currency string
}

const defaultCurrency = "CNY"

type site struct {
	services  *core.Services
	options   Options
	modules   []module
	assets    assets
	templates map[fault.Language]templateSet
	origins   *http.CrossOriginProtection
}

// idVariable matches {id} and {user_id}, which take only digits.
var idVariable = regexp.MustCompile(`\{(\w*id)\}`)

// New returns the handler of all pages.
func New(services *core.Services, options Options) (http.Handler, error) {
	s := &site{services: services, options: options, origins: http.NewCrossOriginProtection()}
	s.modules = slices.DeleteFunc(modules(), func(m module) bool { return services.IsOff(m.addon) })
	var err error
	if options.PublicURL != "" {
		if err = s.origins.AddTrustedOrigin(options.PublicURL); err != nil {
			return nil, fmt.Errorf("web: %w", err)
		}
	}
	if s.assets, err = bundleAssets(); err != nil {
		return nil, fmt.Errorf("web: %w", err)
	}
	s.templates = s.templateSets()
	// Like the templates, the routes take memory only once a page is asked for.
	router := sync.OnceValue(s.router)
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) { router().ServeHTTP(w, r) }), nil
}

func (s *site) router() *mux.Router {
	router := mux.NewRouter().SkipClean(true)
	router.Handle("/static/{name}", s.assets)
	for _, m := range s.modules {
		for _, r := range m.routes {
			router.Handle(idVariable.ReplaceAllString(r.path, "{$1:[0-9]{1,16}}"), s.handler(r))
		}
	}
	router.NotFoundHandler = s.handler(route{public: true, serve: func(*call) error { return noSuchPage() }})
	return router
}

// Pages returns the path patterns of a module's pages, without its downloads, so
// that a test can tell whether it has seen them all.
func Pages(moduleName string) []string {
	var paths []string
	for _, m := range modules() {
		for _, r := range m.routes {
			if m.name == moduleName && !r.data {
				paths = append(paths, r.path)
			}
		}
	}
	return paths
}

// Paths returns the path patterns of all pages and downloads, so that a test can ask for each.
func Paths() (paths []string) {
	for _, m := range modules() {
		for _, r := range m.routes {
			paths = append(paths, r.path)
		}
	}
	return paths
}

func (s *site) locale(language fault.Language) locale {
	return locale{language: language, now: s.services.Now, currency: cmp.Or(s.options.Currency, defaultCurrency)}
}

func (s *site) secure(r *http.Request) bool {
	return r.TLS != nil || strings.HasPrefix(s.options.PublicURL, "https://")
}
