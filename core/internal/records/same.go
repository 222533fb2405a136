package records

import (
	"bytes"

	"laurel/core/internal/plainjson"
)

// Same reports whether two values would be stored alike.
func Same[T any](a, b T) bool {
	x, errA := plainjson.Marshal(a)
	y, errB := plainjson.Marshal(b)
	return errA == nil && errB == nil && bytes.Equal(x, y)
}
