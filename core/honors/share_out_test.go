package honors_test

import (
	"maps"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/honors"
	"laurel/core/internal/coretest"
	"laurel/core/listing"
)

// enlarge adds reviewers, and returns the whole committee by id.
func (c *committee) enlarge(more ...access.Actor) map[int64]access.Actor {
	all := map[int64]access.Actor{}
	for _, reviewer := range append(more, c.one, c.two) {
		all[reviewer.ID] = reviewer
	}
	c.set(func(h *honors.HonorInput) { h.ReviewerIDs = slices.Sorted(maps.Keys(all)) })
	return all
}

func (c *committee) crowd(count int) []entrant {
	entrants := make([]entrant, count)
	for i := range entrants {
		entrants[i] = c.apply(c.Student(), "a")
	}
	return entrants
}

func (c *committee) share(each int) honors.Shares {
	c.t.Helper()
	return coretest.Must(c.Honors.ShareOut(c.Ctx, c.Admin, c.honor.ID, honors.ShareOut{PerApplication: each}))(c.t)
}

func (c *committee) assigned() (byApplication, byReviewer map[int64][]int64) {
	c.t.Helper()
	byApplication, byReviewer = map[int64][]int64{}, map[int64][]int64{}
	for _, one := range coretest.Must(c.Honors.Assignments(c.Ctx, c.Admin, c.honor.ID, listing.Query{}))(c.t).Items {
		byApplication[one.ApplyID], byReviewer[one.ReviewerID] = append(byApplication[one.ApplyID], one.ReviewerID), append(byReviewer[one.ReviewerID], one.ApplyID)
	}
	return byApplication, byReviewer
}

func (c *committee) reviewersOf(e entrant) []int64 {
	byApplication, _ := c.assigned()
	return byApplication[e.ApplyID]
}

func (c *committee) rule(rules ...honors.ReviewerRule) {
	c.t.Helper()
	c.set(func(h *honors.HonorInput) { h.ReviewerRules = rules })
}

// sees also requires that the list across honors agrees.
func (c *committee) sees(reviewer access.Actor) []int64 {
	c.t.Helper()
	var lists [2][]int64
	for i, page := range []listing.Page[honors.Dossier]{
		coretest.Must(c.Honors.Dossiers(c.Ctx, reviewer, c.honor.ID, listing.Query{}))(c.t), coretest.Must(c.Honors.Search(c.Ctx, reviewer, listing.Query{}))(c.t),
	} {
		for _, d := range page.Items {
			lists[i] = append(lists[i], d.ApplyID)
		}
	}
	require.Equal(c.t, lists[0], lists[1])
	return lists[0]
}

func TestSharingOutAgainKeepsScoresAndMendsGaps(t *testing.T) {
	c := newCommittee(t)
	reviewers, entrants := c.enlarge(c.Staff(), c.Staff()), c.crowd(6)
	c.review(c.one, entrants[0], 80)
	rehearsed := coretest.Must(c.Honors.ShareOut(c.Ctx, c.Admin, c.honor.ID, honors.ShareOut{PerApplication: 2, DryRun: true}))(t)
	require.Len(t, c.sees(c.two), 6, "a dry run changes nothing")
	require.Equal(t, rehearsed, c.share(2))
	require.Equal(t, 1, rehearsed.Groups)
	require.Contains(t, c.reviewersOf(entrants[0]), c.one.ID)
	_, shares := c.assigned()
	for id, reviewer := range reviewers {
		require.Equal(t, shares[id], c.sees(reviewer))
		require.Equal(t, 3, c.workload(reviewer).Total)
	}
	again := c.share(2)
	require.Zero(t, again.Added+again.Removed)

	torn := entrants[1+slices.IndexFunc(entrants[1:], func(e entrant) bool { return slices.Contains(shares[c.two.ID], e.ApplyID) })]
	coretest.Must(c.Honors.Review(c.Ctx, c.two, torn.ApplyID, honors.ReviewInput{Conflict: true}))(t)
	late := c.apply(c.Student(), "a")
	require.Equal(t, 2, coretest.Must(c.Honors.Progress(c.Ctx, c.Admin, c.honor.ID))(t).Unassigned)
	c.rewrite(entrants[0], "changed")
	c.rule(honors.ReviewerRule{ReviewerID: c.one.ID, Max: new(int64(0))})
	c.share(2)
	byApplication, shares := c.assigned()
	for _, e := range append(entrants, late) {
		require.Len(t, byApplication[e.ApplyID], 2)
	}
	require.Equal(t, applyIDs(entrants[0]), shares[c.one.ID], "one who drops out keeps what they scored, stale or not")
	require.NotContains(t, c.sees(c.two), torn.ApplyID)
	require.Zero(t, coretest.Must(c.Honors.Progress(c.Ctx, c.Admin, c.honor.ID))(t).Unassigned)

	c.withdraw(late)
	require.Equal(t, byApplication[late.ApplyID], c.reviewersOf(c.apply(late.Actor, "a")), "withdrawing is no way to draw other reviewers")
	require.NoError(t, c.Honors.StopSharing(c.Ctx, c.Admin, c.honor.ID))
	require.Len(t, c.sees(c.two), 7)
	c.RequireSound()
}

