package web

import (
	"slices"

	"laurel/core/honors"
	"laurel/core/listing"
)

// honorsToPick returns a year's honors, or with no year the current ones, and also the
// one that is chosen. The latest year comes first.
func honorsToPick(c *call, year string, chosenID int64) ([]honors.Honor, error) {
	q := ofCurrentHonors
	if year != "" {
		q = listing.Query{}.Where("year", year)
	}
	q.Sort = []string{"-year", "name"}
	found, err := c.Honors.Honors(c.ctx, c.actor, q)
	if err != nil || chosenID == 0 || slices.ContainsFunc(found.Items, func(h honors.Honor) bool { return h.ID == chosenID }) {
		return found.Items, err
	}
	chosen, err := c.Honors.Honors(c.ctx, c.actor, listing.Query{}.Where("id", digits(chosenID)))
	return append(found.Items, chosen.Items...), err
}
