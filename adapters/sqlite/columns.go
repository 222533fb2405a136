package sqlite

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"maps"
	"math"
	"slices"
	"strings"
	"sync"
	"time"
)

const (
	columnBudget = 48 << 20
	rowBytes     = 40
	cellBytes    = 24
	// Columns that were lost are not loaded again until so many times their loading time
	// has passed since the last. Another program's commits may come all the time.
	loadSpacing = 20
)

// columns is a copy in memory of some fields of all of a collection's documents.
// Looking through it takes about a thousandth of the time of reading the bodies.
type columns struct {
	collection string

	mu    sync.Mutex
	at    position
	ids   []int64
	rowOf map[int64]int32
	// cells has a value for each row, by field.
	cells     map[string][]cell
	textBytes int
	nextLoad  time.Time
}

// cell is a value that compares as in SQLite: none, then numbers, then texts.
type cell struct {
	number float64
	text   string
}

var noValue = cell{number: math.Inf(-1)}

func cellOf(value any) cell {
	switch v := value.(type) {
	case bool:
		if v {
			return cell{number: 1}
		}
		return cell{}
	case int64:
		return cell{number: float64(v)}
	case float64:
		return cell{number: v}
	case string:
		return cell{number: math.Inf(1), text: v}
	}
	return noValue
}

func (c cell) compare(other cell) int {
	switch {
	case c.number < other.number:
		return -1
	case c.number > other.number:
		return 1
	}
	return strings.Compare(c.text, other.text)
}

func (c *columns) bytes() int { return len(c.ids)*(rowBytes+cellBytes*len(c.cells)) + c.textBytes }

// ready loads the fields that are missing and takes in the latest commits. It reports
// false if SQL must answer instead.
func (c *columns) ready(ctx context.Context, s *Store, fields []string) (bool, error) {
	if _, _, known := s.memory.since(c.collection, c.at); !known {
		c.drop()
	}
	if c.cells == nil && time.Now().Before(c.nextLoad) {
		return false, nil
	}
	var current bool
	err := c.load(ctx, s, slices.DeleteFunc(slices.Clone(fields), func(field string) bool { return c.cells[field] != nil }))
	if err == nil {
		current, err = c.catchUp(ctx, s)
	}
	if err != nil {
		c.drop() // they may be half done
	}
	if errors.Is(err, errEnough) {
		return false, nil
	}
	return current, err
}

func (c *columns) drop() { c.ids, c.rowOf, c.cells, c.textBytes = nil, nil, nil, 0 }

// load adds fields. What is written meanwhile is left to catchUp.
func (c *columns) load(ctx context.Context, s *Store, fields []string) error {
	if len(fields) == 0 {
		return nil
	}
	began := time.Now()
	defer func() { c.nextLoad = began.Add(loadSpacing * time.Since(began)) }()
	if c.cells == nil {
		c.at, _, _ = s.memory.since(c.collection, position{})
		c.rowOf, c.cells = map[int64]int32{}, map[string][]cell{}
	}
	for _, field := range fields {
		c.cells[field] = make([]cell, len(c.ids))
	}
	return c.read(ctx, s, selection{collection: c.collection}, fields, func(int64) {})
}

// catchUp reads the written documents again, and reports whether the columns are now as of one moment.
func (c *columns) catchUp(ctx context.Context, s *Store) (bool, error) {
	const tries = 3
	for range tries {
		now, written, known := s.memory.since(c.collection, c.at)
		if !known || len(written) == 0 {
			return known, nil
		}
		written = slices.Compact(sortedIDs(written, nil))
		deleted := setOf(written)
		if err := c.read(ctx, s, selection{collection: c.collection}.within(written), slices.Sorted(maps.Keys(c.cells)), deleted.remove); err != nil {
			return false, err
		}
		for _, id := range written {
			if deleted.has(id) {
				c.removeRow(id)
			}
		}
		if c.at = now; s.memory.untouched(c.collection, now, written) {
			return true, nil
		}
	}
	return false, nil
}

// read copies fields of documents from the file, and stops with errEnough above the budget.
func (c *columns) read(ctx context.Context, s *Store, which selection, fields []string, seen func(id int64)) error {
	var id int64
	var names sqlText
	names.add("id")
	values, into := make([]any, len(fields)), []any{&id}
	for i, field := range fields {
		names.add(", ", names.field(field))
		into = append(into, &values[i])
	}
	text, texts := which.text(names.String()), map[string]string{}
	if err := cmp.Or(names.err, text.err); err != nil {
		return err
	}
	return s.readers.each(ctx, text.String(), text.args, func(rows *sql.Rows) error {
		if err := rows.Scan(into...); err != nil {
			return err
		}
		row := c.rowFor(id)
		for i, field := range fields {
			value, place := cellOf(values[i]), &c.cells[field][row]
			if value.text != "" {
				// Equal texts then share their bytes, and a scan finds those in the processor's cache.
				if _, known := texts[value.text]; !known {
					texts[value.text] = value.text
				}
				value.text = texts[value.text]
			}
			c.textBytes += len(value.text) - len(place.text)
			*place = value
		}
		if seen(id); c.bytes() > columnBudget {
			return errEnough
		}
		return nil
	})
}

func (c *columns) rowFor(id int64) int32 {
	row, known := c.rowOf[id]
	if !known {
		row = int32(len(c.ids)) //nolint:gosec // the budget bounds it
		c.ids, c.rowOf[id] = append(c.ids, id), row
		for field, column := range c.cells {
			c.cells[field] = append(column, noValue)
		}
	}
	return row
}

// removeRow moves the last row into the gap.
func (c *columns) removeRow(id int64) {
	row, known := c.rowOf[id]
	if !known {
		return
	}
	last := len(c.ids) - 1
	c.rowOf[c.ids[last]], c.ids[row] = row, c.ids[last]
	delete(c.rowOf, id)
	c.ids = c.ids[:last]
	for field, column := range c.cells {
		c.textBytes -= len(column[row].text)
		column[row] = column[last]
		c.cells[field] = column[:last]
	}
}