func TestRulesAndRivalsLimitTheSharesAndARefusalSaysWhy(t *testing.T) {
	c := newCommittee(t)
	judge := c.Student(of2025)
	c.enlarge(judge)
	classmate := c.apply(c.Student(func(u *accounts.UserInput) { u.Class = "无41" }), "a")
	nephew, junior, own := c.apply(c.Student(), "a"), c.apply(c.Student(of2025), "a"), c.apply(judge, "a")
	c.rule(honors.ReviewerRule{ReviewerID: c.one.ID, NotClasses: []string{" 无41"}}, honors.ReviewerRule{ReviewerID: c.two.ID, NotUserIDs: []int64{nephew.UserID}})
	c.share(2)
	want := map[int64][]int64{
		classmate.ApplyID: {c.two.ID, judge.ID}, nephew.ApplyID: {c.one.ID, judge.ID}, junior.ApplyID: {c.one.ID, c.two.ID}, own.ApplyID: {c.one.ID, c.two.ID},
	}
	refused := func(each int, words ...string) {
		t.Helper()
		coretest.Refused(t, fault.Conflict, coretest.Err(c.Honors.ShareOut(c.Ctx, c.Admin, c.honor.ID, honors.ShareOut{PerApplication: each})), words...)
		got, _ := c.assigned()
		require.Equal(t, want, got)
	}
	refused(4, "has only 3")
	refused(3, "number 4", "can have only 2")
	c.rule(honors.ReviewerRule{ReviewerID: c.one.ID, Cohorts: []accounts.Cohort{coretest.Undergraduates("2025级")}}, honors.ReviewerRule{ReviewerID: c.two.ID, Max: new(int64(3))})
	refused(2, "number 1", "(max 3)")

	coretest.Refused(t, fault.Invalid, c.change(c.Admin, func(h *honors.HonorInput) {
		h.ReviewerRules = []honors.ReviewerRule{{ReviewerID: nephew.UserID}, {ReviewerID: c.one.ID, Max: new(int64(-1)), NotUserIDs: []int64{9999}}, {ReviewerID: c.one.ID}}
	}), "reviewer_rules.0.reviewer_id", "reviewer_rules.1.max", "reviewer_rules.1.not_user_ids", "reviewer_rules.2.reviewer_id")
}

