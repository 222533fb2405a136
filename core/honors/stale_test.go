package honors_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"laurel/core/fault"
	"laurel/core/forms"
	"laurel/core/honors"
	"laurel/core/internal/coretest"
)

func TestAReviewOfOtherAnswersWaitsToBeSentAgain(t *testing.T) {
	c := newCommittee(t)
	e := c.apply(c.Student(), "first")
	c.review(c.one, e, 95)
	c.rewrite(e, "first")
	c.ranks(e, row{95, 1, 0})

	c.rewrite(e, "second")
	c.ranks(e, row{honors.Unscored, 0, 1})
	c.review(c.two, e, 60)
	c.ranks(e, row{60, 1, 1})
	c.rewrite(e, "third")
	c.ranks(e, row{honors.Unscored, 0, 2})
	require.Equal(t, []int64{e.ApplyID}, coretest.Must(c.Honors.DecideAll(c.Ctx, c.Admin, c.honor.ID, honors.Sitting{}))(t).Unscored)

	seen, field := c.dossier(c.one, e), c.form.Fields[0].ID
	require.Equal(t, []forms.Change{{FieldID: field, Question: "正文", Before: "first", After: "third"}}, seen.Changes)
	require.Equal(t, "second", c.dossier(c.two, e).Changes[0].Before)
	require.Equal(t, overall(95), seen.Review.ReviewInput)
	require.True(t, seen.Review.Stale)
	require.False(t, seen.Reviewed)
	load := c.workload(c.one)
	require.Equal(t, []int{1, 0, 1}, []int{load.Total, load.Reviewed, load.Stale})

	c.review(c.one, e, 95)
	c.ranks(e, row{95, 1, 1})
	require.Empty(t, c.dossier(c.one, e).Changes)
	require.EqualValues(t, 1, c.kept("scored_answers"))
	coretest.Must(c.Honors.DeleteApplication(c.Ctx, c.Admin, e.UserID, c.honor.ID))(t)
	require.Zero(t, c.kept("scored_answers"))
}

func TestAConflictOutlastsAnEdit(t *testing.T) {
	c := newCommittee(t)
	e := c.apply(c.Student(), "first")
	coretest.Must(c.Honors.Review(c.Ctx, c.one, e.ApplyID, honors.ReviewInput{Conflict: true}))(t)
	c.rewrite(e, "second")
	c.ranks(e, row{honors.Unscored, 0, 0})
	require.True(t, c.dossier(c.one, e).Reviewed)
}

func TestAScoreSetByHandGoesStaleToo(t *testing.T) {
	c := newCommittee(t)
	e := c.apply(c.Student(), "first")
	require.NoError(t, c.decide(c.Admin, e, byHand(99)))
	c.rewrite(e, "second")
	c.review(c.one, e, 70)
	c.ranks(e, row{70, 1, 1})
	require.True(t, coretest.Must(c.Honors.Application(c.Ctx, c.Admin, e.UserID, c.honor.ID))(t).Stale)
	require.False(t, coretest.Must(c.Honors.Application(c.Ctx, e.Actor, e.UserID, c.honor.ID))(t).Stale, "students do not learn of scores")
	require.Len(t, c.dossier(c.Admin, e).Changes, 1)
	require.Empty(t, c.dossier(c.two, e).Changes)

	require.NoError(t, c.decide(c.Admin, e, func(d *honors.Decision) { d.State = honors.Fail }))
	c.ranks(e, row{70, 1, 1})
	require.NoError(t, c.decide(c.Admin, e, byHand(99)))
	c.ranks(e, row{99, 1, 0})
	require.Zero(t, c.kept("scored_answers"))
}

func TestEveryApplicationBehindAFillGoesStale(t *testing.T) {
	c := newCommittee(t)
	e := c.apply(c.Student(), "first")
	c.review(c.one, e, 90)
	other := *c
	other.honor = c.Honor(c.form)
	twin := entrant{e.Actor, coretest.Must(c.Honors.Apply(c.Ctx, e.Actor, e.UserID, honors.NewApplication{HonorID: other.honor.ID, FillID: e.FillID}))(t)}
	require.NoError(t, other.decide(c.Admin, twin, byHand(80)))
	c.rewrite(e, "second")
	c.ranks(e, row{honors.Unscored, 0, 1})
	other.ranks(twin, row{honors.Unscored, 0, 1})
}

