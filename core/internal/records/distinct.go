package records

import (
	"slices"

	"laurel/ports"
)

// Distinct returns, in order, the values that a field of one line of text has among the
// documents that meet the conditions. It makes one query for each value, however many have it.
func (c *Collection[T]) Distinct(tx *Tx, field string, valueOf func(T) string, where ...ports.Condition) (values []string, _ error) {
	// Two rows are a page, which a store may keep, where one would be a look-up.
	query := ports.Query{Sort: []ports.Order{{Field: field}}, Limit: 2}
	for least := ""; ; {
		query.Where = append(slices.Clip(where), ports.AtLeast(field, least))
		next, err := c.Find(tx, query)
		if err != nil || len(next) == 0 {
			return values, err
		}
		// No character of a line comes before the space.
		values, least = append(values, valueOf(next[0])), valueOf(next[0])+" "
	}
}
