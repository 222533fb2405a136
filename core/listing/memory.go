package listing

import (
	"cmp"
	"encoding/json"
	"slices"
	"strings"

	"laurel/core/scalar"
	"laurel/ports"
)

// Of answers a query from items in memory, as the store would if it held their
// JSON. It suits lists that are computed or joined. Given the items as the
// caller may see them, it cannot reveal anything else. Ties keep their order,
// and a search passes over spacing, since these lists are mostly of people.
func Of[T any](s Schema, q Query, items []T) (Page[T], error) {
	query, err := s.Compile(q)
	if err != nil {
		return Page[T]{}, err
	}
	if len(query.Where)+len(query.Sort) > 0 {
		if items, err = arrange(items, query); err != nil {
			return Page[T]{}, err
		}
	}
	page := items[min(query.Offset, len(items)):]
	if query.Limit > 0 {
		page = page[:min(query.Limit, len(page))]
	}
	return Page[T]{Items: page, Total: int64(len(items))}, nil
}

// attributes is an item as JSON, since a query names them at run time.
type attributes map[string]any

func arrange[T any](items []T, query ports.Query) ([]T, error) {
	var kept []int
	rows := make([]attributes, len(items))
	for i := range items {
		row, err := attributesOf(&items[i])
		if err != nil {
			return nil, err
		}
		if !slices.ContainsFunc(query.Where, func(c ports.Condition) bool { return !row.meets(c) }) {
			kept, rows[i] = append(kept, i), row.only(query.Sort)
		}
	}
	slices.SortStableFunc(kept, func(a, b int) int { return rows[a].order(rows[b], query.Sort) })
	arranged := make([]T, len(kept))
	for i, index := range kept {
		arranged[i] = items[index]
	}
	return arranged, nil
}

func attributesOf(item any) (row attributes, err error) {
	encoded, err := json.Marshal(item)
	if err == nil {
		err = json.Unmarshal(encoded, &row)
	}
	return row, err
}

// only keeps what a sort needs, since whole rows take many times the memory of their items.
func (a attributes) only(keys []ports.Order) attributes {
	kept := attributes{}
	for _, key := range keys {
		kept[key.Field] = a[key.Field]
	}
	return kept
}

func (a attributes) meets(c ports.Condition) bool {
	value := a[c.Field]
	switch c.Operator {
	case ports.OpAnyOf:
		return slices.ContainsFunc(c.Either, a.meets)
	case ports.OpMissing:
		return value == nil
	case ports.OpIn:
		return value != nil && slices.ContainsFunc(c.Values, func(wanted any) bool { return compare(value, wanted) == 0 })
	case ports.OpAtLeast:
		return value != nil && compare(value, c.Values[0]) >= 0
	case ports.OpAtMost:
		return value != nil && compare(value, c.Values[0]) <= 0
	case ports.OpContains:
		text, _ := value.(string)
		part, _ := c.Values[0].(string)
		if unspaced := scalar.Unspaced(part); unspaced != "" {
			text, part = scalar.Unspaced(text), unspaced
		}
		return strings.Contains(strings.ToLower(text), strings.ToLower(part))
	case ports.OpHas:
		elements, _ := value.([]any)
		return slices.ContainsFunc(elements, func(element any) bool { return compare(element, c.Values[0]) == 0 })
	}
	return false
}

func (a attributes) order(b attributes, keys []ports.Order) int {
	for _, key := range keys {
		if order := compare(a[key.Field], b[key.Field]); order != 0 {
			if key.Descending {
				return -order
			}
			return order
		}
	}
	return 0
}

func compare(a, b any) int {
	rankA, numberA, textA := sortKey(a)
	rankB, numberB, textB := sortKey(b)
	return cmp.Or(cmp.Compare(rankA, rankB), cmp.Compare(numberA, numberB), cmp.Compare(textA, textB))
}

func sortKey(value any) (rank int, number float64, text string) {
	switch v := value.(type) {
	case bool:
		if v {
			number = 1
		}
		return 1, number, ""
	case int64:
		return 2, float64(v), ""
	case float64:
		return 2, v, ""
	case string:
		return 3, 0, v
	}
	return 0, 0, ""
}
