package sqlite

import (
	"context"
	"database/sql"
	"slices"

	"laurel/ports"
)

const (
	// maxKeptRows is how far into a list the pages are kept.
	maxKeptRows = 1000
	// spareRows take the places of those that leave a page.
	spareRows = 10
)

// pageQuestion asks for the first rows of a list.
type pageQuestion struct {
	selection
	sort []ports.Order
	rows int
}

// firstRows is the answer: the ids of the first documents of a list, in order.
type firstRows struct {
	ids []int64
	// whole says that no other document matches.
	whole bool
}

// page finds the ids first and reads only their bodies. It reports false if writes
// kept getting between the two.
func (s *Store) page(ctx context.Context, collection string, query ports.Query) ([]ports.Document, bool, error) {
	question := pageQuestion{selection: selection{collection: collection, where: query.Where}, sort: query.Sort, rows: query.Offset + query.Limit}
	text := question.ordered(question.rows)
	if text.err != nil {
		return nil, false, text.err
	}
	const tries = 2
	for range tries {
		var ids []int64
		var at position
		err := s.pages.use(ctx, s, collection, keyOf(text), question, func(first *firstRows, now position) {
			ids, at = slices.Clone(first.ids[min(query.Offset, len(first.ids)):min(question.rows, len(first.ids))]), now
		})
		if err != nil {
			return nil, false, err
		}
		docs, err := s.inOrder(ctx, collection, ids, query.MaxBytes)
		if err != nil || s.memory.untouched(collection, at, ids) {
			return docs, true, err
		}
	}
	return nil, false, nil
}

func (q pageQuestion) ordered(limit int) *sqlText {
	text := q.text("id")
	text.orderBy(q.sort)
	text.limit(limit, 0)
	return text
}

func (s *Store) orderedIDs(ctx context.Context, q pageQuestion, limit int) (ids []int64, err error) {
	if q.limited && len(q.where)+len(q.sort) == 0 {
		return slices.Clone(q.among[:min(limit, len(q.among))]), nil
	}
	text := q.ordered(limit)
	err = s.readers.each(ctx, text.String(), text.args, func(rows *sql.Rows) error {
		ids = append(ids, 0)
		return rows.Scan(&ids[len(ids)-1])
	})
	return ids, err
}

func (f *firstRows) build(ctx context.Context, s *Store, q pageQuestion) (err error) {
	if q.selection, err = s.narrowed(ctx, q.selection); err != nil {
		return err
	}
	f.ids, err = s.orderedIDs(ctx, q, q.rows+spareRows)
	f.whole = len(f.ids) < q.rows+spareRows
	return err
}

// update sorts the written documents in among the rows.
func (f *firstRows) update(ctx context.Context, s *Store, q pageQuestion, written []int64) (read []int64, enough bool, err error) {
	var entering []int64
	if err := s.eachID(ctx, q.within(written), func(id int64) { entering = append(entering, id) }); err != nil {
		return nil, false, err
	}
	wasWritten := setOf(written)
	f.ids, read = slices.DeleteFunc(f.ids, wasWritten.has), written
	if len(entering) > 0 {
		read = slices.Concat(written, f.ids)
		// All of these match, unless they are written meanwhile.
		q.selection = selection{collection: q.collection}.within(slices.Sorted(slices.Values(slices.Concat(entering, f.ids))))
		if f.ids, err = s.orderedIDs(ctx, q, len(q.among)); err != nil {
			return nil, false, err
		}
		// Beyond the last row that stayed, documents that were not kept may come first.
		for !f.whole && len(f.ids) > 0 && wasWritten.has(f.ids[len(f.ids)-1]) {
			f.ids = f.ids[:len(f.ids)-1]
		}
	}
	if len(f.ids) > q.rows+spareRows {
		f.ids, f.whole = slices.Clone(f.ids[:q.rows+spareRows]), false
	}
	return read, f.whole || len(f.ids) >= q.rows, nil
}

func (f *firstRows) bytes() int { return 8 * cap(f.ids) }
