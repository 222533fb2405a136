package rest

import (
	"cmp"
	"maps"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"laurel/core/fault"
	"laurel/core/listing"
	"laurel/core/reports"
	"laurel/core/scalar"
)

// queryReader takes known parameters out of a query, until only filters or
// mistakes are left.
type queryReader struct {
	rest     url.Values
	problems fault.Problems
}

func (c *call) readQuery() (err error) {
	if c.values, err = url.ParseQuery(c.r.URL.RawQuery); err != nil {
		return fault.ErrBadQuery.Because("The query string is malformed: %v.", "查询字符串格式不正确：%v。", err)
	}
	if c.route.plain {
		return nil
	}
	q := &queryReader{rest: maps.Clone(c.values)}
	for _, p := range c.route.parameters {
		switch {
		case p.repeated:
			delete(q.rest, p.name)
		case p.kind == listing.Integer:
			q.integer(p.name, 1, scalar.MaxInteger)
		case p.kind == listing.Number:
			q.number(p.name)
		case p.kind == listing.Boolean:
			q.flag(p.name)
		default:
			q.text(p.name)
		}
	}
	if c.route.tabular {
		c.readSheetFormat(q)
	}
	if c.route.out != nil {
		c.shape = c.server.readShape(q, c.route.out)
	}
	if c.route.schema != nil {
		c.readListQuery(q)
	} else {
		for _, name := range slices.Sorted(maps.Keys(q.rest)) {
			q.problems.Invalid(fault.Excerpt(name), "is not a parameter of this route", "不是此接口支持的参数")
		}
	}
	if c.sheet == "" || c.route.schema == nil {
		return q.problems.As(fault.ErrBadQuery)
	}
	if len(c.shape.embeds) > 0 {
		q.problems.Invalid("embed", "does not apply to a spreadsheet", "导出表格时不可用")
	}
	if c.route.ownSheet != nil {
		return q.problems.As(fault.ErrBadQuery)
	}
	return cmp.Or(c.server.services.Guard.Require(c.actor, reports.ExportLists), q.problems.As(fault.ErrBadQuery))
}

// readListQuery leaves the filters to the service, which knows what the caller
// may read.
func (c *call) readListQuery(q *queryReader) {
	c.paging = readPaging(q)
	c.query = listing.Query{Search: q.text("q"), Sort: q.words("sort"), Offset: c.paging.offset, Limit: c.paging.limit, Filters: q.rest}
	for name, values := range q.rest {
		if takesMe(name) && slices.Contains(values, "me") {
			q.rest[name] = slices.Clone(values)
			q.rest[name][slices.Index(values, "me")] = strconv.FormatInt(c.actor.ID, 10)
		}
	}
	if len(q.problems) > 0 {
		if _, err := c.route.schema.Compile(c.query); err != nil {
			q.problems = append(q.problems, fault.From(err).Problems...)
		}
	}
}

// takesMe reports whether "me" can stand for the caller's id in a filter.
func takesMe(filter string) bool { return isUserID(filter) || filter == "actor_id" }

// parameter returns one of the route's own query parameters, or "".
func (c *call) parameter(name string) string { return c.values.Get(name) }

// integerParameter returns 0 for a parameter that is not given.
func (c *call) integerParameter(name string) int64 {
	value, _ := scalar.ParseInteger(c.parameter(name))
	return value
}

// flag returns false for a parameter that is not given.
func (c *call) flag(name string) bool {
	value, _ := strconv.ParseBool(c.parameter(name)) // readQuery has checked it
	return value
}

func (q *queryReader) text(name string) string {
	values := q.rest[name]
	delete(q.rest, name)
	if len(values) > 1 {
		q.problems.Invalid(name, "is given more than once", "不能重复出现")
	}
	if len(values) == 0 {
		return ""
	}
	return values[0]
}

// words reads a list that is separated by commas, repeated, or both.
func (q *queryReader) words(name string) []string {
	words := strings.FieldsFunc(strings.Join(q.rest[name], ","), func(r rune) bool { return r == ',' || r == ' ' })
	delete(q.rest, name)
	return words
}

func (q *queryReader) integer(name string, least, most int64) (value int64, given bool) {
	if !q.rest.Has(name) {
		return 0, false
	}
	text := q.text(name)
	value, ok := scalar.ParseInteger(text)
	if !ok || value < least || value > most {
		q.problems.Invalid(name, "must be a whole number from %d to %d, not %q", "必须是 %d 到 %d 之间的整数，而不是 %q", least, most, fault.Excerpt(text))
		return 0, false
	}
	return value, true
}

func (q *queryReader) number(name string) {
	if !q.rest.Has(name) {
		return
	}
	text := q.text(name)
	if _, ok := scalar.ParseNumber(text); !ok {
		q.problems.Invalid(name, "must be a number, not %q", "必须是数字，而不是 %q", fault.Excerpt(text))
	}
}

func (q *queryReader) flag(name string) bool {
	if !q.rest.Has(name) {
		return false
	}
	text := q.text(name)
	value, err := strconv.ParseBool(text)
	if err != nil {
		q.problems.Invalid(name, "must be true or false, not %q", "必须是 true 或 false，而不是 %q", fault.Excerpt(text))
	}
	return value
}

func readIDList(parameter, text string) ([]int64, error) {
	var ids []int64
	var problems fault.Problems
	for _, word := range strings.FieldsFunc(text, func(r rune) bool { return r == ',' }) {
		id, ok := scalar.ParseInteger(word)
		if ids = append(ids, id); !ok {
			problems.Invalid(parameter, "%q is not an id", "%q 不是有效的编号", fault.Excerpt(word))
		}
	}
	return ids, problems.As(fault.ErrBadQuery)
}
