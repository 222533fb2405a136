package web

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"laurel/core/fault"
	"laurel/core/listing"
)

func TestAPageIsShortenedUntilItFits(t *testing.T) {
	for fitting, want := range map[int]int{perPage: perPage, 16: 12, 11: 3, 1: 1, 0: 1} {
		var q listing.Query
		_, err := fetchFitting(func(q listing.Query) (page listing.Page[int], err error) {
			if q.Limit > fitting {
				err = fault.ErrTooLarge.Because("Too large.", "过大。")
			}
			return page, err
		}, &q)
		assert.Equal(t, want, q.Limit, "when %d rows fit", fitting)
		assert.Equal(t, fitting == 0, err != nil, "when %d rows fit: %v", fitting, err)
	}
}
