package rest

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"encoding/json"
	"net/http"
	"strconv"

	"laurel/adapters/internal/httpx"
	"laurel/core/fault"
)

func (c *call) respond(result reply) error {
	header := c.w.Header()
	if result.location != "" {
		header.Set("Location", c.server.options.PublicURL+result.location)
	}
	if c.terms.Once != nil && c.terms.Once.Replayed {
		header.Set("Idempotency-Replayed", "true")
	}
	switch {
	case result.download != nil:
		return httpx.Serve(c.w, c.r, *result.download)
	case c.route.out != nil:
		return c.represent(result)
	case c.route.downloads == nil:
		c.w.WriteHeader(c.route.status)
	}
	return nil
}

func (c *call) represent(result reply) error {
	body, err := encodeJSON(result.value)
	if err != nil {
		return err
	}
	version := digestOf(body, result.total)
	if body, err = c.shape.apply(c, result.value, body); err != nil {
		return err
	}
	if c.format.xml {
		if body, err = toXML(elementName(c.route.out), body); err != nil {
			return err
		}
	}
	tag := version
	if c.format.xml || !c.shape.isPlain() {
		tag += "-" + digestOf(body, 0)
	}

	if c.route.method == http.MethodGet {
		if err := c.requireMatch(version); err != nil {
			return err
		}
		c.w.Header().Set("Cache-Control", "private, no-cache")
	}
	if c.route.method != http.MethodDelete {
		c.w.Header().Set("ETag", `"`+tag+`"`)
	}
	if c.route.schema != nil {
		c.describePage(result.total)
	}
	if c.route.method == http.MethodGet && c.listsTag("If-None-Match", tag, func(whole string) string { return whole }) {
		c.w.WriteHeader(http.StatusNotModified)
		return nil
	}
	c.write(c.route.status, body)
	return nil
}

func (c *call) write(status int, body []byte) {
	c.w.Header().Set("Content-Type", c.format.mediaType+"; charset=utf-8")
	c.w.Header().Set("Content-Length", strconv.Itoa(len(body)))
	c.w.WriteHeader(status)
	_, _ = c.w.Write(body) // it fails only when the client has gone
}

func encodeJSON(value any) ([]byte, error) {
	var buffer bytes.Buffer
	encoder := json.NewEncoder(&buffer)
	encoder.SetEscapeHTML(false)
	err := encoder.Encode(value)
	return buffer.Bytes(), err
}

// digestOf covers a list's total too, since the paging headers depend on it.
func digestOf(body []byte, total int64) string {
	sum := sha256.New()
	sum.Write(body)
	sum.Write(binary.AppendVarint(nil, total))
	return hex.EncodeToString(sum.Sum(nil)[:12])
}

// failure is the body of every response that is not a success.
type failure struct {
	Code        int       `json:"code" example:"1002" doc:"A stable number; the reference lists them."`
	Message     string    `json:"message" example:"Some attributes are not valid"`
	Description string    `json:"description" example:"name: is required"`
	Errors      []problem `json:"errors,omitempty" doc:"Every attribute that is wrong."`
}

type problem struct {
	Code      fault.ProblemCode `json:"code"`
	Attribute string            `json:"attribute" example:"name"`
	Row       int               `json:"row,omitempty" example:"-" doc:"The row of a spreadsheet."`
	Message   string            `json:"message" example:"is required"`
}

func (c *call) fail(err error) {
	c.trace.Err = err
	known, language := fault.From(err), httpx.Language(c.r)
	shown := failure{Code: known.Code.Number, Message: known.Code.Title.In(language), Description: known.Detail.In(language)}
	for _, p := range known.Problems {
		shown.Errors = append(shown.Errors, problem{Code: p.Code, Attribute: p.Attribute, Row: p.Row, Message: p.Message.In(language)})
	}

	status, header := httpx.Status(known.Code.Kind), c.w.Header()
	if known.Code.Kind == fault.Invalid && c.format.vendor {
		status = http.StatusUnprocessableEntity
	}
	if status == http.StatusUnauthorized {
		header.Set("WWW-Authenticate", `Bearer realm="laurel"`)
	}
	httpx.SetRetryAfter(header, known)
	header.Set("Content-Language", string(language))
	header.Set("Cache-Control", "no-store")

	// Neither can fail on strings and numbers.
	body, _ := encodeJSON(shown)
	if c.format.xml {
		body, _ = toXML("error", body)
	}
	c.write(status, body)
}
