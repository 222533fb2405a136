package sqlite

import (
	"cmp"
	"encoding/json"
	"fmt"
	"strconv"
	"strings"

	"laurel/ports"
)

// sqlText builds a statement. Names are checked and values are bound, so
// nothing that a caller passes becomes SQL. The first mistake is kept in err.
type sqlText struct {
	strings.Builder
	args []any
	err  error
}

func (t *sqlText) add(parts ...string) {
	for _, part := range parts {
		t.WriteString(part)
	}
}

func (t *sqlText) fail(err error) {
	if t.err == nil {
		t.err = err
	}
}

func (t *sqlText) checked(name string) string {
	foreign := func(r rune) bool { return r != '_' && (r < 'a' || r > 'z') && (r < '0' || r > '9') }
	if name == "" || strings.ContainsFunc(name, foreign) {
		t.fail(fmt.Errorf("sqlite: %q cannot name a collection or a field", name))
	}
	return name
}

func (t *sqlText) table(collection string) string {
	return `"` + t.checked(collection) + `"`
}

// field must spell an attribute the same way everywhere, or indexes go unused.
func (t *sqlText) field(name string) string {
	if name == "id" {
		return "id"
	}
	return "json_extract(body, '$." + t.checked(name) + "')"
}

func (t *sqlText) bind(value any) string {
	t.args = append(t.args, value)
	return "?"
}

// bindIDs binds a JSON array.
func (t *sqlText) bindIDs(ids []int64) string {
	list := []byte{'['}
	for i, id := range ids {
		if i > 0 {
			list = append(list, ',')
		}
		list = strconv.AppendInt(list, id, 10)
	}
	return t.bind(string(append(list, ']')))
}

// limit takes 0 for any number of rows.
func (t *sqlText) limit(rows, offset int) {
	// A bare parameter in LIMIT makes SQLite plan the statement again on every run.
	t.add(" LIMIT +", t.bind(cmp.Or(rows, -1)), " OFFSET +", t.bind(offset))
}

func (t *sqlText) where(conditions []ports.Condition) {
	t.add(" WHERE TRUE")
	for _, condition := range conditions {
		t.add(" AND ")
		t.condition(condition)
	}
}

func (t *sqlText) condition(c ports.Condition) {
	switch c.Operator {
	case ports.OpIn:
		t.in(c.Field, c.Values)
	case ports.OpAtLeast:
		t.add(t.field(c.Field), " >= ", t.bind(c.Values[0]))
	case ports.OpAtMost:
		t.add(t.field(c.Field), " <= ", t.bind(c.Values[0]))
	case ports.OpContains:
		t.add("instr(lower(", t.field(c.Field), "), lower(", t.bind(c.Values[0]), ")) > 0")
	case ports.OpHas:
		t.add("EXISTS (SELECT 1 FROM json_each(body, '$.", t.checked(c.Field), "') WHERE value = ", t.bind(c.Values[0]), ")")
	case ports.OpMissing:
		t.add(t.field(c.Field), " IS NULL")
	case ports.OpAnyOf:
		t.add("(")
		for i, alternative := range c.Either {
			if i > 0 {
				t.add(" OR ")
			}
			t.condition(alternative)
		}
		if len(c.Either) == 0 {
			t.add("FALSE")
		}
		t.add(")")
	default:
		t.fail(fmt.Errorf("sqlite: unknown operator %d", c.Operator))
	}
}

// in binds a list as one JSON array, so that lists of any length share a statement.
func (t *sqlText) in(field string, values []any) {
	if len(values) == 1 {
		t.add(t.field(field), " = ", t.bind(values[0]))
		return
	}
	list, err := json.Marshal(append([]any{}, values...))
	if err != nil {
		t.fail(err)
	}
	t.add(t.field(field), " IN (SELECT value FROM json_each(", t.bind(string(list)), "))")
}

func (t *sqlText) orderBy(keys []ports.Order) {
	t.add(" ORDER BY ")
	for _, key := range keys {
		t.add(t.field(key.Field))
		if key.Descending {
			t.add(" DESC")
		}
		if key.Field == "id" {
			return
		}
		t.add(", ")
	}
	t.add("id")
}
