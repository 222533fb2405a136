package honors_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/honors"
	"laurel/core/internal/coretest"
	"laurel/core/listing"
	"laurel/core/scalar"
)

const aYear = 365 * 24 * time.Hour

func (c *committee) honorIDs(reader access.Actor, filter, value string) (ids []int64) {
	for _, h := range coretest.Must(c.Honors.Honors(c.Ctx, reader, listing.Query{}.Where(filter, value)))(c.t).Items {
		ids = append(ids, h.ID)
	}
	return ids
}

func TestAnHonorIsCurrentUntilTheNextYearsOpen(t *testing.T) {
	c := newCommittee(t)
	late := c.Student()
	c.apply(c.Student(), "陈述")
	c.Clock.Advance(aYear)
	next := c.Honor(c.form, func(h *honors.HonorInput) { h.StartTime = h.EndTime.Add(-time.Hour) })
	require.Equal(t, []int64{c.honor.ID, next.ID}, c.honorIDs(c.one, "current", "true"))
	require.True(t, coretest.Must(c.Honors.IsReviewing(c.Ctx, c.one))(t))

	c.Clock.Advance(23 * time.Hour)
	require.Equal(t, []int64{next.ID}, c.honorIDs(c.one, "current", "true"))
	require.Equal(t, []int64{c.honor.ID}, c.honorIDs(c.one, "current", "false"))
	require.False(t, coretest.Must(c.Honors.IsReviewing(c.Ctx, c.one))(t))
	for current, count := range map[string]int{"true": 0, "false": 1} {
		q := listing.Query{}.Where("current", current)
		require.Len(t, coretest.Must(c.Honors.Workloads(c.Ctx, c.one, q))(t).Items, count)
		require.Len(t, coretest.Must(c.Honors.Search(c.Ctx, c.Admin, q))(t).Items, count)
	}

	coretest.Must(c.Honors.Extend(c.Ctx, c.Admin, c.honor.ID, late.ID, honors.ExtensionInput{EndTime: scalar.At(c.Clock.Now()).Add(time.Hour)}))(t)
	require.Equal(t, []int64{c.honor.ID, next.ID}, c.honorIDs(late, "current", "true"))
	require.Equal(t, []int64{c.honor.ID, next.ID}, c.honorIDs(late, "eligible", "true"))
}

func TestTheNextReviewPassesOverWhatIsDoneOrARivals(t *testing.T) {
	c := newCommittee(t)
	peer := c.Student()
	require.NoError(t, c.change(c.Admin, func(h *honors.HonorInput) { h.ReviewerIDs = []int64{peer.ID} }))
	c.apply(peer, "陈述")
	for range 5 {
		c.apply(c.Student(), "陈述")
	}
	first, second := c.apply(c.Student(of2025), "陈述"), c.apply(c.Student(of2025), "陈述")
	next := func(after int64) int64 { return coretest.Must(c.Honors.NextReview(c.Ctx, peer, c.honor.ID, after))(t) }
	require.Equal(t, []int64{first.ApplyID, second.ApplyID, 0}, []int64{next(0), next(first.ApplyID), next(second.ApplyID)})
	c.review(peer, first, 80)
	require.Equal(t, second.ApplyID, next(0))
	c.rewrite(first, "二稿")
	require.Equal(t, first.ApplyID, next(0))
	require.Error(t, coretest.Err(c.Honors.NextReview(c.Ctx, c.one, c.honor.ID, 0)))
}

