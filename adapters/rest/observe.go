package rest

import (
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"runtime/debug"
	"strings"
	"time"

	"laurel/adapters/internal/httpx"
	"laurel/core/fault"
)

// ServeHTTP wraps every request, the pages' too, in a trace, deadlines and recovery.
func (s *server) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	began := time.Now()
	trace := &httpx.Trace{ID: rand.Text()[:12], Client: httpx.ClientAddress(r, s.options.TrustedProxies), Limiter: s.limiter, Exports: s.exports, Share: s.bodies.Share()}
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
