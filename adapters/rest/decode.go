package rest

import (
	"encoding/json"
	"maps"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/tidwall/gjson"

	"laurel/adapters/internal/attribute"
	"laurel/core/fault"
	"laurel/core/scalar"
)

// decoder lays JSON over a Go value, as a JSON merge patch does: what is not sent
// stays, null clears, objects merge and arrays are replaced. Unlike encoding/json
// it reports every attribute that is unknown or of the wrong type, and it never
// writes through a pointer or a map that the value had.
type decoder struct {
	problems fault.Problems
	// readOnly reports the top-level attributes to pass over, which is what lets a
	// client send back what it was given.
	readOnly func(name string) bool
	// secret is set once a password or the like has been read.
	secret bool
}

func (d *decoder) decode(raw json.RawMessage, target reflect.Value, path string) {
	t := target.Type()
	switch {
	case string(raw) == "null":
		target.SetZero()
	case t.Kind() == reflect.Pointer:
		fresh := reflect.New(t.Elem())
		if !target.IsNil() {
			fresh.Elem().Set(target.Elem())
		}
		d.decode(raw, fresh.Elem(), path)
		target.Set(fresh)
	case t == rawJSONType:
		target.SetBytes(raw)
	case !d.decodeValue(raw, target, path):
		d.problems.Invalid(path, "must be %s, not %s", "必须是%s，而不是%s", expected(t), describeJSON(raw))
	}
}

// decodeValue reports whether the JSON was of the target's type.
func (d *decoder) decodeValue(raw json.RawMessage, target reflect.Value, path string) bool {
	if custom, ok := target.Addr().Interface().(json.Unmarshaler); ok {
		return custom.UnmarshalJSON(raw) == nil
	}
	switch target.Kind() {
	case reflect.Struct, reflect.Map:
		if raw[0] != '{' {
			return false
		}
		if target.Kind() == reflect.Map {
			d.decodeMap(membersOf(raw), target, path)
		} else {
			d.decodeStruct(membersOf(raw), target, path)
		}
		return true
	case reflect.Slice:
		var elements []json.RawMessage
		if json.Unmarshal(raw, &elements) != nil {
			return false
		}
		d.decodeSlice(elements, target, path)
		return true
	case reflect.Int, reflect.Int64:
		number, ok := scalar.ParseInteger(string(raw))
		target.SetInt(number)
		return ok
	default:
		return json.Unmarshal(raw, target.Addr().Interface()) == nil
	}
}

// membersOf splits an object that is known to be valid, which encoding/json would check again at every depth.
func membersOf(object json.RawMessage) map[string]json.RawMessage {
	members := map[string]json.RawMessage{}
	gjson.ParseBytes(object).ForEach(func(name, value gjson.Result) bool {
		members[strings.Clone(name.Str)] = json.RawMessage(value.Raw)
		return true
	})
	return members
}

func (d *decoder) decodeStruct(members map[string]json.RawMessage, target reflect.Value, path string) {
	for _, a := range attribute.All(target.Type()) {
		raw, sent := members[a.Name]
		delete(members, a.Name)
		if !sent || string(raw) == "null" {
			if a.Tag.Get("input") == "required" {
				d.problems.Missing(join(path, a.Name))
			}
			if preset, has := a.Tag.Lookup("default"); has {
				raw, sent = json.RawMessage(preset), true
			}
		}
		if sent {
			d.secret = d.secret || a.Tag.Get("secret") == "true"
			d.decode(raw, target.FieldByIndex(a.Index), join(path, a.Name))
		}
	}
	for _, name := range slices.Sorted(maps.Keys(members)) {
		if path != "" || !d.readOnly(name) {
			d.problems.Invalid(join(path, fault.Excerpt(name)), "is not a known attribute", "不是可识别的属性")
		}
	}
}

func (d *decoder) decodeMap(members map[string]json.RawMessage, target reflect.Value, path string) {
	t := target.Type()
	merged := reflect.MakeMap(t)
	for key, value := range target.Seq2() {
		merged.SetMapIndex(key, value)
	}
	for _, name := range slices.Sorted(maps.Keys(members)) {
		var value reflect.Value // the zero Value deletes the key
		if string(members[name]) != "null" {
			value = reflect.New(t.Elem()).Elem()
			d.decode(members[name], value, join(path, fault.Excerpt(name)))
		}
		merged.SetMapIndex(reflect.ValueOf(name).Convert(t.Key()), value)
	}
	target.Set(merged)
}

func (d *decoder) decodeSlice(elements []json.RawMessage, target reflect.Value, path string) {
	target.Set(reflect.MakeSlice(target.Type(), len(elements), len(elements)))
	for i, raw := range elements {
		if string(raw) == "null" { // there is nothing to clear, and it must not pass for a zero
			d.problems.Invalid(join(path, strconv.Itoa(i)), "must be %s, not %s", "必须是%s，而不是%s", expected(target.Type().Elem()), describeJSON(raw))
		}
		d.decode(raw, target.Index(i), join(path, strconv.Itoa(i)))
	}
}

// covers reports whether a problem was found with the attribute or one around it.
func (d *decoder) covers(path string) bool {
	return slices.ContainsFunc(d.problems, func(p fault.Problem) bool {
		return strings.HasPrefix(path+".", p.Attribute+".") || strings.HasPrefix(p.Attribute, path+".")
	})
}

func join(path, name string) string {
	if path == "" {
		return name
	}
	return path + "." + name
}

func expected(t reflect.Type) fault.Text {
	if t == timeType {
		return fault.Text{EN: "Unix seconds or an RFC 3339 time with an offset", ZH: " Unix 秒数或带时区的 RFC 3339 时间"}
	}
	if t == valueType {
		return fault.Text{EN: "a string or a number", ZH: "字符串或数字"}
	}
	switch t.Kind() {
	case reflect.Struct, reflect.Map:
		return describeJSON([]byte("{"))
	case reflect.Slice:
		return describeJSON([]byte("["))
	case reflect.Int, reflect.Int64:
		return fault.Text{EN: "a whole number below 2^53", ZH: "小于 2^53 的整数"}
	case reflect.Float64:
		return fault.Text{EN: "a number", ZH: "数字"}
	case reflect.Bool:
		return fault.Text{EN: "true or false", ZH: " true 或 false"}
	default:
		return fault.Text{EN: "a string", ZH: "字符串"}
	}
}

func describeJSON(raw []byte) fault.Text {
	switch raw[0] {
	case '{':
		return fault.Text{EN: "an object", ZH: "对象"}
	case '[':
		return fault.Text{EN: "an array", ZH: "数组"}
	case '"':
		return fault.Say("the string %s", "字符串 %s", fault.Excerpt(string(raw)))
	}
	return fault.Say("%s", " %s", fault.Excerpt(string(raw)))
}
