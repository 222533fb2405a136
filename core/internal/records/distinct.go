package records

import "laurel/ports"

// Distinct returns, in order, the values of an indexed field that holds one line
// of text. It reads one document for each value, however many have it.
func (c *Collection[T]) Distinct(tx *Tx, field string, valueOf func(T) string) (values []string, _ error) {
	for least := ""; ; {
		next, err := c.Find(tx, ports.Query{Where: []ports.Condition{ports.AtLeast(field, least)}, Sort: []ports.Order{{Field: field}}, Limit: 1})
		if err != nil || len(next) == 0 {
			return values, err
		}
		// No character of a line comes before the space.
		values, least = append(values, valueOf(next[0])), valueOf(next[0])+" "
	}
}
