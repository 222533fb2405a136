package scalar_test

import (
	"cmp"
	"testing"

	"github.com/stretchr/testify/assert"

	"laurel/core/scalar"
)

func TestNumbersInNamesAreOrderedByTheirSize(t *testing.T) {
	ordered := []string{"", "2025级12班", "2026级2班", "2026级10班", "A", "A01", "A1", "A01b", "A2", "A10", "B1", "无61", "无610"}
	for i, a := range ordered {
		for j, b := range ordered {
			assert.Equal(t, cmp.Compare(i, j), scalar.CompareNames(a, b), "%q and %q", a, b)
		}
	}
}
