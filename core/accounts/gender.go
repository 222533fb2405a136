package accounts

import (
	"cmp"
	"encoding/json"
	"strings"

	"laurel/core/fault"
	"laurel/core/scalar"
)

// Gender is male, female or other.
type Gender string

// Values lists the valid values.
func (Gender) Values() []Gender { return []Gender{"male", "female", "other"} }

// UnmarshalJSON also takes the codes 0 and 1 that campus systems use.
func (g *Gender) UnmarshalJSON(data []byte) error {
	if text := string(data); text == "0" || text == "1" {
		*g = Gender(text)
		return nil
	}
	return json.Unmarshal(data, (*string)(g))
}

var genderWords = map[string]Gender{"0": "male", "男": "male", "1": "female", "女": "female"}

// Plain returns the stored form of a gender as it was typed.
func (g Gender) Plain() Gender {
	typed := strings.ToLower(scalar.Plain(string(g)))
	return cmp.Or(genderWords[typed], Gender(typed))
}

var genderTexts = map[Gender]fault.Text{"male": {EN: "male", ZH: "男"}, "female": {EN: "female", ZH: "女"}, "other": {EN: "other", ZH: "其他"}}

// Text names the gender. It is empty for none.
func (g Gender) Text() fault.Text { return genderTexts[g] }
