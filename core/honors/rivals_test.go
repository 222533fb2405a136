package honors_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/honors"
	"laurel/core/internal/coretest"
)

func TestAnApplicantHasNoSayOnTheirOwnCohort(t *testing.T) {
	c := newCommittee(t)
	judge := c.Student(decider)
	require.NoError(t, c.change(c.Admin, func(h *honors.HonorInput) { h.ReviewerIDs = append(h.ReviewerIDs, judge.ID) }))
	rival, scoredByHand, junior := c.apply(c.Student(), "a"), c.apply(c.Student(), "b"), c.apply(c.Student(of2025), "c")
	c.review(c.one, rival, 90)
	c.review(judge, rival, 0)
	c.review(judge, junior, 70)
	require.NoError(t, c.decide(judge, scoredByHand, byHand(1)))
	c.ranks(rival, row{45, 2, 0})

	own := c.apply(judge, "mine")
	c.ranks(rival, row{90, 1, 0})
	c.ranks(scoredByHand, row{honors.Unscored, 0, 0})
	c.ranks(junior, row{70, 1, 0})
	require.True(t, c.dossier(judge, rival).Recused)
	require.True(t, c.dossier(c.Admin, rival).Reviews[1].Recused)
	require.Equal(t, 1, c.workload(judge).Total)
	for _, err := range []error{
		coretest.Err(c.Honors.Review(c.Ctx, judge, rival.ApplyID, overall(0))),
		c.decide(judge, rival, byHand(0)),
		c.decide(judge, rival, func(d *honors.Decision) { d.State = honors.Fail }),
		coretest.Err(c.Honors.DeleteApplication(c.Ctx, judge, rival.UserID, c.honor.ID)),
		coretest.Err(c.Honors.DecideAll(c.Ctx, judge, c.honor.ID, honors.Sitting{})),
		c.change(judge, func(h *honors.HonorInput) { h.PeerReview = true }),
		c.change(judge, func(h *honors.HonorInput) { h.ReviewerIDs = h.ReviewerIDs[1:] }),
	} {
		coretest.Refused(t, fault.Forbidden, err, "applied for")
	}
	require.NoError(t, c.decide(judge, junior, byHand(75)))

	require.NoError(t, c.change(c.Admin, func(h *honors.HonorInput) { h.PeerReview = true }))
	c.review(judge, rival, 10)
	c.ranks(rival, row{50, 2, 0})
	c.ranks(scoredByHand, row{1, 0, 0})
	coretest.Refused(t, fault.Forbidden, coretest.Err(c.Honors.Review(c.Ctx, judge, own.ApplyID, overall(100))), "another member")
}

func TestOnlyDecidersLoosenAnHonorThatHasApplications(t *testing.T) {
	c := newCommittee(t)
	setter := c.Staff(access.Honor)
	tighten := func(h *honors.HonorInput) { h.Blind, h.HoldResults = true, true }
	require.NoError(t, c.change(setter, tighten))
	require.NoError(t, c.change(setter, func(h *honors.HonorInput) { h.Blind, h.HoldResults = false, false }))
	c.review(c.one, c.apply(c.Student(), "a"), 90)
	require.NoError(t, c.change(setter, tighten))
	require.NoError(t, c.change(setter, func(h *honors.HonorInput) { h.ReviewerIDs = []int64{c.one.ID} }), "the other has not scored")

	for _, guarded := range []struct {
		attribute string
		edit      func(*honors.HonorInput)
	}{
		{"blind", func(h *honors.HonorInput) { h.Blind = false }},
		{"hold_results", func(h *honors.HonorInput) { h.HoldResults = false }},
		{"peer_review", func(h *honors.HonorInput) { h.PeerReview = true }},
		{"reviewer_ids", func(h *honors.HonorInput) { h.ReviewerIDs = nil }},
		{"reviewer_ids", func(h *honors.HonorInput) { h.ReviewerIDs = []int64{c.one.ID} }},
	} {
		coretest.Refused(t, fault.Forbidden, c.change(setter, guarded.edit), guarded.attribute, "user AND honor")
		require.NoError(t, c.change(c.Staff(access.User, access.Honor), guarded.edit))
	}
}
