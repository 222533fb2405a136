package certificate

import (
	"fmt"
	"strings"

	"laurel/adapters/internal/qrcode"
)

// QRCode returns PDF operators that fill a code's dark squares. The code is 1 wide
// and 1 high, up and to the right of the origin, and has no margin.
func QRCode(text string) (string, error) {
	size, runs, err := qrcode.Encode(text)
	if err != nil {
		return "", err
	}
	var path strings.Builder
	fmt.Fprintf(&path, "%.6[1]f 0 0 %.6[1]f 0 0 cm ", 1/float64(size))
	for _, run := range runs {
		fmt.Fprintf(&path, "%d %d %d 1 re ", run.X, size-1-run.Y, run.Length)
	}
	return path.String() + "f", nil
}
