package porttest

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"laurel/ports"
)

func seedPeople(t *testing.T, store ports.Store) {
	mustCommit(t, store,
		insert("people", 10, `{"name":"张三","group":"2016","gpa":93.5,"roles":[1,2],"active":true}`),
		insert("people", 9, `{"name":"李四","group":"2016","gpa":100,"roles":[2],"tags":["x"]}`),
		insert("people", 3, `{"name":"Ann Lee","group":"2017","gpa":9,"roles":[],"active":false}`),
		insert("people", 4, `{"name":"ann","group":"2017","gpa":null}`),
		insert("people", 5, `{"group":"2016","gpa":93.5}`),
		insert("people", 6, `{"name":"𠮷田"}`),
		insert("people", 7, `{"name":"Ｚ"}`),
	)
}

func conditions(t *testing.T, store ports.Store) {
	seedPeople(t, store)
	many := make([]int64, 40_000)
	for i := range many {
		many[i] = int64(i + 9)
	}
	type where = []ports.Condition
	for name, c := range map[string]struct {
		where where
		want  []int64
	}{
		"none":              {nil, []int64{3, 4, 5, 6, 7, 9, 10}},
		"string":            {where{ports.Equal("group", "2017")}, []int64{3, 4}},
		"string is exact":   {where{ports.Equal("name", "ANN")}, nil},
		"string no number":  {where{ports.Equal("group", int64(2017))}, nil},
		"float":             {where{ports.Equal("gpa", 93.5)}, []int64{5, 10}},
		"float and integer": {where{ports.Equal("gpa", 100.0)}, []int64{9}},
		"true":              {where{ports.Equal("active", true)}, []int64{10}},
		"false":             {where{ports.Equal("active", false)}, []int64{3}},
		"id":                {where{ports.Equal("id", int64(9))}, []int64{9}},
		"id range":          {where{ports.AtLeast("id", int64(7))}, []int64{7, 9, 10}},
		"in":                {where{ports.In("name", []string{"张三", "ann", "nobody"})}, []int64{4, 10}},
		"in nothing":        {where{ports.In("id", []int64{})}, nil},
		"in thousands":      {where{ports.In("id", many)}, []int64{9, 10}},
		"at least":          {where{ports.AtLeast("gpa", 93.5)}, []int64{5, 9, 10}},
		"at most":           {where{ports.AtMost("gpa", 93.5)}, []int64{3, 5, 10}},
		"between":           {where{ports.AtLeast("gpa", int64(10)), ports.AtMost("gpa", int64(99))}, []int64{5, 10}},
		"string range":      {where{ports.AtMost("group", "2016")}, []int64{5, 9, 10}},
		"contains":          {where{ports.Contains("name", "aNN")}, []int64{3, 4}},
		"contains Chinese":  {where{ports.Contains("name", "三")}, []int64{10}},
		"has number":        {where{ports.Has("roles", int64(2))}, []int64{9, 10}},
		"has string":        {where{ports.Has("tags", "x")}, []int64{9}},
		"missing":           {where{ports.Missing("gpa")}, []int64{4, 6, 7}},
		"any of":            {where{ports.Equal("group", "2016"), ports.AnyOf(ports.Missing("name"), ports.Equal("gpa", 100.0))}, []int64{5, 9}},
		"any of nothing":    {where{ports.AnyOf()}, nil},
	} {
		assert.Equal(t, c.want, findIDs(t, store, "people", ports.Query{Where: c.where}), name)
		count, err := store.Count(t.Context(), "people", c.where)
		require.NoError(t, err)
		assert.EqualValues(t, len(c.want), count, name)
	}
}

func valuesAreData(t *testing.T, store ports.Store) {
	seedPeople(t, store)
	mustCommit(t, store, insert("people", 1, `{"name":"% _ .* ' OR 1=1 -- $ne [a-z] \\ ( {\"$gt\":\"\"}"}`))
	for _, text := range []string{"%", "_", ".*", "' OR 1=1 --", "$ne", "[a-z]", `\`, "(", `{"$gt":""}`} {
		assert.Equal(t, []int64{1}, findIDs(t, store, "people", ports.Query{Where: []ports.Condition{ports.Contains("name", text)}}), text)
		assert.Empty(t, findIDs(t, store, "people", ports.Query{Where: []ports.Condition{ports.Equal("name", text)}}), text)
	}
	for _, field := range []string{"", "$where", "name') OR ('1", "a.b"} {
		_, err := store.Find(t.Context(), "people", ports.Query{Where: []ports.Condition{ports.Equal(field, "x")}})
		require.Error(t, err, "filter on %q", field)
		_, err = store.Find(t.Context(), "people", ports.Query{Sort: []ports.Order{{Field: field}}})
		require.Error(t, err, "sort on %q", field)
	}
}

func sortOrder(t *testing.T, store ports.Store) {
	seedPeople(t, store)
	type by = []ports.Order
	bestFirst := by{{Field: "gpa", Descending: true}}
	for name, c := range map[string]struct {
		query ports.Query
		want  []int64
	}{
		"numbers, missing first": {ports.Query{Sort: by{{Field: "gpa"}}}, []int64{4, 6, 7, 3, 5, 10, 9}},
		"ties still ascend":      {ports.Query{Sort: bestFirst}, []int64{9, 5, 10, 3, 4, 6, 7}},
		"text by code point":     {ports.Query{Sort: by{{Field: "name"}}}, []int64{5, 3, 4, 10, 9, 7, 6}},
		"two keys":               {ports.Query{Sort: by{{Field: "group", Descending: true}, {Field: "gpa"}}}, []int64{4, 3, 5, 10, 9, 6, 7}},
		"newest first":           {ports.Query{Sort: by{{Field: "id", Descending: true}}, Limit: 3}, []int64{10, 9, 7}},
		"a page":                 {ports.Query{Sort: bestFirst, Offset: 2, Limit: 2}, []int64{10, 3}},
		"the rest":               {ports.Query{Offset: 5}, []int64{9, 10}},
		"a byte":                 {ports.Query{Sort: bestFirst, MaxBytes: 1}, []int64{9}},
		"until the bytes are in": {ports.Query{Sort: bestFirst, Offset: 1, MaxBytes: 60}, []int64{5, 10}},
		"bytes to spare":         {ports.Query{Sort: bestFirst, Limit: 2, MaxBytes: 1000}, []int64{9, 5}},
		"past the end":           {ports.Query{Offset: 7, Limit: 5}, nil},
	} {
		assert.Equal(t, c.want, findIDs(t, store, "people", c.query), name)
	}
}
