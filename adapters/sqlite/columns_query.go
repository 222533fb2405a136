package sqlite

import (
	"cmp"
	"math"
	"slices"

	"laurel/ports"
)

// fieldsOf returns the fields that a query looks at, or none if columns cannot answer it.
func fieldsOf(where []ports.Condition, sort []ports.Order) (fields []string) {
	for pending := slices.Clone(where); len(pending) > 0; pending = pending[1:] {
		switch c := pending[0]; c.Operator {
		case ports.OpIn, ports.OpAtLeast, ports.OpAtMost, ports.OpMissing:
			fields = append(fields, c.Field)
		case ports.OpAnyOf:
			pending = append(pending, c.Either...)
		default:
			return nil
		}
	}
	for _, key := range sort {
		if key.Field != "id" {
			fields = append(fields, key.Field)
		}
	}
	return slices.Compact(slices.Sorted(slices.Values(fields)))
}

// matching returns the rows of a selection.
func (c *columns) matching(which selection) []int32 {
	var rows []int32
	if which.limited {
		for _, id := range which.among {
			if row, known := c.rowOf[id]; known {
				rows = append(rows, row)
			}
		}
	} else {
		rows = make([]int32, len(c.ids))
		for row := range rows {
			rows[row] = int32(row)
		}
	}
	for _, condition := range which.where {
		if least, most, numeric := boundsOf(condition); numeric {
			rows = between(rows, c.cells[condition.Field], least, most)
			continue
		}
		meets, kept := c.test(condition), rows[:0]
		for _, row := range rows {
			if meets(row) {
				kept = append(kept, row)
			}
		}
		rows = kept
	}
	return rows
}

// boundsOf returns the range of cell.number that meets a comparison with one number.
func boundsOf(condition ports.Condition) (least, most float64, numeric bool) {
	if condition.Operator == ports.OpMissing || condition.Operator == ports.OpAnyOf || len(condition.Values) != 1 {
		return 0, 0, false
	}
	number := cellOf(condition.Values[0]).number
	least, most = number, number
	if condition.Operator == ports.OpAtLeast {
		most = math.Inf(1)
	}
	if condition.Operator == ports.OpAtMost {
		least = -math.MaxFloat64
	}
	return least, most, !math.IsInf(number, 0)
}

// between is the commonest test, written so that the processor has no branch to guess.
func between(rows []int32, column []cell, least, most float64) []int32 {
	kept := 0
	for _, row := range rows {
		var above, below int
		if column[row].number >= least {
			above = 1
		}
		if column[row].number <= most {
			below = 1
		}
		rows[kept] = row
		kept += above & below
	}
	return rows[:kept]
}

// test turns a condition that fieldsOf accepts into a function of a row.
func (c *columns) test(condition ports.Condition) func(row int32) bool {
	column, values := c.cells[condition.Field], make([]cell, len(condition.Values))
	for i, value := range condition.Values {
		values[i] = cellOf(value)
	}
	switch condition.Operator {
	case ports.OpIn:
		if len(values) == 1 {
			return func(row int32) bool { return column[row] == values[0] }
		}
		slices.SortFunc(values, cell.compare)
		return func(row int32) bool {
			_, found := slices.BinarySearchFunc(values, column[row], cell.compare)
			return found
		}
	case ports.OpAtLeast:
		return func(row int32) bool { return column[row].compare(values[0]) >= 0 }
	case ports.OpAtMost:
		return func(row int32) bool { return column[row].compare(values[0]) <= 0 && column[row] != noValue }
	case ports.OpMissing:
		return func(row int32) bool { return column[row] == noValue }
	default:
		tests := make([]func(int32) bool, len(condition.Either))
		for i, alternative := range condition.Either {
			tests[i] = c.test(alternative)
		}
		return func(row int32) bool {
			return slices.ContainsFunc(tests, func(meets func(int32) bool) bool { return meets(row) })
		}
	}
}

// order compares two rows by the keys, and then by id.
func (c *columns) order(keys []ports.Order) func(a, b int32) int {
	if len(keys) == 0 {
		return func(a, b int32) int { return cmp.Compare(c.ids[a], c.ids[b]) }
	}
	column, sign := c.leading(keys)
	next := c.order(keys[1:])
	if keys[0].Field == "id" {
		byID := c.order(nil)
		return func(a, b int32) int { return sign * byID(a, b) }
	}
	return func(a, b int32) int {
		if order := column[a].compare(column[b]); order != 0 {
			return sign * order
		}
		return next(a, b)
	}
}

// first returns so many of the rows as come first, in order. Most rows cost it one comparison.
func (c *columns) first(rows []int32, keys []ports.Order, limit int) []int32 {
	order := c.order(keys)
	if len(rows) > limit && order(rows[0], rows[len(rows)-1]) > 0 {
		slices.Reverse(rows) // or, with the newest first, every row would displace another
	}
	best := make([]int32, 0, 2*limit)
	var last int32 = -1
	leading, direction := c.leading(keys)
	sign := float64(direction)
	for _, row := range rows {
		if last >= 0 && (leading != nil && sign*leading[row].number > sign*leading[last].number || order(row, last) > 0) {
			continue
		}
		if best = append(best, row); len(best) == cap(best) {
			slices.SortFunc(best, order)
			best, last = best[:limit], best[limit-1]
		}
	}
	slices.SortFunc(best, order)
	return best[:min(limit, len(best))]
}

// leading returns the column of the first key, if it has one, and -1 if that descends.
func (c *columns) leading(keys []ports.Order) (column []cell, sign int) {
	switch {
	case len(keys) == 0:
		return nil, 1
	case keys[0].Descending:
		return c.cells[keys[0].Field], -1
	}
	return c.cells[keys[0].Field], 1
}

func (c *columns) idsOf(rows []int32) []int64 {
	ids := make([]int64, len(rows))
	for i, row := range rows {
		ids[i] = c.ids[row]
	}
	return ids
}
