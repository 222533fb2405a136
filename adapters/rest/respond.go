package rest

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"encoding/json"
	"net/http"
	"strconv"

	"laurel/adapters/internal/httpx"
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
	status := c.route.status
	if c.route.dryRuns && result.location == "" {
		status = http.StatusOK
	}
	c.write(status, body)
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

// site starts an address that must be whole, such as one that is printed.
func (c *call) site() string { return cmp.Or(c.server.options.PublicURL, "http://"+c.r.Host) }
