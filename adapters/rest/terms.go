package rest

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"net/http"
	"strings"

	"laurel/adapters/internal/httpx"
	"laurel/core/fault"
	"laurel/core/listing"
	"laurel/core/request"
)

const maxIdempotencyKey = 255

// readTerms hands Idempotency-Key, If-Match and If-None-Match down to the commit.
func (c *call) readTerms() error {
	if c.route.method == http.MethodGet {
		return nil
	}
	if key := c.r.Header.Get("Idempotency-Key"); key != "" && c.route.method == http.MethodPost {
		if len(key) > maxIdempotencyKey {
			return fault.ErrMalformed.Because("Idempotency-Key is longer than %d bytes.", "Idempotency-Key 超过了 %d 字节。", maxIdempotencyKey)
		}
		c.digest = sha256.New()
		c.digest.Write([]byte(c.r.URL.RequestURI() + "\n"))
		c.terms.Once = &request.Once{Key: key, Fingerprint: func() string { return hex.EncodeToString(c.digest.Sum(nil)) }}
	}
	if c.r.Header.Get("If-Match") != "" || c.r.Header.Get("If-None-Match") != "" {
		c.terms.Check = c.checkPreconditions
	}
	c.ctx = request.With(c.ctx, c.terms)
	return nil
}

// checkPreconditions runs between deciding a change and committing it, so
// nothing can come between the comparison and the write.
func (c *call) checkPreconditions(context.Context) error {
	if c.terms.Once != nil && c.terms.Once.Replayed {
		return nil
	}
	current, err := c.currentVersion()
	if err != nil {
		return err
	}
	if c.listsTag("If-None-Match", current, versionOf) {
		return httpx.ErrPrecondition.Because("The resource matches If-None-Match.", "资源与 If-None-Match 相符。")
	}
	return c.requireMatch(current)
}

func (c *call) requireMatch(version string) error {
	if c.r.Header.Get("If-Match") != "" && !c.listsTag("If-Match", version, versionOf) {
		return httpx.ErrPrecondition.Because("If-Match does not name the present version. Get the resource again.",
			"If-Match 与当前版本不符，请重新获取该资源。")
	}
	return nil
}

// currentVersion is what a plain GET of the same path would give as its ETag,
// or "" if there is nothing that the caller can get.
func (c *call) currentVersion() (string, error) {
	reading := *c
	reading.ctx, reading.route, reading.query = c.r.Context(), cmp.Or(c.route.judged, c.resource[http.MethodGet]), listing.Query{Limit: defaultPageSize}
	if reading.route == nil {
		return "", nil
	}
	result, err := reading.route.serve(&reading)
	if errors.Is(err, fault.ErrNotFound) || errors.Is(err, fault.ErrForbidden) {
		return "", nil
	}
	if err != nil {
		return "", err
	}
	if result.download != nil {
		return result.download.SHA256, result.download.Body.Close()
	}
	body, err := encodeJSON(result.value)
	return digestOf(body, result.total), err
}

// An ETag is the version of a resource, followed by "-" and a variant if the
// response is not its plain JSON. Any variant will do for a change.
func versionOf(tag string) string {
	version, _, _ := strings.Cut(tag, "-")
	return version
}

// listsTag compares weakly, since proxies that compress weaken ETags.
func (c *call) listsTag(header, wanted string, part func(string) string) bool {
	for tag := range strings.SplitSeq(strings.Join(c.r.Header.Values(header), ","), ",") {
		tag = strings.Trim(strings.TrimPrefix(strings.TrimSpace(tag), "W/"), `"`)
		if wanted != "" && (tag == "*" || part(tag) == wanted) {
			return true
		}
	}
	return false
}
