package web

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"laurel/adapters/internal/export"
	"laurel/core/fault"
)

func TestEveryExportedAttributeHasALabelAndEveryCodeAWord(t *testing.T) {
	assert.Empty(t, export.Gaps(exportWords()), "give each a column in its layout, in adapters/internal/export, or name it in the layout's without")
	assert.Contains(t, export.Gaps(func(string, string) (fault.Text, bool) { return fault.Text{}, false }),
		`scholarships.Award: letter_state has no word for "missing"`)
}
