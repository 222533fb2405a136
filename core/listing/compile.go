package listing

import (
	"maps"
	"slices"
	"strings"

	"laurel/core/fault"
	"laurel/core/scalar"
	"laurel/ports"
)

const (
	maxTextBytes    = 1000
	maxAlternatives = 200
	maxSortKeys     = 8
)

// Compile turns a query into one for the store, or names all that is wrong with it.
func (s Schema) Compile(q Query) (ports.Query, error) {
	c := compiler{schema: s, out: ports.Query{Offset: q.Offset, Limit: q.Limit}}
	for _, name := range slices.Sorted(maps.Keys(q.Filters)) {
		c.filter(name, q.Filters[name])
	}
	c.search(strings.TrimSpace(scalar.Visible(q.Search)))
	if len(q.Sort) == 0 {
		q.Sort = s.Order
	}
	c.sort(q.Sort)
	if c.forbidden != "" {
		return ports.Query{}, fault.ErrForbidden.Because(
			"You may not read %s, so you cannot filter or sort by it.", "您无权查看 %s，因此不能按它筛选或排序。", c.forbidden)
	}
	return c.out, c.problems.As(fault.ErrBadQuery)
}

type compiler struct {
	schema    Schema
	out       ports.Query
	problems  fault.Problems
	forbidden string
}

func (c *compiler) lookUp(name string) (Attribute, bool) {
	if slices.Contains(c.schema.hidden, name) {
		c.forbidden = name
	}
	return c.schema.attribute(name)
}

func (c *compiler) filter(parameter string, texts []string) {
	name, operator := c.schema.split(parameter)
	attribute, known := c.lookUp(name)
	if !known || (operator != ports.OpIn && attribute.Use != Compared) {
		c.problems.Invalid(fault.Excerpt(parameter), "is not a parameter of this list", "不是此列表支持的参数")
		return
	}
	if attribute.Use == Words {
		texts = strings.Split(strings.Join(texts, ","), ",")
	}
	most := maxAlternatives
	if operator != ports.OpIn || attribute.Use == Switch {
		most = 1
	}
	if len(texts) == 0 || len(texts) > most {
		c.problems.Invalid(parameter, "is given %d times, and the limit is %d", "出现了 %d 次，最多允许 %d 次", len(texts), most)
		return
	}
	values := make([]any, len(texts))
	for i, text := range texts {
		var valid bool
		if values[i], valid = attribute.parse(text); !valid {
			c.problems.Invalid(parameter, "must be %s, not %q", "必须是%s，而不是 %q", attribute.expected(), fault.Excerpt(text))
			return
		}
	}

	switch attribute.Use {
	case Compared:
		condition := ports.Condition{Operator: operator, Field: attribute.field(), Values: values}
		if slices.Contains(values, any(false)) { // false is left out, like every empty value
			condition = ports.AnyOf(condition, ports.Missing(attribute.field()))
		}
		if attribute.Unspaced != "" && operator == ports.OpIn {
			names := make([]string, len(texts))
			for i, text := range texts {
				names[i] = scalar.Unspaced(text)
			}
			condition = ports.AnyOf(ports.In(attribute.field(), names), ports.In(attribute.Unspaced, names))
		}
		c.out.Where = append(c.out.Where, condition)
	case Member, Part:
		operator = map[Use]ports.Operator{Member: ports.OpHas, Part: ports.OpContains}[attribute.Use]
		var either []ports.Condition
		for _, value := range values {
			either = append(either, ports.Condition{Operator: operator, Field: attribute.field(), Values: []any{value}})
		}
		c.out.Where = append(c.out.Where, ports.AnyOf(either...))
	case Switch, Words:
	}
}

// split reads a bound off the name of a filter, unless that is an attribute's own.
func (s Schema) split(parameter string) (name string, operator ports.Operator) {
	if _, exact := s.attribute(parameter); exact {
		return parameter, ports.OpIn
	}
	if bounded, ok := strings.CutSuffix(parameter, "_lower"); ok {
		return bounded, ports.OpAtLeast
	}
	if bounded, ok := strings.CutSuffix(parameter, "_upper"); ok {
		return bounded, ports.OpAtMost
	}
	return parameter, ports.OpIn
}

func (c *compiler) search(text string) {
	switch {
	case text == "":
	case len(c.schema.Search) == 0:
		c.problems.Invalid("q", "is not a parameter of this list", "不是此列表支持的参数")
	case len(text) > maxTextBytes:
		c.problems.Invalid("q", "must be %s", "必须是%s", Attribute{}.expected())
	default:
		var either []ports.Condition
		for _, field := range c.schema.Search {
			either = append(either, ports.Contains(field, text))
			attribute, _ := c.schema.attribute(field)
			if name := scalar.Unspaced(text); attribute.Unspaced != "" && name != "" {
				either = append(either, ports.Contains(attribute.Unspaced, name))
				if name != text {
					either = append(either, ports.Contains(field, name))
				}
			}
		}
		c.out.Where = append(c.out.Where, ports.AnyOf(either...))
	}
}

func (c *compiler) sort(keys []string) {
	if len(keys) > maxSortKeys {
		c.problems.Invalid("sort", "has more than %d keys", "排序字段超过 %d 个", maxSortKeys)
		return
	}
	for _, key := range keys {
		name, descending := strings.CutPrefix(key, "-")
		attribute, known := c.lookUp(name)
		if !known || (attribute.Use != Compared && attribute.Use != Part) {
			c.problems.Invalid("sort", "this list cannot be sorted by %q", "此列表不能按 %q 排序", fault.Excerpt(name))
			continue
		}
		// A key says nothing new the second time, and some stores refuse it.
		if !slices.ContainsFunc(c.out.Sort, func(earlier ports.Order) bool { return earlier.Field == attribute.field() }) {
			c.out.Sort = append(c.out.Sort, ports.Order{Field: attribute.field(), Descending: descending})
		}
	}
}
