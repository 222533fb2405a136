package web

import (
	"fmt"
	"strings"

	"laurel/adapters/internal/qrcode"
)

// qrCode is what the template "qr" draws.
type qrCode struct {
	// Size is in squares, with the margin that scanners need.
	Size int
	// Path strokes each run of dark squares.
	Path string
}

func newQRCode(text string) (qrCode, error) {
	const margin = 4
	size, runs, err := qrcode.Encode(text)
	if err != nil {
		return qrCode{}, err
	}
	var path strings.Builder
	for _, run := range runs {
		fmt.Fprintf(&path, "M%d %d.5h%d", run.X+margin, run.Y+margin, run.Length)
	}
	return qrCode{Size: size + 2*margin, Path: path.String()}, nil
}
