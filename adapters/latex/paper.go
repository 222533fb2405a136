package latex

import (
	"fmt"
	"regexp"
	"strconv"
)

var pageSize = regexp.MustCompile(`pdf:pagesize width ([\d.]+)pt height ([\d.]+)pt`)

// paperOf names the paper for the PDF driver: A4, whatever a document's class
// assumes, unless its first page lies on its side.
func paperOf(data []byte) string {
	const firstPageWithin = 4096
	if size := pageSize.FindSubmatch(data[:min(len(data), firstPageWithin)]); size != nil {
		width, _ := strconv.ParseFloat(string(size[1]), 64) // 0 if it is no number
		height, _ := strconv.ParseFloat(string(size[2]), 64)
		if width > height && height > 0 {
			return fmt.Sprintf("%.3fpt,%.3fpt", width, height)
		}
	}
	return "a4"
}
