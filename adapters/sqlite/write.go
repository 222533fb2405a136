package sqlite

import (
	"context"
	"fmt"

	codes "modernc.org/sqlite/lib"

	"laurel/ports"
)

// Commit implements ports.Store.
func (s *Store) Commit(ctx context.Context, writes []ports.Write) error {
	return s.writer.submit(ctx, commitOf(writes))
}

func commitOf(writes []ports.Write) job {
	return job{writes: writes, changesFile: len(writes) > 0, run: func(ctx context.Context, conn *pool) error {
		for _, write := range writes {
			if err := apply(ctx, conn, write, 1); err != nil {
				return err
			}
		}
		return nil
	}}
}

// NextID implements ports.Store.
func (s *Store) NextID(ctx context.Context, sequence string, n int64) (int64, error) {
	const advance = `INSERT INTO ` + sequencesTable + ` (name, last) VALUES (?, ?)
		ON CONFLICT (name) DO UPDATE SET last = last + excluded.last RETURNING last`
	var last int64
	err := s.writer.submit(ctx, job{changesFile: n != 0, run: func(ctx context.Context, conn *pool) error {
		return conn.row(ctx, advance, []any{sequence, n}, &last)
	}})
	if err != nil {
		return 0, err
	}
	return last - n + 1, nil
}

// applyMerged applies writes in order, but makes one statement of the same hold many times
// over, as when a crowd applies for one honor.
func applyMerged(ctx context.Context, conn *pool, writes []ports.Write) error {
	times := make([]int64, len(writes))
	// lastOn is the latest write to each document that has a statement of its own.
	lastOn := make(map[documentKey]int, len(writes))
	for i, write := range writes {
		key := documentKey{write.Collection, write.ID}
		last, found := lastOn[key]
		if !found || write.Kind != ports.Hold || writes[last].Kind != ports.Hold || writes[last].Expect.Revision != write.Expect.Revision {
			last, lastOn[key] = i, i
		}
		times[last]++
	}
	for i, write := range writes {
		if times[i] == 0 {
			continue
		}
		if err := apply(ctx, conn, write, times[i]); err != nil {
			return err
		}
	}
	return nil
}

// apply makes a write; only a hold is made more than one time.
func apply(ctx context.Context, conn *pool, write ports.Write, times int64) error {
	text := statementFor(write, times)
	if text.err != nil {
		return text.err
	}
	changed, err := conn.exec(ctx, text.String(), text.args...)
	switch {
	case resultCode(err) == codes.SQLITE_CONSTRAINT_UNIQUE:
		return &ports.DuplicateError{Collection: write.Collection, Fields: violatedFields(write.Collection, err)}
	case err != nil:
		return err
	case changed == 0:
		return &ports.StaleError{Collection: write.Collection, ID: write.ID}
	}
	return nil
}

// statementFor returns SQL that changes one row, or none if the write is stale.
func statementFor(w ports.Write, times int64) *sqlText {
	t := new(sqlText)
	table := t.table(w.Collection)
	switch w.Kind {
	case ports.Insert:
		t.add("INSERT INTO ", table, " VALUES (", t.bind(w.ID), ", 1, 0, ", t.bind(string(w.Body)), ") ON CONFLICT (id) DO NOTHING")
		return t
	case ports.Update:
		t.add("UPDATE ", table, " SET revision = revision + 1, body = ", t.bind(string(w.Body)))
	case ports.Delete:
		t.add("DELETE FROM ", table)
	case ports.Hold:
		t.add("UPDATE ", table, " SET holds = holds + ", t.bind(times))
	default:
		t.fail(fmt.Errorf("sqlite: unknown kind of write %d", w.Kind))
	}
	t.add(" WHERE id = ", t.bind(w.ID), " AND revision = ", t.bind(w.Expect.Revision))
	if w.Kind != ports.Hold {
		t.add(" AND holds = ", t.bind(w.Expect.Holds))
	}
	return t
}
