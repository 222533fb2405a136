package records

import (
	"bytes"
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"slices"

	"laurel/core/internal/plainjson"
)

// An audit entry stores how an array changed, in place of the array before and after.
// FillInArrays gives those back to whoever reads the trail.

// minShortenedArray is the length in bytes below which an array is stored whole.
const minShortenedArray = 128

// arrayChange is what one update did to an array.
type arrayChange struct {
	// Removed has places in the old array, and Added places in the new one, both in order.
	Removed []placed `json:"removed,omitempty"`
	Added   []placed `json:"added,omitempty"`
	// Digest is that of the new array, so that the change is never undone on another.
	Digest string `json:"digest,omitempty"`
}

type placed struct {
	At    int             `json:"at"`
	Value json.RawMessage `json:"value"`
}

// storedArrays holds an entry's changes, by attribute.
type storedArrays struct {
	Arrays map[string]arrayChange `json:"arrays"`
}

var spreadArrays = &Spread[AuditEntry]{
	Write: func(e *AuditEntry) any {
		if len(e.arrays) == 0 {
			return nil
		}
		return storedArrays{e.arrays}
	},
	Read: func(e *AuditEntry, body []byte) (err error) {
		var stored storedArrays
		if bytes.Contains(body, []byte(`"arrays"`)) {
			err = json.Unmarshal(body, &stored)
		}
		e.arrays = stored.Arrays
		return err
	},
}

// element is one of an array's. Its key is the same however a store spells it.
type element struct {
	value json.RawMessage
	key   [sha256.Size]byte
}

func elementOf(value json.RawMessage) element {
	var plain any
	_ = json.Unmarshal(value, &plain) // it was read as JSON before
	canonical, _ := json.Marshal(plain)
	return element{value: value, key: sha256.Sum256(canonical)}
}

type array []element

// arrayOf returns nil for a value that is no array.
func arrayOf(value json.RawMessage) (elements array) {
	var values []json.RawMessage
	if !bytes.HasPrefix(value, []byte("[")) || json.Unmarshal(value, &values) != nil {
		return nil
	}
	for _, value := range values {
		elements = append(elements, elementOf(value))
	}
	return elements
}

func (a array) digest() string {
	sum := sha256.New()
	for _, e := range a {
		sum.Write(e.key[:])
	}
	return base64.RawURLEncoding.EncodeToString(sum.Sum(nil)[:9])
}

func (a array) encode() json.RawMessage {
	values := make([][]byte, len(a))
	for i, e := range a {
		values[i] = e.value
	}
	return slices.Concat([]byte("["), bytes.Join(values, []byte(",")), []byte("]"))
}

func (a array) counts() map[[sha256.Size]byte]int {
	counts := map[[sha256.Size]byte]int{}
	for _, e := range a {
		counts[e.key]++
	}
	return counts
}

// changeOf compares two values, and reports whether they are arrays whose change is
// shorter than they are. It takes one pass, and so may list more than it must.
func changeOf(before, after json.RawMessage) (change arrayChange, shorter bool) {
	if len(before)+len(after) < 2*minShortenedArray {
		return change, false
	}
	old, now := arrayOf(before), arrayOf(after)
	if old == nil || now == nil {
		return change, false
	}
	oldLeft, nowLeft := old.counts(), now.counts()
	for i, j := 0, 0; i < len(old) || j < len(now); {
		both := i < len(old) && j < len(now)
		same := both && old[i].key == now[j].key
		gone := !same && i < len(old) && (!both || nowLeft[old[i].key] == 0 || oldLeft[now[j].key] > 0 && i+1 < len(old) && old[i+1].key == now[j].key)
		switch {
		case same:
		case gone:
			change.Removed = append(change.Removed, placed{At: i, Value: old[i].value})
		default:
			change.Added = append(change.Added, placed{At: j, Value: now[j].value})
		}
		if same || gone {
			oldLeft[old[i].key]--
			i++
		}
		if !gone {
			nowLeft[now[j].key]--
			j++
		}
	}
	change.Digest = now.digest()
	return change, change.size() < len(before)+len(after)
}

func (c arrayChange) size() int {
	encoded, _ := plainjson.Marshal(c) // its values were read as JSON
	return len(encoded)
}

// undo returns the array as it was before the change, or nil if the change did not make it.
func (c arrayChange) undo(after array) array {
	if after == nil || after.digest() != c.Digest {
		return nil
	}
	var before array
	removed, added := c.Removed, c.Added
	for at := 0; ; at++ {
		for len(removed) > 0 && removed[0].At == len(before) {
			before, removed = append(before, elementOf(removed[0].Value)), removed[1:]
		}
		switch {
		case at == len(after):
			return before
		case len(added) > 0 && added[0].At == at:
			added = added[1:]
		default:
			before = append(before, after[at])
		}
	}
}
