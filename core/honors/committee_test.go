package honors_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/forms"
	"laurel/core/honors"
	"laurel/core/internal/coretest"
	"laurel/core/listing"
)

// committee is an open honor with two reviewers on the staff.
type committee struct {
	*coretest.Department
	t        *testing.T
	form     forms.Form
	honor    honors.Honor
	one, two access.Actor
}

func newCommittee(t *testing.T, fields ...forms.Field) *committee {
	t.Parallel()
	d := coretest.New(t)
	c := &committee{Department: d, t: t, form: d.Form(forms.Apply, fields...), one: d.Staff(), two: d.Staff()}
	c.honor = d.Honor(c.form, func(h *honors.HonorInput) {
		h.ReviewerIDs = []int64{c.one.ID, c.two.ID}
		h.GroupQuota = []honors.CohortQuota{{Cohort: coretest.Undergraduates("2024"), Quota: 1}, {Cohort: coretest.Undergraduates("2025"), Quota: 1}}
	})
	return c
}

func (c *committee) change(actor access.Actor, edit func(*honors.HonorInput)) error {
	return coretest.Err(c.Honors.UpdateHonor(c.Ctx, actor, c.honor.ID, edit))
}

// entrant is a student with their application.
type entrant struct {
	access.Actor
	honors.Application
}

func (c *committee) apply(student access.Actor, answers ...string) entrant {
	c.t.Helper()
	input := honors.NewApplication{HonorID: c.honor.ID, Answers: coretest.Answers(c.form, answers...)}
	return entrant{student, coretest.Must(c.Honors.Apply(c.Ctx, student, student.ID, input))(c.t)}
}

func (c *committee) withdraw(e entrant) {
	c.t.Helper()
	require.NoError(c.t, c.Honors.Withdraw(c.Ctx, e.Actor, e.UserID, c.honor.ID))
}

func (c *committee) rewrite(e entrant, answers ...string) {
	c.t.Helper()
	coretest.Must(c.Forms.UpdateFill(c.Ctx, e.Actor, e.UserID, e.FillID, func(in *forms.FillInput) { in.Answers = coretest.Answers(c.form, answers...) }))(c.t)
}

func overall(score float64) honors.ReviewInput {
	return honors.ReviewInput{Scores: map[string]float64{"overall": score}}
}

func (c *committee) review(reviewer access.Actor, e entrant, score float64) {
	c.t.Helper()
	coretest.Must(c.Honors.Review(c.Ctx, reviewer, e.ApplyID, overall(score)))(c.t)
}

func (c *committee) decide(actor access.Actor, e entrant, edit func(*honors.Decision)) error {
	return coretest.Err(c.Honors.Decide(c.Ctx, actor, e.UserID, c.honor.ID, edit))
}

func byHand(score float64) func(*honors.Decision) {
	return func(d *honors.Decision) { d.Score = &score }
}

func (c *committee) dossier(reader access.Actor, e entrant) honors.Dossier {
	c.t.Helper()
	return coretest.Must(c.Honors.Dossier(c.Ctx, reader, e.ApplyID))(c.t)
}

// row is what the ranking says of one application. Its score is honors.Unscored if it has none.
type row struct {
	score          float64
	reviews, stale int
}

// ranks also requires that the application's own view agrees with the ranking.
func (c *committee) ranks(e entrant, want row) {
	c.t.Helper()
	for _, r := range coretest.Must(c.Honors.Ranking(c.Ctx, c.Admin, c.honor.ID, listing.Query{}))(c.t).Items {
		if r.ApplyID != e.ApplyID {
			continue
		}
		got := row{honors.Unscored, r.Reviews, r.Stale}
		if r.Score != nil {
			got.score = *r.Score
		}
		require.Equal(c.t, want, got)
		require.Equal(c.t, r.Score, c.dossier(c.Admin, e).RankingScore)
		return
	}
	require.Fail(c.t, "the application is not ranked")
}

func (c *committee) workload(reviewer access.Actor) honors.Workload {
	c.t.Helper()
	return coretest.Must(c.Honors.Workloads(c.Ctx, reviewer, listing.Query{}))(c.t).Items[0]
}

func (c *committee) kept(collection string) int64 {
	c.t.Helper()
	return coretest.Must(c.Ports.Store.Count(c.Ctx, collection, nil))(c.t)
}

func of2025(u *accounts.UserInput) { u.Group = "2025" }

func decider(u *accounts.UserInput) {
	u.Permissions = []access.Permission{access.Login, access.User, access.Honor}
}
