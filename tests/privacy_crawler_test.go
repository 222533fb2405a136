package tests

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"html"
	"net/http"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"laurel/adapters/web"
	"laurel/internal/testkit"
	"laurel/tests/internal/rig"
)

// crawler asks for all that can be read: each GET of the OpenAPI document and each
// page, with their embeds and exports. So it covers a new route without being told.
type crawler struct {
	t      *testing.T
	server *rig.Server
	api    []apiRead
	pages  []string
	// texts spares reading one PDF for each reader.
	texts map[[sha256.Size]byte]string
}

// apiRead is an address, and the parameters that make more of it.
type apiRead struct {
	address string
	more    []string
}

// sightings says, for each planted text, how often it stands at which addresses.
type sightings map[string]map[string]int

var (
	pathVariable = regexp.MustCompile(`\{(\w+)\}`)
	exportLink   = regexp.MustCompile(`href="([^"]*[?;]export=[^"]*)"`)
)

// newCrawler takes a store so small that all but its users have the id 1.
func newCrawler(t *testing.T, server *rig.Server, userIDs ...int64) *crawler {
	fill := func(pattern string) (addresses []string) {
		if strings.Contains(pattern, "{code}") { // guessing is limited, so the test follows real links
			return nil
		}
		pattern = strings.Replace(pattern, "/users/{id}", "/users/{user_id}", 1)
		for _, id := range userIDs {
			address := strings.NewReplacer("{user_id}", fmt.Sprint(id), "{person_id}", fmt.Sprint(id), "{year}", "2017").Replace(pattern)
			addresses = append(addresses, pathVariable.ReplaceAllString(address, "1"))
		}
		return slices.Compact(addresses)
	}
	c := &crawler{t: t, server: server, texts: map[[sha256.Size]byte]string{}}
	for _, pattern := range web.Paths() {
		c.pages = append(c.pages, fill(pattern+"?year=2017")...)
	}
	for pattern, item := range server.Anonymous.Get("/openapi.json").Object("paths") {
		operation, reads := item.(J)["get"].(J)
		if !reads || pattern == "/v1/openapi.json" || pattern == "/docs" {
			continue
		}
		query, more := queriesOf(operation)
		for _, address := range fill(pattern) {
			c.api = append(c.api, apiRead{address + query, more})
		}
	}
	return c
}

func queriesOf(operation J) (query string, more []string) {
	parameters, _ := operation["parameters"].([]any)
	for _, parameter := range parameters {
		switch described, _ := parameter.(J)["description"].(string); parameter.(J)["name"] {
		case "year":
			query = "?year=2017"
		case "embed":
			more = append(more, "embed="+strings.NewReplacer("Any of:", "", " ", "", ".", "").Replace(described))
		case "format":
			more = append(more, "format=xlsx")
		}
	}
	return query, more
}

// crawl returns what a reader finds. With none, it is someone who is not signed in.
func (c *crawler) crawl(reader *rig.Client) sightings {
	found := sightings{}
	note := func(address string, answer *rig.Response) {
		assert.Less(c.t, answer.Status, http.StatusTooManyRequests, "%s was not searched", address)
		for secret, n := range plantedIn(c.textOf(answer.Body)) {
			if found[secret] == nil {
				found[secret] = map[string]int{}
			}
			found[secret][address] = n
		}
	}
	browser, client := c.server.Visit(reader), reader
	if client == nil {
		client = c.server.Anonymous
	}
	for _, read := range c.api {
		answer := client.Get("/" + read.address)
		if note(read.address, answer); answer.Status != http.StatusOK {
			continue
		}
		for _, parameter := range read.more {
			address := strings.Replace(strings.Replace(read.address, "?", "&", 1)+"&"+parameter, "&", "?", 1)
			note(address, client.Get("/"+address))
		}
	}
	for _, address := range c.pages {
		page := browser.Open(address)
		note(address, page.Response)
		for _, link := range exportLink.FindAllSubmatch(page.Body, -1) {
			export := html.UnescapeString(string(link[1]))
			note(export, browser.Open(export).Response)
		}
	}
	return found
}

// textOf reads a PDF, a ZIP and a spreadsheet too.
func (c *crawler) textOf(body []byte) (text string) {
	switch {
	case bytes.HasPrefix(body, []byte("%PDF")):
		sum := sha256.Sum256(body)
		if _, read := c.texts[sum]; !read {
			c.texts[sum] = testkit.TextOf(c.t, body)
		}
		return c.texts[sum]
	case bytes.HasPrefix(body, []byte("PK\x03\x04")):
		for name, content := range rig.Unzip(c.t, body) {
			text += name + c.textOf(content)
		}
		return text
	}
	return withoutSpaces(string(body))
}

func withoutSpaces(text string) string { return strings.Join(strings.Fields(text), "") }
