package records

import (
	"slices"

	"laurel/core/fault"
	"laurel/core/listing"
	"laurel/ports"
)

// How much of the store one answer may hold, since documents differ in size a thousandfold.
const (
	maxPageBytes = 16 << 20
	maxListBytes = 64 << 20
)

// List answers a caller's query, among the documents within the scope.
func (c *Collection[T]) List(tx *Tx, schema listing.Schema, q listing.Query, scope ...ports.Condition) (listing.Page[T], error) {
	query, err := schema.Compile(q)
	if err != nil {
		return listing.Page[T]{}, err
	}
	query.Where, query.MaxBytes = slices.Concat(scope, query.Where), maxPageBytes
	if query.Limit == 0 || query.Limit > listing.MaxPage {
		query.MaxBytes = maxListBytes
	}
	docs, err := tx.db.store.Find(tx.ctx, c.Name, query)
	if err != nil {
		return listing.Page[T]{}, err
	}
	// One row can always be had, however large it is.
	if query.Limit != 1 && sizeOf(docs) > query.MaxBytes {
		return listing.Page[T]{}, fault.ErrTooLarge.Because("These rows come to more than %d MiB, which holds the first %d. Ask for fewer, or add filters.",
			"这些记录超过了 %d MiB，只能容纳前 %d 条。请减少条数或添加筛选条件。", query.MaxBytes>>20, len(docs)-1)
	}
	items, err := c.decodeAll(tx, docs)
	if err != nil {
		return listing.Page[T]{}, err
	}
	page := listing.Page[T]{Items: items, Total: int64(query.Offset + len(items))}
	full, pastTheEnd := query.Limit > 0 && len(items) == query.Limit, query.Offset > 0 && len(items) == 0
	if full || pastTheEnd {
		page.Total, err = c.Count(tx, query.Where...)
	}
	return page, err
}

func sizeOf(docs []ports.Document) (size int) {
	for _, doc := range docs {
		size += len(doc.Body)
	}
	return size
}