func TestAVerdictOnAnswersThatChangedWhileTheyWereReadIsRefused(t *testing.T) {
	c := newCommittee(t)
	e := c.apply(c.Student(), "first")
	given := overall(95)
	given.AnswersVersion = c.dossier(c.one, e).AnswersVersion
	c.rewrite(e, "second")
	coretest.Refused(t, fault.Conflict, coretest.Err(c.Honors.Review(c.Ctx, c.one, e.ApplyID, given)), "changed the answers")
	coretest.Refused(t, fault.Conflict, c.decide(c.Admin, e, func(d *honors.Decision) { d.State, d.AnswersVersion = honors.Success, given.AnswersVersion }))
	given.AnswersVersion = c.dossier(c.one, e).AnswersVersion
	coretest.Must(c.Honors.Review(c.Ctx, c.one, e.ApplyID, given))(t)
	c.ranks(e, row{95, 1, 0})
}

func TestWhatChangedDoesNotUnblindAReviewer(t *testing.T) {
	c := newCommittee(t, forms.Field{Type: forms.Lines, Description: "陈述"}, forms.Field{Type: forms.Line, Description: "姓名", Identifying: true})
	require.NoError(t, c.change(c.Admin, func(h *honors.HonorInput) { h.Blind = true }))
	e := c.apply(c.Student(), "first", "王芃")
	c.review(c.one, e, 90)
	require.NoError(t, c.decide(c.Admin, e, byHand(90)))
	c.rewrite(e, "second", "王小芃")
	require.Equal(t, []forms.Change{{FieldID: c.form.Fields[0].ID, Question: "陈述", Before: "first", After: "second"}}, c.dossier(c.one, e).Changes)
	require.Len(t, c.dossier(c.Admin, e).Changes, 2)
}

func TestWithdrawingWipesNothing(t *testing.T) {
	c := newCommittee(t)
	e := c.apply(c.Student(), "first")
	c.review(c.one, e, 3)
	c.withdraw(e)
	e = c.apply(e.Actor, "first")
	c.ranks(e, row{3, 1, 0})
	require.Zero(t, c.kept("scored_answers")+c.kept("withdrawals"))

	require.NoError(t, c.decide(c.Admin, e, byHand(5)))
	c.withdraw(e)
	require.NoError(t, c.Forms.DeleteFill(c.Ctx, e.Actor, e.UserID, e.FillID))
	e = c.apply(e.Actor, "second")
	c.ranks(e, row{honors.Unscored, 0, 2})
	require.Equal(t, "first", c.dossier(c.one, e).Changes[0].Before)

	c.review(c.two, e, 50)
	c.withdraw(e)
	c.rewrite(e, "third")
	e.Application = coretest.Must(c.Honors.Apply(c.Ctx, e.Actor, e.UserID, honors.NewApplication{HonorID: c.honor.ID, FillID: e.FillID}))(t)
	c.ranks(e, row{honors.Unscored, 0, 3})

	c.withdraw(e)
	c.RequireSound()
	require.NoError(t, c.Honors.DeleteHonor(c.Ctx, c.Admin, c.honor.ID))
	require.Zero(t, c.kept("scored_answers")+c.kept("withdrawals"))
}

func TestAReviewComesBackStaleIfTheCriteriaChanged(t *testing.T) {
	c := newCommittee(t)
	e := c.apply(c.Student(), "first")
	c.review(c.one, e, 90)
	c.withdraw(e)
	require.NoError(t, c.change(c.Admin, func(h *honors.HonorInput) { h.Criteria[0].Max = 10 }))
	c.ranks(c.apply(e.Actor, "first"), row{honors.Unscored, 0, 1})
}

func TestDecidingAsShown(t *testing.T) {
	c := newCommittee(t)
	first, second := c.apply(c.Student(), "a"), c.apply(c.Student(), "b")
	c.review(c.one, first, 90)
	c.review(c.one, second, 80)
	dryRun := func() honors.Outcome {
		return coretest.Must(c.Honors.DecideAll(c.Ctx, c.Admin, c.honor.ID, honors.Sitting{DryRun: true}))(t)
	}
	shown := dryRun()
	c.review(c.two, first, 10)
	coretest.Refused(t, fault.Conflict, coretest.Err(c.Honors.DecideAsShown(c.Ctx, c.Admin, c.honor.ID, shown)), "Nothing was decided")
	require.Equal(t, honors.Applied, c.dossier(c.Admin, first).State)
	coretest.Must(c.Honors.DecideAsShown(c.Ctx, c.Admin, c.honor.ID, dryRun()))(t)
	require.Equal(t, honors.Success, c.dossier(c.Admin, second).State)
}
