package honors

import (
	"context"
	"slices"

	"laurel/core/accounts"
	"laurel/core/internal/check"
	"laurel/core/internal/records"
)

func addMigrations(db *records.DB) {
	db.Migrate(2, honors.Rewriting(func(h *Honor) (changed bool) {
		h.GroupQuota, changed = accounts.MergeCohorts(h.GroupQuota,
			func(quota *CohortQuota) *accounts.Cohort { return &quota.Cohort },
			func(into *CohortQuota, other CohortQuota) { into.Quota = min(into.Quota+other.Quota, check.MaxSeats) })
		return changed
	}))
	db.Migrate(2, applications.Rewriting(func(a *application) bool { return a.Tidy() }))
	db.Migrate(2, keepPeerReviews)
}

// keepPeerReviews marks the honors in which applicants have scored their own
// cohort, which format 1 allowed, so that their rankings stay as they were.
func keepPeerReviews(ctx context.Context, db *records.DB) error {
	ids, err := honors.Matching(db.View(ctx))
	if err != nil {
		return err
	}
	return records.ChangeEach(ctx, db, ids, 1, func(tx *records.Tx, id int64) error {
		h, all, err := loadApplications(tx, id)
		competing := h.rivalsAmong(all)
		byPeer := func(a application) bool {
			return slices.ContainsFunc(a.Reviews, func(r review) bool { return h.panels()[0].heeds(r) && competing.recuses(r.ReviewerID, a) })
		}
		if err != nil || !slices.ContainsFunc(all, byPeer) {
			return err
		}
		h.PeerReview = true
		return honors.Update(tx, &h)
	})
}
