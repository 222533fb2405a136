package sqlite

import (
	"context"
	"database/sql"
	"errors"
	"slices"
	"strings"
	"unicode/utf8"

	"laurel/ports"
)

const (
	searchBudget = 64 << 20
	// gramLength is in bytes, so it is one Chinese character. SQLite's own trigram
	// index needs three characters, more than most searches for a name have.
	gramLength = 3
	gramBits   = 13
	// fieldEnd is in no valid text.
	fieldEnd = "\xff"
)

// searched is the fields of a collection in which a list's search looks.
type searched struct {
	collection string
	fields     []string
}

// textIndex finds the documents that have a text in a field. It is built by the
// first search, and so costs writes nothing.
type textIndex struct {
	// rows only grows. A document that changes leaves an empty one behind.
	rows  []textRow
	rowOf map[int64]int32
	// grams lists, by the hash of a gram, the rows that have it.
	grams [][]int32
	size  int
	// tooLarge leaves the search to SQLite.
	tooLarge bool
}

type textRow struct {
	id int64
	// text is the fields in lower case, each with a fieldEnd.
	text string
}

// narrowed replaces a selection's search, if it has one, with the ids that it finds, in order.
func (s *Store) narrowed(ctx context.Context, all selection) (selection, error) {
	i := slices.IndexFunc(all.where, func(c ports.Condition) bool { return searchTerms(c) != nil })
	if i < 0 {
		return all, nil
	}
	terms, in := searchTerms(all.where[i]), searched{collection: all.collection}
	for _, term := range terms {
		in.fields = append(in.fields, term.Field)
	}
	in.fields = slices.Compact(slices.Sorted(slices.Values(in.fields)))
	err := s.searches.use(ctx, s, all.collection, keyOf(in.text(selection{collection: all.collection})), in, func(index *textIndex, _ position) {
		if index.tooLarge {
			return
		}
		var ids []int64
		for _, term := range terms {
			ids = index.appendMatches(ids, slices.Index(in.fields, term.Field), lowerASCII(term.Values[0].(string)))
		}
		slices.Sort(ids)
		all = all.within(slices.Compact(ids))
		all.where = slices.Concat(all.where[:i], all.where[i+1:])
	})
	return all, err
}

// searchTerms returns the alternatives of a condition that only looks for texts.
func searchTerms(c ports.Condition) []ports.Condition {
	terms := []ports.Condition{c}
	if c.Operator == ports.OpAnyOf {
		terms = c.Either
	}
	for _, term := range terms {
		if term.Operator != ports.OpContains {
			return nil
		}
		if text, _ := term.Values[0].(string); text == "" || !utf8.ValidString(text) {
			return nil
		}
	}
	return slices.Concat(terms) // nil if there are none
}

func lowerASCII(text string) string {
	return strings.Map(func(r rune) rune {
		if 'A' <= r && r <= 'Z' {
			return r + 'a' - 'A'
		}
		return r
	}, text)
}

func (in searched) text(which selection) *sqlText {
	var columns sqlText
	columns.add("id, concat(''")
	for _, field := range in.fields {
		columns.add(", lower(", columns.field(field), "), x'ff'")
	}
	return which.text(columns.String() + ")")
}

func (t *textIndex) build(ctx context.Context, s *Store, in searched) error {
	*t = textIndex{rowOf: map[int64]int32{}, grams: make([][]int32, 1<<gramBits), size: 24 << gramBits}
	return t.load(ctx, s, in.text(selection{collection: in.collection}), t.add)
}

func (t *textIndex) update(ctx context.Context, s *Store, in searched, written []int64) ([]int64, bool, error) {
	if t.tooLarge {
		return nil, true, nil
	}
	now := map[int64]string{}
	if err := t.load(ctx, s, in.text(selection{collection: in.collection}.within(written)), func(row textRow) { now[row.id] = row.text }); err != nil {
		return nil, false, err
	}
	for _, id := range written {
		if at, known := t.rowOf[id]; known {
			if t.rows[at].text == now[id] {
				continue
			}
			t.rows[at].text = ""
			delete(t.rowOf, id)
		}
		if now[id] != "" {
			t.add(textRow{id: id, text: now[id]})
		}
	}
	return written, t.size <= searchBudget && len(t.rows) <= 2*len(t.rowOf)+fewIDs, nil
}

func (t *textIndex) load(ctx context.Context, s *Store, text *sqlText, visit func(textRow)) error {
	err := s.readers.each(ctx, text.String(), text.args, func(rows *sql.Rows) error {
		var row textRow
		if err := rows.Scan(&row.id, &row.text); err != nil {
			return err
		}
		if visit(row); t.size > searchBudget {
			return errEnough
		}
		return nil
	})
	if errors.Is(err, errEnough) {
		*t = textIndex{tooLarge: true}
		return nil
	}
	return err
}

func (t *textIndex) add(row textRow) {
	at := int32(len(t.rows)) //nolint:gosec // the budget bounds it
	t.rows, t.rowOf[row.id] = append(t.rows, row), at
	t.size += 64 + 6*len(row.text)
	for i := 0; i+gramLength <= len(row.text); i++ {
		if having := &t.grams[gramAt(row.text, i)]; len(*having) == 0 || (*having)[len(*having)-1] != at {
			*having = append(*having, at)
		}
	}
}

func gramAt(text string, i int) uint32 {
	const spread = 2654435761 // Knuth's multiplicative hash
	return (uint32(text[i])<<16 | uint32(text[i+1])<<8 | uint32(text[i+2])) * spread >> (32 - gramBits)
}

// appendMatches looks through the rows that have the text's rarest gram.
func (t *textIndex) appendMatches(ids []int64, field int, text string) []int64 {
	if len(text) < gramLength {
		for _, row := range t.rows {
			if row.has(field, text) {
				ids = append(ids, row.id)
			}
		}
		return ids
	}
	rarest := t.grams[gramAt(text, 0)]
	for i := 1; i+gramLength <= len(text); i++ {
		if having := t.grams[gramAt(text, i)]; len(having) < len(rarest) {
			rarest = having
		}
	}
	for _, at := range rarest {
		if row := t.rows[at]; row.has(field, text) {
			ids = append(ids, row.id)
		}
	}
	return ids
}

func (r textRow) has(field int, text string) bool {
	value, rest := "", r.text
	for range field + 1 {
		value, rest, _ = strings.Cut(rest, fieldEnd)
	}
	return strings.Contains(value, text)
}

func (t *textIndex) bytes() int { return t.size }
