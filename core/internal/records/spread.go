package records

import "laurel/core/internal/plainjson"

// Spread stores attributes whose names are known only at run time beside a
// value's own, where a store can filter and sort on them.
type Spread[T any] struct {
	// Write returns the attributes as a map that is not empty, or nil.
	Write func(value *T) any
	// Read takes them out of a stored document.
	Read func(value *T, body []byte) error
}

// encode returns a value as it is stored.
func (c *Collection[T]) encode(value *T) ([]byte, error) {
	body, err := plainjson.Marshal(value)
	if err != nil || c.Spread == nil {
		return body, err
	}
	attributes := c.Spread.Write(value)
	if attributes == nil {
		return body, nil
	}
	more, err := plainjson.Marshal(attributes)
	if err != nil {
		return nil, err
	}
	body[len(body)-1] = ',' // {"id":1} and {"a":2} make {"id":1,"a":2}
	return append(body, more[1:]...), nil
}
