package records

import "bytes"

// Same reports whether two values would be stored alike.
func Same[T any](a, b T) bool {
	x, errA := encode(a)
	y, errB := encode(b)
	return errA == nil && errB == nil && bytes.Equal(x, y)
}
