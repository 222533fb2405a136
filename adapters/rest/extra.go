package rest

import (
	"encoding/json"
	"maps"
	"reflect"
	"slices"
	"strings"

	"laurel/core/accounts"
	"laurel/core/reports"
	"laurel/core/scalar"
)

// A user's extra is one attribute in JSON, but each of its keys is a column of an
// export and can be named in the parameter fields, as extra.KEY.
const extraAttribute = "extra"

var (
	extraType = reflect.TypeFor[accounts.Extra]()
	valueType = reflect.TypeFor[scalar.Value]()
)

func isExtraKey(t reflect.Type, name string) bool {
	return strings.HasPrefix(name, extraAttribute+".") && hasAttribute(t, extraAttribute)
}

func (s shape) wantsExtra(key string) bool {
	return len(s.fields) == 0 || slices.Contains(s.fields, extraAttribute) || slices.Contains(s.fields, extraAttribute+"."+key)
}

// pickExtra returns the keys that are asked for, or nil if that leaves none.
func (s shape) pickExtra(whole json.RawMessage) (json.RawMessage, error) {
	var values object
	if err := json.Unmarshal(whole, &values); err != nil {
		return nil, err
	}
	if values = slices.DeleteFunc(values, func(m member) bool { return !s.wantsExtra(m.name) }); len(values) == 0 {
		return nil, nil
	}
	return values.MarshalJSON()
}

// addExtraColumns adds a column for each key that is asked for and that some row has.
func (s shape) addExtraColumns(table *reports.Table, rows reflect.Value, a attribute) {
	extras, keys := make([]accounts.Extra, rows.Len()), map[string]bool{}
	for i := range extras {
		extras[i] = rows.Index(i).FieldByIndex(a.index).Interface().(accounts.Extra)
		for key := range extras[i] {
			keys[key] = true
		}
	}
	for _, key := range slices.Sorted(maps.Keys(keys)) {
		if !s.wantsExtra(key) {
			continue
		}
		table.Header = append(table.Header, extraAttribute+"."+key)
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
