package rest

import (
	"cmp"
	"fmt"
	"maps"
	"strconv"
	"strings"

	"laurel/core/fault"
	"laurel/core/listing"
)

const (
	defaultPageSize = 20
	maxPageSize     = listing.MaxPage
	maxPage         = 10_000_000
)

// paging is the part of a list that was asked for.
type paging struct {
	offset, limit int
	// byOffset makes the links use limit and offset, as the request did.
	byOffset bool
	count    bool
	// countOnly is limit=0.
	countOnly bool
}

func readPaging(q *queryReader) paging {
	page, byPage := q.integer("page", 1, maxPage)
	perPage, _ := q.integer("per_page", 1, maxPageSize)
	offset, byOffset := q.integer("offset", 0, maxPage*maxPageSize)
	limit, limited := q.integer("limit", 0, maxPageSize)
	if byPage && byOffset {
		q.problems.Add(fault.Custom, "offset", "give only one of page and offset", "page 和 offset 只能提供一个")
	}
	if perPage != 0 && limited {
		q.problems.Add(fault.Custom, "limit", "give only one of per_page and limit", "per_page 和 limit 只能提供一个")
	}
	size := cmp.Or(perPage, limit, defaultPageSize)
	if byPage {
		offset = (page - 1) * size
	}
	countOnly := limited && limit == 0
	return paging{offset: int(offset), limit: int(size), byOffset: byOffset || (limited && !byPage), count: q.flag("count") || countOnly, countOnly: countOnly}
}

func (c *call) describePage(total int64) {
	if c.paging.count {
		c.w.Header().Set("X-Total-Count", strconv.FormatInt(total, 10))
	}
	if c.paging.countOnly {
		return
	}
	offset, limit := c.paging.offset, c.paging.limit
	last := max(0, int(total)-1) / limit * limit
	var links []string
	if int64(offset+limit) < total {
		links = append(links, c.pageLink("next", offset+limit))
	}
	if offset > 0 {
		links = append(links, c.pageLink("prev", min(last, max(0, offset-limit))))
	}
	links = append(links, c.pageLink("first", 0), c.pageLink("last", last))
	c.w.Header().Set("Link", strings.Join(links, ", "))
}

func (c *call) pageLink(relation string, offset int) string {
	values := maps.Clone(c.values)
	if c.paging.byOffset {
		values.Del("per_page")
		values.Set("offset", strconv.Itoa(offset))
		values.Set("limit", strconv.Itoa(c.paging.limit))
	} else {
		values.Del("limit")
		values.Set("page", strconv.Itoa(offset/c.paging.limit+1))
		values.Set("per_page", strconv.Itoa(c.paging.limit))
	}
	return fmt.Sprintf(`<%s%s?%s>; rel="%s"`, c.site(), c.r.URL.EscapedPath(), values.Encode(), relation)
}

// resized keeps the page's number, unless the request gave an offset.
func (p paging) resized(limit int) paging {
	if !p.byOffset {
		p.offset = p.offset / p.limit * limit
	}
	p.limit = limit
	return p
}
