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
	limit := q.rows + spareRows
	if q.limited && len(q.where)+len(q.sort) == 0 { // the search was all that was asked
		f.ids = slices.Clone(q.among[:min(limit, len(q.among))])
	} else {
		err = s.slow.either(ctx, s, q.selection, q.sort,
			func(c *columns) { f.ids = c.idsOf(c.first(c.matching(q.selection), q.sort, limit)) },
			func() (err error) {
				f.ids, err = s.orderedIDs(ctx, q, limit)
				return err
			})
	}
	f.whole = len(f.ids) < limit
	return err
}

// update sorts the written documents in among the rows.
func (f *firstRows) update(ctx context.Context, s *Store, q pageQuestion, written []int64) (read []int64, enough bool, err error) {
	wasWritten := setOf(written)
	f.ids, read = slices.DeleteFunc(f.ids, wasWritten.has), written
	if !f.whole {
		if len(f.ids) == 0 {
			return nil, false, nil
		}
		read = sortedIDs(written, f.ids[len(f.ids)-1:])
	}
	q.selection = q.within(read)
	entering, err := s.orderedIDs(ctx, q, len(read))
	if err != nil {
		return nil, false, err
	}
	// Beyond the last row that stayed, documents that were not kept may come first.
	if last := slices.IndexFunc(entering, func(id int64) bool { return !wasWritten.has(id) }); last >= 0 {
		entering = entering[:last]
	}
	if len(entering) > 0 {
		read = sortedIDs(written, f.ids)
		q.selection = selection{collection: q.collection}.within(sortedIDs(entering, f.ids))
		if f.ids, err = s.orderedIDs(ctx, q, len(q.among)); err != nil {
			return nil, false, err
		}
	}
	if len(f.ids) > q.rows+spareRows {
		f.ids, f.whole = slices.Clone(f.ids[:q.rows+spareRows]), false
	}
	return read, f.whole || len(f.ids) >= q.rows, nil
}

func sortedIDs(a, b []int64) []int64 { return slices.Sorted(slices.Values(slices.Concat(a, b))) }

func (f *firstRows) bytes() int { return 8 * cap(f.ids) }
