package rest

import (
	"context"
	"encoding/json"
	"reflect"
	"slices"

	"laurel/adapters/internal/attribute"
	"laurel/core/access"
	"laurel/core/fault"
)

// embed is a related resource that a client can ask to have included.
type embed struct {
	name     string
	into, of reflect.Type
	// load gives a value or nil for each of the rows, in a fixed number of queries.
	load func(c *call, rows reflect.Value) ([]any, error)
}

// embedding offers a related resource on every route that answers with a Row.
// Its loader is a service's, which leaves out what the actor may not read.
func embedding[Row any, Key comparable, Related any](name string, key func(Row) Key, load func(context.Context, access.Actor, []Key) (map[Key]Related, error)) embed {
	e := embed{name: name, into: reflect.TypeFor[Row](), of: reflect.TypeFor[Related]()}
	e.load = func(c *call, rows reflect.Value) ([]any, error) {
		keys := make([]Key, rows.Len())
		for i := range keys {
			keys[i] = key(rows.Index(i).Interface().(Row))
		}
		found, err := load(c.ctx, c.actor, keys)
		related := make([]any, len(keys))
		for i, k := range keys {
			if value, ok := found[k]; ok {
				related[i] = value
			}
		}
		return related, err
	}
	return e
}

func (s *server) embedNamed(into reflect.Type, name string) *embed {
	i := slices.IndexFunc(s.embeds[into], func(e embed) bool { return e.name == name })
	if i < 0 {
		return nil
	}
	return &s.embeds[into][i]
}

// shape is what the parameters fields and embed ask for.
type shape struct {
	fields attribute.Choice
	embeds []*embed
}

func (s *server) readShape(q *queryReader, t reflect.Type) shape {
	wanted := shape{fields: q.words("fields")}
	for _, name := range q.words("embed") {
		switch e := s.embedNamed(t, name); {
		case e == nil:
			q.problems.Invalid("embed", "%q cannot be embedded here", "此处不能嵌入 %q", fault.Excerpt(name))
		case !slices.Contains(wanted.embeds, e):
			wanted.embeds = append(wanted.embeds, e)
		}
	}
	for _, name := range wanted.fields {
		if !attribute.Has(t, name) && !isExtraKey(t, name) && s.embedNamed(t, name) == nil {
			q.problems.Invalid("fields", "%q is not an attribute of this resource", "此资源没有 %q 属性", fault.Excerpt(name))
		}
	}
	return wanted
}

func (s shape) isPlain() bool { return len(s.fields)+len(s.embeds) == 0 }

// apply reshapes the JSON of a value, or of a slice of values. It only drops
// from what the service gave and adds what a service gives, so it reveals nothing.
func (s shape) apply(c *call, value any, body []byte) ([]byte, error) {
	if s.isPlain() {
		return body, nil
	}
	rows := reflect.ValueOf(value)
	single := rows.Kind() != reflect.Slice
	if single {
		rows = reflect.ValueOf([]any{value})
	}
	objects := make([]object, rows.Len())
	for i := range objects {
		var err error
		if objects[i], err = s.pick(rows.Index(i).Interface()); err != nil {
			return nil, err
		}
	}
	for _, e := range s.embeds {
		related, err := e.load(c, rows)
		if err != nil {
			return nil, err
		}
		for i, value := range related {
			if value == nil {
				continue
			}
			encoded, err := encodeJSON(value)
			if err != nil {
				return nil, err
			}
			objects[i] = append(objects[i], member{name: e.name, value: encoded})
		}
	}
	if single {
		return encodeJSON(objects[0])
	}
	return encodeJSON(objects)
}

func (s shape) pick(row any) (picked object, err error) {
	encoded, err := encodeJSON(row)
	if err != nil {
		return nil, err
	}
	if err := json.Unmarshal(encoded, &picked); err != nil {
		return nil, err
	}
	for i, m := range picked {
		switch {
		case s.fields.Has(m.name):
		case m.name == attribute.Extra:
			if picked[i].value, err = s.pickExtra(m.value); err != nil {
				return nil, err
			}
		default:
			picked[i].value = nil
		}
	}
	return slices.DeleteFunc(picked, func(m member) bool { return m.value == nil }), nil
}
