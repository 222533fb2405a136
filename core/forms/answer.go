package forms

import (
	"bytes"
	"encoding/json"
	"maps"
	"reflect"
	"strconv"
	"unicode/utf8"

	"laurel/core/internal/plainjson"
)

// Answers maps a field's id to its answer, whose JSON type depends on the field's.
type Answers map[string]json.RawMessage

func (f Field) answerKey() string { return strconv.FormatInt(f.ID, 10) }

// Set answers a field with a string, a number, a []string or a [][]string.
func Set[V string | int64 | float64 | []string | [][]string](answers Answers, field Field, value V) {
	answers[field.answerKey()] = marshal(value)
}

// SetFiles answers a field that takes several files.
func SetFiles(answers Answers, field Field, ids []int64) { answers[field.answerKey()] = marshal(ids) }

// Text returns an answer of a single value: text, a number, a date or a file's id.
func (a Answers) Text(field Field) string {
	text, _ := stringOrNumber(a[field.answerKey()])
	return text
}

// Choices returns the answer to a field of several choices.
func (a Answers) Choices(field Field) []string { return decoded[[]string](a[field.answerKey()]) }

// Rows returns the answer to a table.
func (a Answers) Rows(field Field) [][]string { return decoded[[][]string](a[field.answerKey()]) }

// FileID returns the answer to an upload of one file, or 0.
func (a Answers) FileID(field Field) int64 { return FileID(a.Text(field)).Int() }

// FileIDs returns the files that answer an upload, whether it takes one or several.
func (a Answers) FileIDs(field Field) []int64 {
	if field.Type != Upload {
		return nil
	}
	if id := a.FileID(field); id != 0 {
		return []int64{id}
	}
	return decoded[[]int64](a[field.answerKey()])
}

func (a Answers) equal(other Answers) bool { return maps.EqualFunc(a, other, sameAnswer) }

// sameAnswer compares by value, since a store may respell JSON.
func sameAnswer(x, y json.RawMessage) bool {
	return bytes.Equal(x, y) || reflect.DeepEqual(decoded[any](x), decoded[any](y))
}

// decoded reads an answer that has been validated; any other reads as empty.
func decoded[V any](raw json.RawMessage) (value V) {
	_ = json.Unmarshal(raw, &value)
	return value
}

func marshal(value any) json.RawMessage {
	encoded, err := plainjson.Marshal(value)
	if err != nil {
		return json.RawMessage(`"NaN"`) // the one kind of answer that JSON cannot hold
	}
	return encoded
}

// stringOf spares the parser the long texts that have nothing escaped in them.
func stringOf(raw json.RawMessage) (text string, isString bool) {
	if inner, quoted := bytes.CutPrefix(raw, []byte(`"`)); quoted && len(inner) > 0 &&
		bytes.IndexByte(inner, '"') == len(inner)-1 && bytes.IndexByte(inner, '\\') < 0 && utf8.Valid(inner) {
		return string(inner[:len(inner)-1]), true
	}
	err := json.Unmarshal(raw, &text)
	return text, err == nil
}

func stringOrNumber(raw json.RawMessage) (string, error) {
	if text, isString := stringOf(raw); isString {
		return text, nil
	}
	var number json.Number
	err := json.Unmarshal(raw, &number)
	return number.String(), err
}
