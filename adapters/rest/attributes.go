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
