package sqlite

import (
	"context"

	"laurel/ports"
)

// Count implements ports.Store.
func (s *Store) Count(ctx context.Context, collection string, where []ports.Condition) (count int64, err error) {
	all := selection{collection: collection, where: where}
	text := all.text("id")
	if text.err != nil {
		return 0, text.err
	}
	err = s.counts.use(ctx, s, collection, keyOf(text), all, func(m *matches, _ position) { count = m.size })
	return count, err
}

// matches is the answer to a count. It has the ids, to tell whether a written
// document was counted before.
type matches struct{ idSet }

func (m *matches) build(ctx context.Context, s *Store, all selection) error {
	all, err := s.narrowed(ctx, all)
	if err != nil {
		return err
	}
	if all.limited && len(all.where) == 0 {
		m.idSet = setOf(all.among)
		return nil
	}
	m.idSet = setOf(nil)
	return s.slow.either(ctx, s, all, nil,
		func(c *columns) { m.idSet = setOf(c.idsOf(c.matching(all))) },
		func() error { return s.eachID(ctx, all, m.add) })
}

func (m *matches) update(ctx context.Context, s *Store, all selection, written []int64) ([]int64, bool, error) {
	for _, id := range written {
		m.remove(id)
	}
	return written, true, s.eachID(ctx, all.within(written), m.add)
}
