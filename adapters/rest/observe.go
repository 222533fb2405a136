package rest

import (
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"runtime/debug"
	"strconv"
	"strings"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"

	"laurel/adapters/internal/httpx"
	"laurel/core/fault"
)

// ServeHTTP wraps every request, the pages' too, in a trace, deadlines and recovery.
func (s *server) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	began := time.Now()
	trace := &httpx.Trace{ID: rand.Text()[:12], Client: httpx.ClientAddress(r, s.options.TrustedProxies), Limiter: s.limiter, Share: s.bodies.Share()}
	defer trace.Share.Release()
	r = r.WithContext(httpx.WithTrace(r.Context(), trace))
	if len(r.URL.Path) > 1 {
		r.URL.Path = strings.TrimSuffix(r.URL.Path, "/")
	}
	response := httpx.Paced(w, r)
	response.Header().Set("X-Request-Id", trace.ID)
	response.Header().Set("X-Content-Type-Options", "nosniff")

	defer func() {
		recovered, sent := recover(), response.Status != 0
		if aborted, _ := recovered.(error); errors.Is(aborted, http.ErrAbortHandler) {
			response.Status = http.StatusInternalServerError // for the log; the handler has left the cause
		} else if recovered != nil {
			trace.Err = fmt.Errorf("panic: %v\n%s", recovered, debug.Stack())
			if !sent {
				(&call{server: s, w: response, r: r, trace: trace, format: formats[0]}).fail(trace.Err)
			}
		}
		s.record(r, response, trace, time.Since(began))
		if recovered != nil && sent {
			panic(http.ErrAbortHandler) // so that half a response does not pass for a whole one
		}
	}()
	s.router.ServeHTTP(response, r)
}

// record logs no header, query or body, since any of them may hold a secret.
func (s *server) record(r *http.Request, response *httpx.Response, trace *httpx.Trace, took time.Duration) {
	status, level := cmp.Or(response.Status, http.StatusOK), slog.LevelInfo
	switch {
	case trace.Err != nil && status >= http.StatusInternalServerError && r.Context().Err() != nil:
		status = statusClientLeft
	case status >= http.StatusInternalServerError:
		level = slog.LevelError
	}
	s.metrics.observe(r.Method, trace.Route, status, took)
	if !s.options.Log.Enabled(r.Context(), level) {
		return
	}
	attributes := []slog.Attr{
		slog.String("id", trace.ID), slog.String("method", r.Method), slog.String("path", r.URL.Path[:min(len(r.URL.Path), 200)]),
		slog.Int("status", status), slog.Int64("bytes", response.Sent()), slog.Float64("ms", float64(took.Microseconds())/1000),
		slog.String("client", trace.Client.String()),
	}
	if trace.UserID != 0 {
		attributes = append(attributes, slog.Int64("user", trace.UserID))
	}
	if trace.Err != nil {
		attributes = append(attributes, slog.Int("code", fault.From(trace.Err).Code.Number))
		// A refusal may quote what the user typed.
		if level == slog.LevelError {
			attributes = append(attributes, slog.String("error", trace.Err.Error()))
		}
	}
	s.options.Log.LogAttrs(r.Context(), level, "request", attributes...)
}

// statusClientLeft keeps a closed tab from counting as an outage, as in nginx's logs.
const statusClientLeft = 499

type metrics struct {
	registry *prometheus.Registry
	requests *prometheus.CounterVec
	seconds  *prometheus.HistogramVec
}

func newMetrics() *metrics {
	m := &metrics{
		registry: prometheus.NewRegistry(),
		requests: prometheus.NewCounterVec(prometheus.CounterOpts{
			Name: "laurel_http_requests_total", Help: "Requests answered.",
		}, []string{"method", "route", "status"}),
		seconds: prometheus.NewHistogramVec(prometheus.HistogramOpts{
			Name: "laurel_http_request_duration_seconds", Help: "Time taken to answer.",
			Buckets: []float64{.001, .005, .025, .1, .25, 1, 5, 30},
		}, []string{"method", "route"}),
	}
	m.registry.MustRegister(m.requests, m.seconds,
		collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	return m
}

func (m *metrics) observe(method, route string, status int, took time.Duration) {
	// Clients choose what does not match, and must not choose labels.
	if route == "" || status == http.StatusMethodNotAllowed {
		method, route = "other", "other"
	}
	m.requests.WithLabelValues(method, route, strconv.Itoa(status)).Inc()
	m.seconds.WithLabelValues(method, route).Observe(took.Seconds())
}
