//go:build !linux || race

package imaging

// confine does nothing: other systems do not count a Go heap towards the limit,
// and the race detector maps several times as much.
func confine(uint64) error { return nil }
