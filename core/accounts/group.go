package accounts

import (
	"regexp"
	"slices"

	"laurel/core/listing"
	"laurel/core/scalar"
)

// numberedGroup is a year of entry with its Chinese suffix. 一年级 and 1年级 are
// years of study, and 2026届 is a year of graduation: they mean something else.
var numberedGroup = regexp.MustCompile(`^(\d+)\s*级$|^(\d{4})\s*年级$`)

// PlainGroup returns the stored form of a group as it was typed: 2026级 is 2026.
func PlainGroup(typed string) string {
	return numberedGroup.ReplaceAllString(scalar.Plain(typed), "$1$2")
}

// GroupFilter is the attribute "group" of any list.
var GroupFilter = listing.Attribute{Name: "group", Tidy: PlainGroup}

// Tidy respells a cohort as PlainGroup does, and reports whether that changed it.
func (c *Cohort) Tidy() bool {
	typed := c.Group
	c.Group = PlainGroup(typed)
	return c.Group != typed
}

// MergeCohorts is for migrating a stored list with an entry for each cohort. It
// tidies them, adds up those that turn out to be one, and reports any change.
func MergeCohorts[T any](entries []T, cohortOf func(*T) *Cohort, add func(into *T, other T)) (merged []T, changed bool) {
	merged = entries[:0]
	for _, entry := range entries {
		changed = cohortOf(&entry).Tidy() || changed
		if i := slices.IndexFunc(merged, func(earlier T) bool { return *cohortOf(&earlier) == *cohortOf(&entry) }); i >= 0 {
			add(&merged[i], entry)
		} else {
			merged = append(merged, entry)
		}
	}
	return merged, changed
}

func (u *user) tidyGroup() bool {
	cohort := u.Cohort()
	changed := cohort.Tidy()
	u.Group = cohort.Group
	return changed
}
