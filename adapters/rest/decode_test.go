package rest

import (
	"bytes"
	"encoding/json"
	"encoding/xml"
	"io"
	"reflect"
	"regexp"
	"testing"

	"github.com/stretchr/testify/require"

	"laurel/core/forms"
	"laurel/core/tasks"
)

type everyShape struct {
	tasks.TaskInput
	Fields  []forms.Field `json:"fields,omitempty"`
	Answers forms.Answers `json:"fill_content,omitempty"`
	Score   *float64      `json:"score,omitempty"`
}

// A body that decodes can be shown, as JSON and as XML, and decodes again to the same.
func FuzzDecode(f *testing.F) {
	f.Add(`{"title":"<\u0001>","post_time":"2026-01-01T00:00:00Z","user_limit":{"sexes":[1,null]},"score":1e2}`)
	f.Add(`{"fields":[{"type":7,"content":{"7":5}},null],"fill_content":{"a b":[{"":null}],"1":null}}`)
	f.Add(`{ "a\"\u4e2d" : [ "]\\", {"}":1} ] ,"b":-1.5E+3 , "b" : true,"":null,"c":"\\\"" }`)
	loneSurrogate := regexp.MustCompile(`(?i)\\ud[89a-f]`)
	decode := func(body []byte) (encoded []byte, ok bool) {
		var value everyShape
		d := &decoder{readOnly: func(string) bool { return false }}
		d.decode(body, reflect.ValueOf(&value).Elem(), "")
		encoded, err := json.Marshal(value)
		return encoded, err == nil && len(d.problems) == 0
	}
	f.Fuzz(func(t *testing.T, text string) {
		body := bytes.TrimSpace([]byte(text))
		if requireObject(body) != nil {
			return
		}
		var members map[string]json.RawMessage
		require.NoError(t, json.Unmarshal(body, &members))
		if !loneSurrogate.Match(body) { // each parser has its own way to mend one
			require.Equal(t, members, membersOf(body))
		}
		once, ok := decode(body)
		if !ok {
			return
		}
		twice, ok := decode(once)
		require.True(t, ok)
		require.Equal(t, string(once), string(twice))

		document, err := toXML("value", once)
		require.NoError(t, err)
		for tokens := xml.NewDecoder(bytes.NewReader(document)); err == nil; {
			_, err = tokens.Token()
		}
		require.ErrorIs(t, err, io.EOF)
	})
}