func TestChangesByHandOutlastSharingOutAgain(t *testing.T) {
	c := newCommittee(t)
	reviewers, e := c.enlarge(c.Staff()), c.crowd(3)[0]
	assign := func(reviewerID int64) error {
		return coretest.Err(c.Honors.Assign(c.Ctx, c.Admin, c.honor.ID, e.ApplyID, reviewerID))
	}
	coretest.Refused(t, fault.Conflict, assign(c.one.ID), "Share them out first")
	c.share(1)
	first := c.reviewersOf(e)[0]
	require.NoError(t, c.Honors.Unassign(c.Ctx, c.Admin, c.honor.ID, e.ApplyID, first))
	c.share(1)
	second := c.reviewersOf(e)[0]
	require.NotEqual(t, first, second)

	require.NoError(t, assign(first))
	c.share(1)
	require.ElementsMatch(t, []int64{first, second}, c.reviewersOf(e))
	c.review(reviewers[first], e, 80)
	coretest.Refused(t, fault.Conflict, c.Honors.Unassign(c.Ctx, c.Admin, c.honor.ID, e.ApplyID, first), "has scored")
	coretest.Refused(t, fault.Conflict, assign(e.UserID), "not a reviewer")
	require.NoError(t, c.Honors.Unassign(c.Ctx, c.Admin, c.honor.ID, e.ApplyID, second))
	c.rule(honors.ReviewerRule{ReviewerID: second, NotUserIDs: []int64{e.UserID}})
	coretest.Refused(t, fault.Conflict, assign(second), "Change the rule")
	c.share(1)
	require.Equal(t, []int64{first}, c.reviewersOf(e))

	delete(reviewers, first)
	delete(reviewers, second)
	for _, third := range reviewers {
		require.NoError(t, assign(third.ID))
		coretest.Must(c.Honors.Review(c.Ctx, third, e.ApplyID, honors.ReviewInput{Conflict: true}))(t)
	}
	c.share(1)
	require.Zero(t, coretest.Must(c.Honors.Progress(c.Ctx, c.Admin, c.honor.ID))(t).Unassigned, "a further review that nobody can give is let go")
}

func TestCalibrationTakesOutHarshnessAndCloseCallsGetAnotherReview(t *testing.T) {
	c := newCommittee(t)
	third := c.Staff()
	reviewers, entrants := c.enlarge(third), c.crowd(6)
	coretest.Must(c.Honors.ShareOut(c.Ctx, c.Admin, c.honor.ID, honors.ShareOut{PerApplication: 2, Calibrate: true}))(t)
	offsets, qualities := map[int64]float64{c.one.ID: 9, c.two.ID: 0, third.ID: -9}, []float64{81, 80, 60, 59, 58, 57}
	for i, e := range entrants {
		for _, id := range c.reviewersOf(e) {
			c.review(reviewers[id], e, qualities[i]+offsets[id])
		}
	}
	for i, e := range entrants {
		c.ranks(e, row{qualities[i], 2, 0})
	}
	fit := coretest.Must(c.Honors.Calibration(c.Ctx, c.Admin, c.honor.ID))(t)
	require.Equal(t, []int{1, 3}, []int{fit.Groups, len(fit.Reviewers)})
	for _, r := range fit.Reviewers {
		require.InDelta(t, offsets[r.ReviewerID], r.Offset, 0.001)
	}
	closeCalls := func() (ids []int64) {
		for _, call := range coretest.Must(c.Honors.CloseCalls(c.Ctx, c.Admin, c.honor.ID, listing.Query{}))(t).Items {
			ids = append(ids, call.ApplyID)
		}
		return ids
	}
	require.Empty(t, closeCalls(), "the reviewers agree, but for their harshness")

	disputed, pair := entrants[1], c.reviewersOf(entrants[1])
	c.review(reviewers[pair[0]], disputed, 86+offsets[pair[0]])
	c.review(reviewers[pair[1]], disputed, 72+offsets[pair[1]])
	wanted := closeCalls()
	require.Contains(t, wanted, disputed.ApplyID)
	require.Subset(t, applyIDs(entrants[:2]...), wanted)
	request := func() honors.RequestedReviews {
		return coretest.Must(c.Honors.RequestReviews(c.Ctx, c.Admin, c.honor.ID, honors.ReviewRequest{}))(t)
	}
	asked := request().Assigned
	require.Len(t, asked, len(wanted))
	require.Equal(t, honors.RequestedReviews{Assigned: []honors.ReviewAssignment{}, Reminded: wanted, Exhausted: []int64{}}, request())
	c.share(2)
	require.Len(t, c.reviewersOf(disputed), 3)
	for _, one := range asked {
		coretest.Must(c.Honors.Review(c.Ctx, reviewers[one.ReviewerID], one.ApplyID, overall(80+offsets[one.ReviewerID])))(t)
	}
	require.Contains(t, request().Exhausted, disputed.ApplyID)

	c.sit(honors.Sitting{})
	decided, late := c.ranking()[disputed.ApplyID].Score, c.apply(c.Student(), "a")
	c.share(2)
	for i, id := range c.reviewersOf(late) {
		c.review(reviewers[id], late, float64(100*i))
	}
	require.Equal(t, decided, c.ranking()[disputed.ApplyID].Score, "later reviews move no decided score")
}
