package web

import (
	"bytes"
	"errors"
	"mime"
	"net/http"
	"net/url"

	"laurel/adapters/internal/httpx"
	"laurel/core/fault"
)

const (
	// maxFormBytes holds the largest fill even when every byte of it is escaped.
	maxFormBytes = 4 << 20
	// maxInputs is as many as url.ParseQuery takes.
	maxInputs = 10_000
)

const contentPolicy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; " +
	"frame-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'self'"

var (
	errCrossSite = fault.Define(1901, fault.Forbidden, "The request came from another site", "请求来自其他网站")
	errMethod    = fault.Define(1902, fault.WrongMethod, "Pages take only GET and POST", "页面只接受 GET 和 POST 请求")
)

func noSuchPage() error {
	return fault.ErrNotFound.Because("There is no page at this address.", "此地址没有对应的页面。")
}

func (s *site) handler(rt route) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		trace := httpx.TraceOf(r.Context())
		trace.Route = rt.path
		header := w.Header()
		header.Set("Content-Security-Policy", contentPolicy)
		header.Set("Referrer-Policy", "same-origin")
		header.Set("Cross-Origin-Opener-Policy", "same-origin")
		header.Set("Cache-Control", "no-store")

		c := &call{Services: s.services, site: s, route: rt, ctx: r.Context(), w: w, r: r, trace: trace, status: http.StatusOK}
		c.locale = s.locale(c.chooseLanguage())
		if err := c.run(); err != nil {
			c.fail(err)
		}
	}
}

func (c *call) run() error {
	if err := c.authenticate(); err != nil {
		return err
	}
	if err := c.trace.Limiter.Admit(c.w.Header(), c.actor, c.trace.Client, c.Now()); err != nil {
		return err
	}
	if err := c.readPosted(); err != nil {
		return err
	}
	if !c.route.public {
		if proceed, err := c.signInFirst(); !proceed {
			return err
		}
	}
	if c.route.action != "" {
		if err := c.Guard.Require(c.actor, c.route.action); err != nil {
			return err
		}
	}
	return c.route.serve(c)
}

// readPosted reads a form. Any other body is left for the handler to stream.
func (c *call) readPosted() error {
	switch c.r.Method {
	case http.MethodGet, http.MethodHead:
		return nil
	case http.MethodPost:
	default:
		c.w.Header().Set("Allow", "GET, HEAD, POST")
		return errMethod.Because("The API is under /v1.", "API 位于 /v1 之下。")
	}
	if c.site.origins.Check(c.r) != nil {
		return errCrossSite.Because("Nothing was changed. Open Laurel itself and try again.", "未做任何更改。请直接打开 Laurel 后重试。")
	}
	if mediaType, _, _ := mime.ParseMediaType(c.r.Header.Get("Content-Type")); mediaType != "application/x-www-form-urlencoded" {
		return nil
	}
	body, err := httpx.ReadBody(c.w, c.r, maxFormBytes)
	if err != nil {
		return err
	}
	if bytes.Count(body, []byte("&")) >= maxInputs {
		return fault.ErrMalformed.Because("The form has more than %d inputs. Go back and remove some rows.", "表单超过了 %d 个输入项，请返回并删除部分行。", maxInputs)
	}
	if c.posted, err = url.ParseQuery(string(body)); err != nil {
		return fault.ErrMalformed.Because("The form cannot be read: %v.", "无法读取表单：%v。", err)
	}
	return nil
}

// fromScript reports whether one of the pages' scripts made the request, and so
// wants a sentence rather than a page when it fails.
func (c *call) fromScript() bool { return c.r.Header.Get("Laurel-Script") != "" }

// note makes a failure the outcome of the request, and returns what may be shown of it.
func (c *call) note(err error) *fault.Error {
	failure := fault.From(err)
	c.trace.Err, c.status = err, httpx.Status(failure.Code.Kind)
	httpx.SetRetryAfter(c.w.Header(), failure)
	return failure
}

type errorView struct {
	Detail, RequestID string
	Typed             []string
}

func (c *call) fail(err error) {
	c.exports = nil // the error page has no lists
	failure := c.note(err)
	view := errorView{Detail: c.reason(failure), Typed: c.typed()}
	if errors.Is(failure, fault.ErrForbidden) {
		view.Detail = c.t("Your account cannot open this page. If it should, ask the department's office.", "您的账号无权打开此页面。如有需要，请联系院系管理员。")
	}
	if c.status >= http.StatusInternalServerError {
		view.RequestID = c.trace.ID
	}
	framed := c.r.Header.Get("Sec-Fetch-Dest") == "iframe"
	if c.fromScript() || framed || c.show(page{Title: c.in(failure.Code.Title)}, "error", view) != nil {
		http.Error(c.w, view.Detail, c.status)
	}
}
