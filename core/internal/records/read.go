package records

import (
	"cmp"
	"slices"

	"laurel/ports"
)

// Lookup returns a document, if it exists. Within a step it gives the same
// answer each time, but for the step's own writes.
func (c *Collection[T]) Lookup(tx *Tx, id int64) (value T, found bool, err error) {
	e, err := tx.load(key{c.Name, id})
	if err != nil || e.body == nil {
		return value, false, err
	}
	value, err = c.decode(id, e.body)
	return value, err == nil, err
}

// Get is Lookup for a document that the request names: its absence is NotFound.
func (c *Collection[T]) Get(tx *Tx, id int64) (T, error) {
	value, found, err := c.Lookup(tx, id)
	if err == nil && !found {
		err = c.NotFound(id)
	}
	return value, err
}

// Find returns the documents that match in the store; a step's own inserts are
// not among them.
func (c *Collection[T]) Find(tx *Tx, query ports.Query) ([]T, error) {
	docs, err := tx.db.store.Find(tx.ctx, c.Name, query)
	if err != nil {
		return nil, err
	}
	return c.decodeAll(tx, docs)
}

func (c *Collection[T]) decodeAll(tx *Tx, docs []ports.Document) ([]T, error) {
	values := make([]T, 0, len(docs))
	for _, doc := range docs {
		body := tx.observe(c.Name, doc).body
		if body == nil {
			continue
		}
		value, err := c.decode(doc.ID, body)
		if err != nil {
			return nil, err
		}
		values = append(values, value)
	}
	return values, nil
}

// All returns every document that meets the conditions, by id.
func (c *Collection[T]) All(tx *Tx, where ...ports.Condition) ([]T, error) {
	field, ranged := c.indexedRange(where)
	if !ranged {
		return c.Find(tx, ports.Query{Where: where})
	}
	// Asked for the order of ids, a store would pass over the index and go through all documents.
	values, err := c.Find(tx, ports.Query{Where: where, Sort: []ports.Order{{Field: field}}})
	slices.SortFunc(values, func(a, b T) int { return cmp.Compare(*c.ID(&a), *c.ID(&b)) })
	return values, err
}

// indexedRange returns an indexed field that the conditions bound, unless an index finds them by value.
func (c *Collection[T]) indexedRange(where []ports.Condition) (field string, found bool) {
	indexes := c.layout().Indexes
	for _, condition := range where {
		indexed := slices.ContainsFunc(indexes, func(index ports.Index) bool { return index.Fields[0] == condition.Field })
		switch {
		case condition.Operator == ports.OpIn && (indexed || condition.Field == "id"):
			return "", false
		case indexed && (condition.Operator == ports.OpAtLeast || condition.Operator == ports.OpAtMost):
			field = condition.Field
		}
	}
	return field, field != ""
}

// First returns the oldest document that meets the conditions, if any does.
func (c *Collection[T]) First(tx *Tx, where ...ports.Condition) (value T, found bool, err error) {
	values, err := c.Find(tx, ports.Query{Where: where, Limit: 1})
	if err != nil || len(values) == 0 {
		return value, false, err
	}
	return values[0], true, nil
}

// ByID returns those of the documents that exist, in at most one query.
func (c *Collection[T]) ByID(tx *Tx, ids []int64) (map[int64]T, error) {
	if len(ids) == 0 {
		return map[int64]T{}, nil
	}
	values, err := c.All(tx, ports.In("id", slices.Compact(slices.Sorted(slices.Values(ids)))))
	byID := make(map[int64]T, len(values))
	for _, value := range values {
		byID[*c.ID(&value)] = value
	}
	return byID, err
}

// Count returns how many stored documents meet the conditions.
func (c *Collection[T]) Count(tx *Tx, where ...ports.Condition) (int64, error) {
	return tx.db.store.Count(tx.ctx, c.Name, where)
}

// IDs picks an id from each value, for ByID.
func IDs[T any](values []T, id func(T) int64) []int64 {
	ids := make([]int64, len(values))
	for i, value := range values {
		ids[i] = id(value)
	}
	return ids
}
