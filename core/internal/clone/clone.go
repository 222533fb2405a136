// Package clone turns a shallow copy of plain data into a deep one.
package clone

import (
	"reflect"
	"sync"
)

// Detach replaces all that *value points to with copies, so that it shares nothing
// with the value that it was assigned from. That must have no cycles. It reports
// false if something stays shared, as behind an unexported field.
func Detach[T any](value *T) bool { return detach(reflect.ValueOf(value).Elem()) }

func detach(v reflect.Value) bool {
	if isFlat(v.Kind()) {
		return true
	}
	if v.Kind() == reflect.Struct {
		for _, i := range deepFields(v.Type()) {
			if !detach(v.Field(i)) {
				return false
			}
		}
		return true
	}
	if v.IsZero() {
		return true
	}
	if !v.CanSet() {
		return false
	}
	switch v.Kind() {
	case reflect.Pointer:
		target, whole := copyOf(v.Elem())
		v.Set(target.Addr())
		return whole
	case reflect.Interface:
		held, whole := copyOf(v.Elem())
		v.Set(held)
		return whole
	case reflect.Slice:
		elements := reflect.MakeSlice(v.Type(), v.Len(), v.Len())
		reflect.Copy(elements, v)
		v.Set(elements)
		return detachElements(v)
	case reflect.Array:
		return detachElements(v)
	case reflect.Map:
		return detachMap(v)
	default:
		return false
	}
}

func copyOf(v reflect.Value) (copied reflect.Value, whole bool) {
	copied = reflect.New(v.Type()).Elem()
	copied.Set(v)
	return copied, detach(copied)
}

func detachElements(v reflect.Value) bool {
	if isFlat(v.Type().Elem().Kind()) {
		return true
	}
	for i := range v.Len() {
		if !detach(v.Index(i)) {
			return false
		}
	}
	return true
}

func detachMap(v reflect.Value) bool {
	entries := reflect.MakeMapWithSize(v.Type(), v.Len())
	for key, value := range v.Seq2() {
		copied, whole := copyOf(value)
		if !whole || !isFlat(key.Kind()) {
			return false
		}
		entries.SetMapIndex(key, copied)
	}
	v.Set(entries)
	return true
}

// isFlat reports whether assigning a value of the kind shares nothing that can change.
func isFlat(kind reflect.Kind) bool {
	return kind == reflect.String || (reflect.Bool <= kind && kind <= reflect.Complex128)
}

var deepFieldsOf sync.Map // reflect.Type → []int

// deepFields returns the indexes of a struct's fields that are not flat.
func deepFields(t reflect.Type) []int {
	if known, found := deepFieldsOf.Load(t); found {
		return known.([]int)
	}
	var deep []int
	for i := range t.NumField() {
		if !isFlat(t.Field(i).Type.Kind()) {
			deep = append(deep, i)
		}
	}
	deepFieldsOf.Store(t, deep)
	return deep
}
