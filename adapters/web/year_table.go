package web

import (
	"slices"

	"laurel/core/listing"
	"laurel/core/years"
)

// statusList lets the tables of honors and scholarships be searched and filtered.
var statusList = listing.Schema{Attributes: listing.Attributes(listing.Text, "name", "donor", "status"), Search: []string{"name", "donor"}}

// fewRows are taken in at a glance, and need no filter.
const fewRows = 8

// tableView is a year's honors or scholarships.
type tableView[T any] struct {
	list[T]
	Ticks      *ticks
	Year       string
	Searchable bool
}

// yearTable shows all of a year's rows on one page, with a filter for the statuses that occur.
func yearTable[T any](c *call, year string, rows []T, status func(T) years.Status, search string) (v tableView[T], err error) {
	occurring := slices.DeleteFunc(slices.Clone(awardStatuses), func(t term) bool {
		return t.value != c.param("status") && !slices.ContainsFunc(rows, func(row T) bool { return string(status(row)) == t.value })
	})
	v.Filters = []*control{c.search(search), c.filter("status", c.t("Status", "状态"), c.options(occurring)...)}
	q := queryOf(v.Filters)
	v.Page, err = listing.Of(statusList, q, rows)
	v.Filtered = len(rows) > 0 && (q.Search != "" || len(q.Filters) > 0)
	v.Year, v.Searchable = year, v.Filtered || len(rows) > fewRows
	v.Filters = append(v.Filters, hidden("year", year))
	return v, err
}
