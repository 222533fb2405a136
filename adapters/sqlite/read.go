package sqlite

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"slices"

	"laurel/ports"
)

const (
	documentColumns = "id, revision, holds, body"
	// maxRecalled is the most documents that are read through memory at once. More
	// would push out those that every request needs.
	maxRecalled = 200
)

var errEnough = errors.New("sqlite: enough was read")

// Get implements ports.Store.
func (s *Store) Get(ctx context.Context, collection string, id int64) (ports.Document, error) {
	found, err := s.inOrder(ctx, collection, []int64{id}, 0)
	if err != nil {
		return ports.Document{}, err
	}
	if len(found) == 0 {
		return ports.Document{}, fmt.Errorf("%s %d: %w", collection, id, ports.ErrNotFound)
	}
	return found[0], nil
}

// Find implements ports.Store.
func (s *Store) Find(ctx context.Context, collection string, query ports.Query) ([]ports.Document, error) {
	if ids := askedByID(query); ids != nil {
		return s.inOrder(ctx, collection, ids, query.MaxBytes)
	}
	// A query for one document is a look-up, and seldom comes again.
	if query.Limit > 1 && query.Limit <= maxRecalled && query.Offset >= 0 && query.Offset <= maxKeptRows-query.Limit {
		if docs, found, err := s.page(ctx, collection, query); found || err != nil {
			return docs, err
		}
	}
	return s.documents(ctx, findText(collection, query), query.MaxBytes)
}

func findText(collection string, query ports.Query) *sqlText {
	text := selection{collection: collection, where: query.Where}.text(documentColumns)
	text.orderBy(query.Sort)
	text.limit(query.Limit, query.Offset)
	return text
}

// askedByID returns the ids, in order, of a query that only names a few.
func askedByID(query ports.Query) (ids []int64) {
	if len(query.Where) != 1 || len(query.Sort) > 0 || query.Limit != 0 || query.Offset != 0 {
		return nil
	}
	only := query.Where[0]
	if only.Operator != ports.OpIn || only.Field != "id" || len(only.Values) > maxRecalled {
		return nil
	}
	for _, value := range only.Values {
		id, whole := value.(int64)
		if !whole {
			return nil
		}
		ids = append(ids, id)
	}
	slices.Sort(ids)
	return slices.Compact(ids)
}

// inOrder returns those of the documents that exist, as they were at one moment.
func (s *Store) inOrder(ctx context.Context, collection string, ids []int64, maxBytes int) ([]ports.Document, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	docs, others, commits := s.memory.recall(collection, ids)
	if len(others) > 0 {
		read, err := s.documents(ctx, byIDText(collection, others), maxBytes)
		if err != nil {
			return nil, err
		}
		// Too many bytes cut the reading short, and the rest is not known to be absent.
		learnt := exceeding(read, maxBytes) < 0 && s.memory.learn(collection, others, read, commits)
		switch {
		case len(others) == len(ids):
			return read, nil
		case !learnt:
			return s.documents(ctx, byIDText(collection, ids), maxBytes)
		}
		docs = merged(ids, docs, read)
	}
	if last := exceeding(docs, maxBytes); last >= 0 {
		docs = docs[:last+1]
	}
	return docs, nil
}

// byIDText reads documents in the order of the ids.
func byIDText(collection string, ids []int64) *sqlText {
	text := new(sqlText)
	if len(ids) == 1 {
		text.add("SELECT ", documentColumns, " FROM ", text.table(collection), " WHERE id = ", text.bind(ids[0]))
		return text
	}
	// A cross join keeps its left side as the outer loop, so that no body need be sorted.
	text.add("SELECT stored.", documentColumns, " FROM json_each(", text.bindIDs(ids), ") AS wanted CROSS JOIN ", text.table(collection), " AS stored ON stored.id = wanted.value")
	return text
}

// merged joins two lists that are each in the order of the ids.
func merged(ids []int64, a, b []ports.Document) []ports.Document {
	docs := make([]ports.Document, 0, len(a)+len(b))
	for _, id := range ids {
		if len(a) > 0 && a[0].ID == id {
			docs, a = append(docs, a[0]), a[1:]
		} else if len(b) > 0 && b[0].ID == id {
			docs, b = append(docs, b[0]), b[1:]
		}
	}
	return docs
}

// exceeding returns the index of the document that brings the bodies above maxBytes, or -1.
func exceeding(docs []ports.Document, maxBytes int) int {
	size := 0
	return slices.IndexFunc(docs, func(doc ports.Document) bool {
		size += len(doc.Body)
		return maxBytes > 0 && size > maxBytes
	})
}

func (s *Store) documents(ctx context.Context, text *sqlText, maxBytes int) ([]ports.Document, error) {
	if text.err != nil {
		return nil, text.err
	}
	var found []ports.Document
	size := 0
	err := s.readers.each(ctx, text.String(), text.args, func(rows *sql.Rows) error {
		doc, err := scanDocument(rows)
		if found, size = append(found, doc), size+len(doc.Body); maxBytes > 0 && size > maxBytes {
			return errEnough
		}
		return err
	})
	if err != nil && !errors.Is(err, errEnough) {
		return nil, classify(err)
	}
	return found, nil
}

func scanDocument(rows *sql.Rows) (doc ports.Document, err error) {
	err = rows.Scan(&doc.ID, &doc.Stamp.Revision, &doc.Stamp.Holds, &doc.Body)
	return doc, err
}
