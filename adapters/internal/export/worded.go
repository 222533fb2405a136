package export

import (
	"context"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"
	"time"

	"laurel/adapters/internal/attribute"
	"laurel/core"
	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/reports"
	"laurel/core/scalar"
)

// Wording makes an export one for people to read: it has the columns of its rows'
// layout, headers in a language, money in whole units, and words for codes.
type Wording struct {
	Language fault.Language
	Currency string
	Words    Words
}

// Words names a code of a vocabulary, such as "missing" of "letter_state".
type Words func(vocabulary, code string) (fault.Text, bool)

// writer words the rows of one export.
type writer struct {
	Wording
	zone *time.Location
	// people are those whom the rows name by id, and the reader may see.
	people map[int64]accounts.User
}

// word is tabulate for people.
func (w Wording) word(ctx context.Context, s *core.Services, actor access.Actor, rows reflect.Value) (reports.Table, error) {
	l, known := layouts[rows.Type().Elem()]
	if !known {
		return reports.Table{}, fmt.Errorf("export: %s has no layout", rows.Type().Elem())
	}
	people, err := s.Accounts.UsersByID(ctx, actor, l.peopleIn(rows))
	if err != nil {
		return reports.Table{}, err
	}
	out := writer{Wording: w, zone: s.Now().Location(), people: people}
	table := reports.Table{Name: l.title.In(w.Language), Rows: make([][]any, rows.Len())}
	for _, col := range l.columns {
		a, _ := attribute.Find(rows.Type(), col.attribute)
		if a.Type == extraType {
			addExtraColumns(&table, rows, a, nil)
			continue
		}
		addColumn(&table, rows, a, out.header(col), func(value reflect.Value) any { return out.cell(col, a, value) })
	}
	if l.isRoster {
		table.Header, err = s.Accounts.RosterHeaders(ctx, table.Header, w.Language)
	}
	return table, err
}

func (l layout) peopleIn(rows reflect.Value) []int64 {
	ids := map[int64]bool{}
	for _, col := range l.columns {
		if col.kind != personKind {
			continue
		}
		a, _ := attribute.Find(rows.Type(), col.attribute)
		for _, row := range rows.Seq2() {
			for _, id := range elementsOf(row.FieldByIndex(a.Index)) {
				ids[id.Int()] = true
			}
		}
	}
	return slices.Collect(maps.Keys(ids))
}

// elementsOf returns those of a slice, or else the value alone unless it is zero.
func elementsOf(value reflect.Value) (elements []reflect.Value) {
	if value.IsZero() {
		return nil
	}
	if value = reflect.Indirect(value); value.Kind() != reflect.Slice {
		return []reflect.Value{value}
	}
	for _, element := range value.Seq2() {
		elements = append(elements, element)
	}
	return elements
}

func (w writer) header(col column) string {
	if col.kind == moneyKind {
		return fault.Say("%s (%s)", "%s（%s）", col.label, scalar.Unit(w.Currency)).In(w.Language)
	}
	return col.label.In(w.Language)
}

func (w writer) cell(col column, a attribute.Attribute, value reflect.Value) any {
	if col.kind == personKind || col.kind == codeKind || col.kind == textKind {
		var words []string
		for _, element := range elementsOf(value) {
			words = append(words, w.name(col, element).In(w.Language))
		}
		return valueCell(scalar.TextValue(strings.Join(words, "; ")))
	}
	switch cell := cellOf(a, value, w.zone).(type) {
	case bool:
		if cell {
			return w.Language.Say("Yes", "是")
		}
		return w.Language.Say("No", "否")
	case int64:
		if col.kind == moneyKind {
			return reports.Cents(cell)
		}
		return cell
	case float64:
		if col.kind == scoreKind && cell < 0 {
			return nil
		}
		return cell
	default:
		return cell
	}
}

func (w writer) name(col column, value reflect.Value) fault.Text {
	switch col.kind {
	case personKind:
		if person, seen := w.people[value.Int()]; seen {
			return fault.Say("%s (%s)", "%s（%s）", person.Name, person.StudentID)
		}
		return fault.Say("User %d", "用户 %d", value.Int())
	case textKind:
		return col.text(value.Interface())
	default:
		code := fmt.Sprint(value)
		if word, known := w.Words(col.vocabulary, code); known {
			return word
		}
		return fault.Text{EN: code, ZH: code}
	}
}
