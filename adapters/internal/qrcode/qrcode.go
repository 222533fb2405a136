// Package qrcode gives a QR code in the form in which pages and papers draw it.
package qrcode

import (
	"image/color"

	"github.com/boombuler/barcode/qr"
)

// Run is dark squares in a row, counted from the top left corner.
type Run struct{ X, Y, Length int }

// Encode returns how many squares wide a text's code is, with no margin, and its dark ones.
func Encode(text string) (size int, runs []Run, err error) {
	code, err := qr.Encode(text, qr.M, qr.Auto)
	if err != nil {
		return 0, nil, err
	}
	size = code.Bounds().Dx()
	dark := func(x, y int) bool { return x < size && color.GrayModel.Convert(code.At(x, y)) == color.Gray{} }
	for y := range size {
		for x := 0; x < size; x++ {
			start := x
			for dark(x, y) {
				x++
			}
			if x > start {
				runs = append(runs, Run{X: start, Y: y, Length: x - start})
			}
		}
	}
	return size, runs, nil
}
