package scalar

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestVisibleKeepsOnlyWhatShapesAName(t *testing.T) {
	for typed, want := range map[string]string{
		"\u202d2031\u200b000\u2060101\u202c": "2031000101",
		"\ufeff柳\u200d青\u00ad禾\u3164":        "柳青禾",
		"Ada\u200c Quill\ufe0f":              "Ada Quill",
		"علی\u200cرضا\u200f":                 "علی\u200cرضا",
		"葛\U000e0100城":                       "葛\U000e0100城",
	} {
		assert.Equal(t, want, Visible(typed))
	}
	assert.Equal(t, "2031", Plain("\u200e \u200b２０３１\u00a0\u200e"))
	assert.Equal(t, "阿依库尔班", Unspaced("阿\u3000依 • 库尔班"))
}
