// Package attribute reads a struct as clients see it, in JSON and in exports.
package attribute

import (
	"cmp"
	"reflect"
	"slices"
	"strings"
	"sync"
)

// Attribute is a field of a struct under its JSON name. These tags say more of it:
//
//	doc      a description for the reference
//	example  a value for the reference, or "-" to leave the attribute out of examples
//	default  the JSON that an element of an array gets when it is not sent
//	input    "required" where zero is a value and cannot mean "not sent";
//	         "optional" where an attribute is always shown but need not be sent
//	export   "-" keeps the attribute out of spreadsheets
//	secret   "true" for a password or the like
type Attribute struct {
	Name  string
	Index []int
	Type  reflect.Type
	Tag   reflect.StructTag
	// Optional attributes are left out when they are zero.
	Optional bool
}

// Extra holds a user's values of the department's own fields. It is one attribute in
// JSON, but each key is a column of an export, and can be asked for as extra.KEY.
const Extra = "extra"

var cache sync.Map // reflect.Type → []Attribute

// All lists the attributes of a struct, or of a slice's elements, in the order of their JSON.
func All(t reflect.Type) []Attribute {
	if known, ok := cache.Load(t); ok {
		return known.([]Attribute)
	}
	element := t
	if t.Kind() == reflect.Slice {
		element = t.Elem()
	}
	var attributes []Attribute
	for _, field := range reflect.VisibleFields(element) {
		name, options, _ := strings.Cut(field.Tag.Get("json"), ",")
		if field.IsExported() && name != "-" && (name != "" || !field.Anonymous) {
			attributes = append(attributes, Attribute{
				Name: cmp.Or(name, field.Name), Index: field.Index, Type: field.Type, Tag: field.Tag,
				Optional: strings.Contains(options, "omit"),
			})
		}
	}
	cache.Store(t, attributes)
	return attributes
}

// Find returns a type's attribute of that name.
func Find(t reflect.Type, name string) (Attribute, bool) {
	all := All(t)
	if i := slices.IndexFunc(all, func(a Attribute) bool { return a.Name == name }); i >= 0 {
		return all[i], true
	}
	return Attribute{}, false
}

// Has reports whether a type has an attribute of that name.
func Has(t reflect.Type, name string) bool {
	_, found := Find(t, name)
	return found
}

// Values returns the valid values of a type that lists them with a method of this name.
func Values(t reflect.Type) []string {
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

// Choice names the attributes that a client has asked for. An empty one is all of them.
type Choice []string

// Has reports whether an attribute is asked for.
func (c Choice) Has(name string) bool { return len(c) == 0 || slices.Contains(c, name) }

// HasExtra reports whether one key of Extra is asked for.
func (c Choice) HasExtra(key string) bool { return c.Has(Extra) || c.Has(Extra+"."+key) }
