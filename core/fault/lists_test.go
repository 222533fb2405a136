package fault

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestLongListsAreCutAndCounted(t *testing.T) {
	names := strings.Split("abcdefghijkl", "")
	assert.Equal(t, Text{EN: "a, b", ZH: "a、b"}, EnumerateNames(names[:2]))
	assert.Equal(t, "a, b, c, d, e, f, g, h, i, j", EnumerateNames(names[:10]).EN)
	assert.Equal(t, "a, b, c, d, e, f, g, h, i, j and 2 more", EnumerateNames(names).EN)

	texts := slices.Repeat([]Text{Verbatim("x")}, 11)
	assert.Equal(t, "x; x", JoinFirst(texts[:2], 2).EN)
	assert.Equal(t, strings.Repeat("x; ", 10)+"and 20 more", JoinFirst(texts, 30).EN)
}
