package scalar

import (
	"encoding/json"
	"strconv"

	"laurel/core/internal/plainjson"
)

// Value is a text or a number, as a cell of a spreadsheet is. The zero Value is
// neither, and so is the empty text.
type Value struct {
	text     string
	number   float64
	isNumber bool
}

// TextValue returns a text as a Value.
func TextValue(text string) Value { return Value{text: text} }

// NumberValue returns a finite number as a Value.
func NumberValue(number float64) Value {
	if number == 0 {
		number = 0 // not -0
	}
	return Value{number: number, isNumber: true}
}

// IsZero reports whether there is no value.
func (v Value) IsZero() bool { return v == Value{} }

// Number returns the value if it is a number.
func (v Value) Number() (number float64, ok bool) { return v.number, v.isNumber }

// AsNumber is Number, but also reads a text that spells one.
func (v Value) AsNumber() (number float64, ok bool) {
	if v.isNumber {
		return v.number, true
	}
	return ParseNumber(v.text)
}

// String returns the text, or all the digits of the number.
func (v Value) String() string {
	if v.isNumber {
		return strconv.FormatFloat(v.number, 'f', -1, 64)
	}
	return v.text
}

// MarshalJSON writes a string or a number. It leaves escaping HTML to its caller.
func (v Value) MarshalJSON() ([]byte, error) {
	if v.isNumber {
		return json.Marshal(v.number)
	}
	return plainjson.Marshal(v.text)
}

// UnmarshalJSON reads a string or a number.
func (v *Value) UnmarshalJSON(data []byte) error {
	*v = Value{}
	if data[0] == '"' || data[0] == 'n' {
		return json.Unmarshal(data, &v.text)
	}
	number, err := strconv.ParseFloat(string(data), 64)
	if err == nil {
		*v = NumberValue(number)
	}
	return err
}
