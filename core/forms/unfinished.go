package forms

import (
	"slices"
	"time"

	"laurel/core/internal/records"
	"laurel/ports"
)

// draftIdle tells a draft that was left from one that is being typed.
const draftIdle = time.Hour

// Unfinished returns, to another module, the users who have begun to answer a form
// and stopped: in a draft fill, or in a draft at a place where it is asked.
func Unfinished(tx *records.Tx, formID int64, places ...string) ([]int64, error) {
	var userIDs []int64
	err := fills.Each(tx, func(f fill) error {
		userIDs = append(userIDs, f.UserID)
		return nil
	}, ports.Equal("form_id", formID), ports.Equal("draft", true))
	if err != nil {
		return nil, err
	}
	err = drafts.Each(tx, func(d draft) error {
		userIDs = append(userIDs, d.UserID)
		return nil
	}, ports.In("place", places), ports.AtMost("saved_at", int64(tx.Now.Add(-draftIdle))))
	return slices.Compact(slices.Sorted(slices.Values(userIDs))), err
}
