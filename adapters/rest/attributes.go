package rest

import (
	"encoding/json"
	"reflect"

	"laurel/core/scalar"
)

// The types whose JSON differs from their Go shape.
var (
	timeType    = reflect.TypeFor[scalar.Time]()
	dateType    = reflect.TypeFor[scalar.Date]()
	valueType   = reflect.TypeFor[scalar.Value]()
	rawJSONType = reflect.TypeFor[json.RawMessage]()
)

// valuesOf returns the valid values of a string type that lists them.
func valuesOf(t reflect.Type) []string {
	method := reflect.Zero(t).MethodByName("Values")
	if !method.IsValid() {
		return nil
	}
	var values []string
	for _, value := range method.Call(nil)[0].Seq2() {
		values = append(values, value.String())
	}
	return values
}