func TestTheStorePagesASearchAsMemoryWould(t *testing.T) {
	c := newCommittee(t)
	counselor := c.Student(func(u *accounts.UserInput) { u.Counsels = []string{"甲班"} })
	c.apply(counselor, "陈述")
	for i := range 6 {
		c.Clock.Advance(time.Duration(i%2) * time.Minute)
		e := c.apply(c.Student(func(u *accounts.UserInput) { u.Class = []string{"甲班", "乙班"}[i/4] }), "陈述")
		if i%3 == 0 {
			verdict := honors.NewVerdict{ApplyID: e.ApplyID, VerdictInput: honors.VerdictInput{State: honors.Passed}}
			coretest.Must(c.Honors.ScreenMany(c.Ctx, c.Admin, honors.NewVerdicts{Verdicts: []honors.NewVerdict{verdict}}))(t)
		}
	}
	page := listing.Query{Offset: 1, Limit: 2, Sort: []string{"-created_at"}}
	for _, reader := range []access.Actor{c.Admin, {ID: counselor.ID, Permissions: counselor.Permissions, Counsels: []string{"甲班"}}} {
		for _, q := range []listing.Query{
			page, page.Where("screening_state", "waiting"), page.Where("screening_state", "passed"), page.Where("class", "甲班"), page.Where("year", "2026"),
		} {
			paged := coretest.Must(c.Honors.Search(c.Ctx, reader, q))(t)
			require.NotEmpty(t, paged.Items, q)
			// Every application has this name, but only memory can tell.
			require.Equal(t, coretest.Must(c.Honors.Search(c.Ctx, reader, q.Where("name", c.honor.Name)))(t), paged, q)
		}
	}
}

func TestTheStorePagesAnHonorsApplicationsAsMemoryWould(t *testing.T) {
	c := newCommittee(t)
	peer := c.Student()
	require.NoError(t, c.change(c.Admin, func(h *honors.HonorInput) { h.ReviewerIDs = []int64{c.one.ID, peer.ID} }))
	for i := range 4 {
		e := c.apply(c.Student(), "陈述")
		c.review(c.one, e, float64(70+i))
		c.review(peer, e, 10)
	}
	c.apply(peer, "陈述") // which voids their reviews, from beyond the page
	q := listing.Query{Offset: 1, Limit: 2}
	paged := coretest.Must(c.Honors.Dossiers(c.Ctx, c.Admin, c.honor.ID, q))(t)
	require.Equal(t, []float64{71, 72}, coretest.Each(paged.Items, func(d honors.Dossier) float64 { return *d.RankingScore }))
	require.Equal(t, coretest.Must(c.Honors.Dossiers(c.Ctx, c.Admin, c.honor.ID, q.Where("name", c.honor.Name)))(t), paged)
}

func TestTheStorePagesWorkloadsAsMemoryWould(t *testing.T) {
	c := newCommittee(t)
	c.apply(c.Student(), "陈述")
	for _, reviewer := range []access.Actor{c.one, c.two, c.one} {
		c.Honor(c.form, func(h *honors.HonorInput) { h.ReviewerIDs = []int64{reviewer.ID} })
	}
	q := listing.Query{Offset: 1, Limit: 2, Sort: []string{"-honor_id"}}
	paged := coretest.Must(c.Honors.Workloads(c.Ctx, c.one, q))(t)
	require.Equal(t, []int{0, 1}, coretest.Each(paged.Items, func(w honors.Workload) int { return w.Total }))
	require.Equal(t, coretest.Must(c.Honors.Workloads(c.Ctx, c.one, q.Where("year", "2026")))(t), paged)
}

func TestAClassIsUncounseledWhileItHasStudents(t *testing.T) {
	c := newCommittee(t)
	for class, exit := range map[string]scalar.Date{"甲班": "", "乙班": "", "乙班 2": "2030-07-01", "丙班": "2025-07-01", "": ""} {
		c.Student(func(u *accounts.UserInput) { u.Class, u.ExitTime = class, exit })
	}
	uncounseled := func() []string { return coretest.Must(c.Honors.Uncounseled(c.Ctx, c.Admin))(t) }
	require.Empty(t, uncounseled(), "the department has no counselors")
	coretest.Must(c.Accounts.UpdateUser(c.Ctx, c.Admin, c.one.ID, func(u *accounts.UserInput) { u.Counsels = []string{"甲班"} }))(t)
	require.Equal(t, []string{"乙班", "乙班 2"}, uncounseled())
}
