package sqlite

import (
	"context"
	"sync"
	"time"

	"laurel/ports"
)

const (
	// A query is slow by as much as it takes longer than quickQuery, and than looking
	// through columns would at the worst.
	quickQuery = 300 * time.Microsecond
	rowScan    = 10 * time.Nanosecond
	// Columns are worth loading once a query has been slow by about a tenth of what that
	// takes, and never in a collection of under minColumnRows.
	rowWorth      = 400 * time.Nanosecond
	minColumnRows = 1000
	// A tenth of the time in columns goes to trying SQL again, in case it was slow by chance.
	retryShare  = 10
	shapeBudget = 256 << 10
)

// slowQueries finds the queries that no index serves well, by timing them, and answers
// those from columns. No set of indexes could serve them all: clients combine any
// filters with any sort, departments add fields, and a total counts every match.
type slowQueries struct {
	mu           sync.Mutex
	byShape      recent[string, slowness]
	byCollection recent[string, *columns]
}

type slowness struct {
	excess time.Duration
	// rows is the size of the collection when the query was last slow.
	rows int64
}

func newSlowQueries() *slowQueries {
	return &slowQueries{byShape: recent[string, slowness]{budget: shapeBudget}, byCollection: recent[string, *columns]{budget: columnBudget}}
}

// either answers a query in one of two ways that give the same result.
func (sq *slowQueries) either(ctx context.Context, s *Store, which selection, sort []ports.Order, inColumns func(*columns), inSQL func() error) error {
	fields := fieldsOf(which.where, sort)
	if len(fields) == 0 {
		return inSQL()
	}
	shape := shapeOf(which, sort)
	sq.mu.Lock()
	was, _ := sq.byShape.get(shape)
	sq.mu.Unlock()

	if was.rows >= minColumnRows && was.excess >= time.Duration(was.rows)*rowWorth {
		answered, err := sq.withColumns(ctx, s, which.collection, fields, func(c *columns) {
			began := time.Now()
			inColumns(c)
			sq.note(shape, -time.Since(began)/retryShare, was.rows)
		})
		if answered || err != nil {
			return err
		}
	}
	began := time.Now()
	err := inSQL()
	excess := time.Since(began) - quickQuery
	if err == nil && excess > 0 {
		was.rows, err = s.Count(ctx, which.collection, nil)
	}
	sq.note(shape, excess-time.Duration(was.rows)*rowScan, was.rows)
	return err
}

// shapeOf returns a query's SQL, which is without its values.
func shapeOf(which selection, sort []ports.Order) string {
	text := which.text("id")
	text.orderBy(sort)
	return text.String()
}

func (sq *slowQueries) note(shape string, excess time.Duration, rows int64) {
	sq.mu.Lock()
	defer sq.mu.Unlock()
	was, _ := sq.byShape.peek(shape)
	if excess += was.excess; excess > 0 {
		sq.byShape.put(shape, slowness{excess: excess, rows: rows}, len(shape))
	} else {
		sq.byShape.remove(shape)
	}
}

// withColumns calls read with columns that have every commit so far in them, if there can be such.
func (sq *slowQueries) withColumns(ctx context.Context, s *Store, collection string, fields []string, read func(*columns)) (bool, error) {
	sq.mu.Lock()
	c, found := sq.byCollection.get(collection)
	if !found {
		c = &columns{collection: collection}
		sq.byCollection.put(collection, c, 0)
	}
	sq.mu.Unlock()

	c.mu.Lock()
	defer c.mu.Unlock()
	ready, err := c.ready(ctx, s, fields)
	if ready {
		read(c)
	}
	sq.mu.Lock()
	defer sq.mu.Unlock()
	sq.byCollection.put(collection, c, c.bytes())
	return ready, err
}
