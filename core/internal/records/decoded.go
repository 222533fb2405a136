package records

import (
	"bytes"
	"hash/maphash"
	"sync/atomic"

	"laurel/core/internal/clone"
)

// Every request decodes the same few documents: its session, its user, their roles.
// Copying a value takes a fraction of that time, so the values of bodies that come
// again are kept. They are found by the body itself, and so are never out of date.
const (
	decodedSlots   = 2048
	maxDecodedBody = 2 << 10
)

var (
	decodedSeed   = maphash.MakeSeed()
	decodedValues [decodedSlots]struct {
		// missed is the hash of the last body that was not found here.
		missed atomic.Uint64
		kept   atomic.Pointer[decodedValue]
	}
)

type decodedValue struct {
	collection Declared
	body       []byte
	value      any // a *T that nobody changes
}

// decodeOnce returns a value that is the caller's own.
func (c *Collection[T]) decodeOnce(body []byte) (value T, err error) {
	if len(body) > maxDecodedBody {
		err = c.parse(&value, body)
		return value, err
	}
	hash := maphash.Bytes(decodedSeed, body)
	slot := &decodedValues[hash%decodedSlots]
	if kept := slot.kept.Load(); kept != nil && kept.collection == c && bytes.Equal(kept.body, body) {
		value = *kept.value.(*T)
		clone.Detach(&value)
		return value, nil
	}
	if err := c.parse(&value, body); err != nil || slot.missed.Swap(hash) != hash {
		return value, err
	}
	if spare := value; clone.Detach(&spare) {
		slot.kept.Store(&decodedValue{collection: c, body: bytes.Clone(body), value: &spare})
	}
	return value, nil
}
