package rest

import (
	"encoding/json"
	"reflect"
	"slices"
	"strings"

	"laurel/adapters/internal/attribute"
)

func isExtraKey(t reflect.Type, name string) bool {
	return strings.HasPrefix(name, attribute.Extra+".") && attribute.Has(t, attribute.Extra)
}

// pickExtra returns the keys that are asked for, or nil if that leaves none.
func (s shape) pickExtra(whole json.RawMessage) (json.RawMessage, error) {
	var values object
	if err := json.Unmarshal(whole, &values); err != nil {
		return nil, err
	}
	if values = slices.DeleteFunc(values, func(m member) bool { return !s.fields.HasExtra(m.name) }); len(values) == 0 {
		return nil, nil
	}
	return values.MarshalJSON()
}
