package rest

import (
	"cmp"
	"encoding/json"
	"reflect"
	"slices"
	"strings"
	"sync"

	"laurel/core/scalar"
)

// attribute is a field of a struct as the API sees it. Besides json, it reads
// these tags:
//
//	doc      a description for the reference
//	example  a value for the reference, or "-" to leave the attribute out of examples
//	default  the JSON that an element of an array gets when it is not sent
//	input    "required" where zero is a value and cannot mean "not sent";
//	         "optional" where an attribute is always shown but need not be sent
//	export   "-" keeps the attribute out of spreadsheets
//	secret   "true" for a password or the like
type attribute struct {
	name     string
	index    []int
	typ      reflect.Type
	tag      reflect.StructTag
	optional bool
}

var (
	timeType    = reflect.TypeFor[scalar.Time]()
	dateType    = reflect.TypeFor[scalar.Date]()
	rawJSONType = reflect.TypeFor[json.RawMessage]()

	attributeCache sync.Map // reflect.Type → []attribute
)

// attributesOf lists the attributes of a struct, or of a slice's elements, in
// the order of their JSON.
func attributesOf(t reflect.Type) []attribute {
	if known, ok := attributeCache.Load(t); ok {
		return known.([]attribute)
	}
	element := t
	if t.Kind() == reflect.Slice {
		element = t.Elem()
	}
	var attributes []attribute
	for _, field := range reflect.VisibleFields(element) {
		name, options, _ := strings.Cut(field.Tag.Get("json"), ",")
		if field.IsExported() && name != "-" && (name != "" || !field.Anonymous) {
			attributes = append(attributes, attribute{
				name: cmp.Or(name, field.Name), index: field.Index, typ: field.Type, tag: field.Tag,
				optional: strings.Contains(options, "omit"),
			})
		}
	}
	attributeCache.Store(t, attributes)
	return attributes
}

func hasAttribute(t reflect.Type, name string) bool {
	return slices.ContainsFunc(attributesOf(t), func(a attribute) bool { return a.name == name })
}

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
