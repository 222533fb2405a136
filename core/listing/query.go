// Package listing filters, sorts and pages every list in the same way.
//
// A caller describes what it wants as a Query of plain text. The service that
// owns the list reads it against a Schema, which names the only attributes that
// may be filtered or sorted on.
package listing

import (
	"maps"
	"slices"
	"strings"
)

// MaxPage is the most rows that count as a page. A query for more is one for a whole list.
const MaxPage = 200

// Query asks for part of a list.
type Query struct {
	// Filters maps "attr", "attr_lower" or "attr_upper" to values. Several values
	// of one attribute are alternatives.
	Filters map[string][]string
	// Search is text that one of the schema's Search attributes must contain.
	Search string
	// Sort lists attributes, each with a leading "-" to descend.
	Sort   []string
	Offset int
	Limit  int // 0 is everything
}

// Where returns the query with one more filter, replacing any of that name.
func (q Query) Where(name string, values ...string) Query {
	filters := map[string][]string{}
	maps.Copy(filters, q.Filters)
	filters[name] = slices.Clone(values)
	q.Filters = filters
	return q
}

// Words returns the values of a Words attribute.
func (q Query) Words(name string) []string {
	var words []string
	for word := range strings.SplitSeq(strings.Join(q.Filters[name], ","), ",") {
		if word = strings.TrimSpace(word); word != "" {
			words = append(words, word)
		}
	}
	return words
}

// Page is part of a list.
type Page[T any] struct {
	Items []T
	// Total counts the matches on all pages.
	Total int64
}

// Map converts the items of a page.
func Map[From, To any](page Page[From], convert func(From) To) Page[To] {
	items := make([]To, len(page.Items))
	for i, item := range page.Items {
		items[i] = convert(item)
	}
	return Page[To]{Items: items, Total: page.Total}
}
