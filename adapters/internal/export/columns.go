package export

import (
	"encoding/json"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"
	"time"

	"laurel/adapters/internal/attribute"
	"laurel/core/accounts"
	"laurel/core/honors"
	"laurel/core/reports"
	"laurel/core/scalar"
)

var (
	timeType     = reflect.TypeFor[scalar.Time]()
	dateType     = reflect.TypeFor[scalar.Date]()
	extraType    = reflect.TypeFor[accounts.Extra]()
	dossiersType = reflect.TypeFor[[]honors.Dossier]()
)

// tabulate gives each attribute a column. It shows what the service gave, so it
// reveals no more than the JSON would.
func (l List) tabulate(rows reflect.Value, zone *time.Location) reports.Table {
	table := reports.Table{Name: l.Name, Rows: make([][]any, rows.Len())}
	for _, a := range attribute.All(rows.Type()) {
		switch {
		case a.Type == extraType:
			addExtraColumns(&table, rows, a, l.Columns)
		case a.Tag.Get("export") == "-", !l.Columns.Has(a.Name), rows.Type() == dossiersType && a.Name == answers:
		case figuresOf[a.Type] != nil:
			addFigureColumns(&table, rows, a)
		default:
			addColumn(&table, rows, a, a.Name, func(value reflect.Value) any { return cellOf(a, value, zone) })
		}
	}
	return table
}

// addColumn leaves out a column that no row has, as JSON leaves out its attribute.
func addColumn(table *reports.Table, rows reflect.Value, a attribute.Attribute, header string, cellFor func(reflect.Value) any) {
	cells := make([]any, rows.Len())
	for i := range cells {
		cells[i] = cellFor(rows.Index(i).FieldByIndex(a.Index))
	}
	if !a.Optional || slices.ContainsFunc(cells, func(cell any) bool { return cell != nil }) {
		table.Header = append(table.Header, header)
		for i, cell := range cells {
			table.Rows[i] = append(table.Rows[i], cell)
		}
	}
}

func cellOf(a attribute.Attribute, value reflect.Value, zone *time.Location) any {
	if a.Optional && value.IsZero() {
		return nil
	}
	switch value = reflect.Indirect(value); {
	case value.Type() == timeType:
		return scalar.Time(value.Int()).In(zone)
	case value.Type() == dateType:
		return reports.Day(value.String())
	case value.Kind() == reflect.String:
		return value.String()
	case value.CanInt() && (a.Name == "id" || strings.HasSuffix(a.Name, "_id")):
		return fmt.Sprint(value.Int())
	case value.CanInt():
		return value.Int()
	case value.Kind() == reflect.Float64, value.Kind() == reflect.Bool:
		return value.Interface()
	case value.Kind() == reflect.Slice && (value.Type().Elem().Kind() == reflect.String || value.Type().Elem().Kind() == reflect.Int64):
		var words []string
		for _, element := range value.Seq2() {
			words = append(words, fmt.Sprint(element))
		}
		return strings.Join(words, "; ")
	}
	var encoded strings.Builder
	encoder := json.NewEncoder(&encoded)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(value.Interface()) // the list could have gone out as JSON
	return strings.TrimSpace(encoded.String())
}

// addExtraColumns adds a column for each key that is asked for and that some row has.
func addExtraColumns(table *reports.Table, rows reflect.Value, a attribute.Attribute, wanted attribute.Choice) {
	extras, keys := make([]accounts.Extra, rows.Len()), map[string]bool{}
	for i := range extras {
		extras[i] = rows.Index(i).FieldByIndex(a.Index).Interface().(accounts.Extra)
		for key := range extras[i] {
			keys[key] = true
		}
	}
	for _, key := range slices.Sorted(maps.Keys(keys)) {
		if !wanted.HasExtra(key) {
			continue
		}
		table.Header = append(table.Header, attribute.Extra+"."+key)
		for i, extra := range extras {
			table.Rows[i] = append(table.Rows[i], valueCell(extra[key]))
		}
	}
}

func valueCell(value scalar.Value) any {
	if number, is := value.Number(); is {
		return number
	}
	if value.IsZero() {
		return nil
	}
	return value.String()
}
