package web

import (
	"cmp"
	"fmt"
	"net/url"
	"slices"
	"strings"
)

// here is the address of the present page, with its query.
func (c *call) here() string { return c.r.URL.RequestURI() }

// hereWith is here with one parameter changed, or removed if the value is empty.
func (c *call) hereWith(name, value string) string {
	query := c.r.URL.Query()
	if query.Set(name, value); value == "" {
		query.Del(name)
	}
	return strings.TrimSuffix(localPath(c.r.URL.EscapedPath())+"?"+query.Encode(), "?")
}

// localPath returns an address if it stays on this site, and otherwise the home page's.
func localPath(address string) string {
	if _, err := url.Parse(address); err != nil || !strings.HasPrefix(address, "/") || strings.HasPrefix(address, "//") || strings.Contains(address, `\`) {
		return "/"
	}
	return address
}

// at joins segments: at("users", 7) is "/users/7".
func at(segments ...any) string {
	var path strings.Builder
	for _, segment := range segments {
		fmt.Fprint(&path, "/", segment)
	}
	return path.String()
}

// inYear is the address of a page for a year, with further names and values.
func inYear(path, year string, more ...string) string {
	return withQuery(path, append(more, "year", year)...)
}

func withQuery(path string, namesAndValues ...string) string {
	query := url.Values{}
	for pair := range slices.Chunk(namesAndValues, 2) {
		query.Set(pair[0], pair[1])
	}
	return path + "?" + query.Encode()
}

// idsIn returns the ids that a parameter lists, and nil if the address lacks it.
func idsIn(c *call, name string) []int64 {
	values, given := c.r.URL.Query()[name]
	if !given {
		return nil
	}
	return append([]int64{}, splitIDs(values)...)
}

func (c *call) siteAddress() string { return cmp.Or(c.site.options.PublicURL, "http://"+c.r.Host) }
