package web

import (
	"context"
	"errors"
	"strconv"
	"strings"

	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/listing"
)

const (
	perPage   = 50
	maxOffset = 50_000_000
)

// list is a page of a list, with what the templates "filters" and "pager" show.
type list[T any] struct {
	listing.Page[T]
	Filters []*control
	// Filtered tells a search that found nothing from a list that is empty.
	Filtered       bool
	From, To       int
	Previous, Next string

	// whole fetches what the filters match, on all pages.
	whole func() (listing.Page[T], error)
}

// fetchFunc answers a query on one list.
type fetchFunc[T any] = func(listing.Query) (listing.Page[T], error)

// search is the filter on a list's Search attributes.
func (c *call) search(label string) *control {
	return &control{Kind: "search", Name: "q", ID: "filter-q", Label: label, Value: c.param("q")}
}

// filter narrows a list by an attribute: to one of the options, or to typed text.
func (c *call) filter(name, label string, options ...option) *control {
	filter := &control{Kind: "text", Name: name, ID: "filter-" + name, Label: label, Value: c.param(name)}
	if len(options) > 0 {
		filter.Kind, filter.Options = "select", append([]option{{Label: c.t("All", "全部")}}, options...)
	}
	return filter
}

func (c *call) personSearch() *control { return c.search(c.t("Name or id", "姓名或学号")) }

func (c *call) stateFilter(name string, states terms) *control {
	return c.filter(name, c.t("State", "状态"), c.options(states)...)
}

// unfiltered names what a filter with options shows until one is chosen.
func (k *control) unfiltered(label string) *control {
	if len(k.Options) > 0 {
		k.Options[0].Label = label
	}
	return k
}

// queryOf returns the query that the filters ask for, on all pages.
func queryOf(filters []*control) (q listing.Query) {
	for _, filter := range filters {
		switch value := strings.TrimSpace(filter.Value); {
		case value == "":
		case filter.Name == "q":
			q.Search = value
		default:
			q = q.Where(filter.Name, value)
		}
	}
	return q
}

// listed fetches the page of a list that the address asks for.
func listed[T any](c *call, fetch fetchFunc[T], filters ...*control) (list[T], error) {
	q := queryOf(filters)
	q.Offset = int(min(max(0, parseID(c.param("offset"))), maxOffset))
	found, err := fetchFitting(fetch, &q)
	if err == nil && len(found.Items) == 0 && found.Total > 0 { // the last page has just been emptied
		q.Offset = int(found.Total-1) / perPage * perPage
		found, err = fetchFitting(fetch, &q)
	}
	l := list[T]{Page: found, Filters: filters, Filtered: q.Search != "" || len(q.Filters) > 0, From: q.Offset + 1, To: q.Offset + len(found.Items)}
	l.whole = func() (listing.Page[T], error) { return fetch(queryOf(filters)) }
	if q.Offset > 0 {
		l.Previous = c.hereWith("offset", strconv.Itoa(max(0, q.Offset-q.Limit)))
	}
	if int64(l.To) < found.Total {
		l.Next = c.hereWith("offset", strconv.Itoa(l.To))
	}
	return l, err
}

// fetcher binds a service's list to the reader, as in fetcher(c, c.Accounts.Roles).
func fetcher[T any](c *call, all func(context.Context, access.Actor, listing.Query) (listing.Page[T], error)) fetchFunc[T] {
	return func(q listing.Query) (listing.Page[T], error) { return all(c.ctx, c.actor, q) }
}

// fetcherOf is fetcher for a list that belongs to something, such as an honor's rounds.
func fetcherOf[T any](c *call, of func(context.Context, access.Actor, int64, listing.Query) (listing.Page[T], error), id int64) fetchFunc[T] {
	return func(q listing.Query) (listing.Page[T], error) { return of(c.ctx, c.actor, id, q) }
}

// narrowed adds a filter that the reader cannot change.
func narrowed[T any](fetch fetchFunc[T], name, value string) fetchFunc[T] {
	return func(q listing.Query) (listing.Page[T], error) { return fetch(q.Where(name, value)) }
}

// sorted gives a list an order that the reader cannot change.
func sorted[T any](fetch fetchFunc[T], by ...string) fetchFunc[T] {
	return func(q listing.Query) (listing.Page[T], error) {
		q.Sort = by
		return fetch(q)
	}
}

// fetchFitting shortens a page until its rows fit in one answer, so that nobody
// can close a list to others by filling it with huge rows.
func fetchFitting[T any](fetch fetchFunc[T], q *listing.Query) (listing.Page[T], error) {
	for q.Limit = perPage; ; q.Limit = max(1, q.Limit/4) {
		if found, err := fetch(*q); q.Limit == 1 || !errors.Is(err, fault.ErrTooLarge) {
			return found, err
		}
	}
}

// collect maps a slice.
func collect[From, To any](items []From, convert func(From) To) []To {
	converted := make([]To, len(items))
	for i, item := range items {
		converted[i] = convert(item)
	}
	return converted
}
