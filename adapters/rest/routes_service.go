package rest

import (
	"bytes"
	"crypto/subtle"
	"errors"
	"net/http"
	"sync"
	"time"

	"github.com/prometheus/client_golang/prometheus/promhttp"

	"laurel/core/access"
	"laurel/core/fault"
)

const (
	readHealth    access.Action = "health.read"
	readMetrics   access.Action = "metrics.read"
	readReference access.Action = "reference.read"
)

// health is the answer of a probe that succeeds.
type health struct {
	Status string `json:"status" example:"ok"`
}

// serviceModule is the routes about the server itself.
func (s *server) serviceModule() module {
	document := sync.OnceValues(func() ([]byte, error) { return encodeJSON(s.openAPI()) })
	page := sync.OnceValues(s.referencePage)
	scrape := promhttp.HandlerFor(s.metrics.registry, promhttp.HandlerOpts{})

	routes := []*route{
		get("/healthz", readHealth, "Tell whether the process is alive",
			func(*call) (health, error) { return health{Status: "ok"}, nil }),
		get("/readyz", readHealth, "Tell whether the store, the files and the renderer answer, and their disks have room", s.ready).
			refusing(http.StatusServiceUnavailable),
		verbatim("/metrics", readMetrics, "Get Prometheus metrics; LAUREL_METRICS_TOKEN works as a token too", "text/plain",
			func(c *call) error {
				scrape.ServeHTTP(c.w, c.r)
				return nil
			}),
		fixed("/v1/openapi.json", "Get this API's OpenAPI document", "application/json", document),
		fixed("/docs", "Read this API's reference", "text/html", page),
	}
	for _, r := range routes {
		serve := r.serve
		r.plain, r.serve = true, func(c *call) (reply, error) {
			if err := c.authorizePlain(); err != nil {
				return reply{}, err
			}
			return serve(c)
		}
	}
	return module{name: "The service", routes: routes}
}

// authorizePlain goes to the store only if it must, so that probes and metrics
// answer while it is down.
func (c *call) authorizePlain() error {
	guard, scraper := c.server.services.Guard, c.server.options.MetricsToken
	if c.route.action == readMetrics && scraper != "" && subtle.ConstantTimeCompare([]byte(c.bearerToken()), []byte(scraper)) == 1 {
		return nil
	}
	if guard.Allows(c.actor, c.route.action) {
		return nil
	}
	if err := c.authenticate(); err != nil {
		return err
	}
	return guard.Require(c.actor, c.route.action)
}

// fixed is a part of the reference, which stays the same while the server runs.
func fixed(path, summary, mediaType string, build func() ([]byte, error)) *route {
	r := verbatim(path, readReference, summary, mediaType, func(c *call) error { return c.serveFixed(build) })
	r.live = false
	return r
}

func (c *call) serveFixed(build func() ([]byte, error)) error {
	body, err := build()
	if err != nil {
		return err
	}
	header := c.w.Header()
	header.Set("Content-Type", c.route.downloads[0]+"; charset=utf-8")
	header.Set("Content-Security-Policy", "default-src 'none'; style-src 'unsafe-inline'")
	header.Set("Cache-Control", "no-cache")
	header.Set("ETag", `"`+digestOf(body, 0)+`"`)
	http.ServeContent(c.w, c.r, "", time.Time{}, bytes.NewReader(body))
	return nil
}

// ready names what is down or full, and leaves why to the log.
func (s *server) ready(c *call) (health, error) {
	readiness := s.services.Ready(c.ctx)
	var down []fault.Text
	for _, part := range []struct {
		name fault.Text
		err  error
	}{
		{fault.Text{EN: "the store", ZH: "数据库"}, readiness.Store},
		{fault.Text{EN: "the files", ZH: "文件存储"}, readiness.Files},
		{fault.Text{EN: "the renderer", ZH: "排版引擎"}, readiness.Renderer},
	} {
		if part.err != nil {
			down = append(down, part.name)
		}
	}
	if len(down) > 0 {
		cause := errors.Join(readiness.Store, readiness.Files, readiness.Renderer)
		return health{}, fault.ErrUnavailable.Because("Down or full: %s.", "无响应或空间已满：%s。", fault.Join(down)).Wrap(cause)
	}
	return health{Status: "ok"}, nil
}
