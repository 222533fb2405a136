package rest

import (
	"reflect"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"laurel/adapters/internal/export"
	"laurel/core"
	"laurel/core/donors"
	"laurel/core/honors"
	"laurel/core/scholarships"
)

// Each list has an export button in the pages, which needs a layout for its rows.
func TestEveryListCanBeWordedForThePages(t *testing.T) {
	exempt := []reflect.Type{
		// These have a sheet of their own in the pages.
		reflect.TypeFor[scholarships.Scholarship](), reflect.TypeFor[honors.Standing](), reflect.TypeFor[donors.DonorLink](),
		// The pages list a tasks.Task, without what the API adds.
		reflect.TypeFor[task](),
	}
	for _, m := range modules(core.New(core.Ports{}, core.Options{})) {
		for _, r := range m.routes {
			if r.schema != nil && !slices.Contains(exempt, r.out) {
				assert.True(t, export.HasLayout(r.out), "%s lists %s", r.path, r.out)
			}
		}
	}
}
