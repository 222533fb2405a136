package scalar

import (
	"cmp"
	"strings"
)

// CompareNames orders texts as a reader expects, with the numbers in them by their size: 2班 comes before 10班.
func CompareNames(a, b string) int {
	for restA, restB := a, b; restA != "" && restB != ""; {
		partA, partB := firstPart(restA), firstPart(restB)
		restA, restB = restA[len(partA):], restB[len(partB):]
		order := cmp.Compare(partA, partB)
		if isDigit(partA[0]) && isDigit(partB[0]) {
			partA, partB = strings.TrimLeft(partA, "0"), strings.TrimLeft(partB, "0")
			order = cmp.Or(cmp.Compare(len(partA), len(partB)), cmp.Compare(partA, partB))
		}
		if order != 0 {
			return order
		}
		if (restA == "") != (restB == "") {
			return cmp.Compare(restA, restB)
		}
	}
	return cmp.Compare(a, b)
}

// firstPart is the digits that a text begins with, or else its first byte.
func firstPart(text string) string {
	end := 1
	for isDigit(text[0]) && end < len(text) && isDigit(text[end]) {
		end++
	}
	return text[:end]
}

func isDigit(b byte) bool { return '0' <= b && b <= '9' }
