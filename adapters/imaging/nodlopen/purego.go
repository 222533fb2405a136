// Package purego stands in for github.com/ebitengine/purego, through a replace
// in Laurel's go.mod. With the real one the HEIC decoder would prefer the
// machine's libheif, and the binary would no longer be static. The decoder's own
// switch is a build tag, which a plain go build would leave out.
package purego

import "errors"

// The modes of Dlopen.
const (
	RTLD_NOW    = 0
	RTLD_GLOBAL = 0
)

// Dlopen loads nothing.
func Dlopen(string, int) (uintptr, error) { return 0, errors.ErrUnsupported }

// RegisterLibFunc is never reached, since nothing is loaded.
func RegisterLibFunc(any, uintptr, string) { panic(errors.ErrUnsupported) }
