package accounts

import (
	"bytes"
	"encoding/json"
	"strings"

	"laurel/core/internal/records"
	"laurel/core/scalar"
	"laurel/ports"
)

// A store filters and sorts on top-level attributes alone, so each value of a
// user's Extra is stored as one: extra_KEY. No other attribute may start so.
const storedPrefix = "extra_"

// hasValue matches the users who have a value in the field.
func (f UserField) hasValue() ports.Condition {
	if f.Type == NumberField {
		return ports.AtLeast(storedPrefix+f.Key, -maxFieldNumber)
	}
	return ports.AtLeast(storedPrefix+f.Key, "")
}

// counselCountField is stored with a counselor, since a store cannot ask whether a list is empty.
const counselCountField = "counsel_count"

var spreadExtra = &records.Spread[user]{Write: extraAsStored, Read: readStoredExtra}

func extraAsStored(u *user) any {
	if len(u.Extra)+len(u.Counsels) == 0 {
		return nil
	}
	stored := make(map[string]scalar.Value, len(u.Extra))
	for key, value := range u.Extra {
		stored[storedPrefix+key] = value
	}
	if len(u.Counsels) > 0 {
		stored[counselCountField] = scalar.NumberValue(float64(len(u.Counsels)))
	}
	return stored
}

func readStoredExtra(u *user, body []byte) error {
	if !bytes.Contains(body, []byte(`"`+storedPrefix)) {
		return nil
	}
	var attributes map[string]json.RawMessage
	if err := json.Unmarshal(body, &attributes); err != nil {
		return err
	}
	u.Extra = Extra{}
	for name, raw := range attributes {
		if key, is := strings.CutPrefix(name, storedPrefix); is {
			var value scalar.Value
			if err := value.UnmarshalJSON(raw); err != nil {
				return err
			}
			u.Extra[key] = value
		}
	}
	return nil
}
