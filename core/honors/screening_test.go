package honors_test

import (
	"fmt"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/forms"
	"laurel/core/honors"
	"laurel/core/internal/coretest"
	"laurel/core/listing"
	"laurel/core/notifications"
	"laurel/core/scalar"
)

const oneDay = 24 * time.Hour

// desk is a committee whose honor asks for screening, with a counselor of the class A1.
type desk struct {
	*committee
	counselor access.Actor
}

func newDesk(t *testing.T) desk {
	d := desk{committee: newCommittee(t)}
	require.NoError(t, d.change(d.Admin, func(h *honors.HonorInput) { h.Screening = true }))
	d.counselor = d.counsels(d.Staff(), "A1")
	return d
}

func (d desk) counsels(actor access.Actor, classes ...string) access.Actor {
	d.t.Helper()
	actor.Counsels = coretest.Must(d.Accounts.UpdateUser(d.Ctx, d.Admin, actor.ID, func(u *accounts.UserInput) { u.Counsels = classes }))(d.t).Counsels
	return actor
}

func inA1(u *accounts.UserInput) { u.Class = "A1" }

func (d desk) pupil() entrant { return d.apply(d.Student(inA1), "first") }

func (d desk) try(screener access.Actor, e entrant, state honors.ScreeningState, comment string) error {
	return coretest.Err(d.Honors.Screen(d.Ctx, screener, e.ApplyID, honors.VerdictInput{State: state, Comment: &comment}))
}

func (d desk) screen(e entrant, state honors.ScreeningState, comment string) {
	d.t.Helper()
	require.NoError(d.t, d.try(d.counselor, e, state, comment))
}

// own is the application as its student sees it.
func (d desk) own(e entrant) honors.Application {
	d.t.Helper()
	return coretest.Must(d.Honors.Application(d.Ctx, e.Actor, e.UserID, e.HonorID))(d.t)
}

func (d desk) stands(e entrant, state honors.ScreeningState) {
	d.t.Helper()
	require.Equal(d.t, state, d.own(e).ScreeningState)
}

func (d desk) edit(e entrant, answer string) error {
	return coretest.Err(d.Forms.UpdateFill(d.Ctx, e.Actor, e.UserID, d.own(e).FillID, func(in *forms.FillInput) { in.Answers = coretest.Answers(d.form, answer) }))
}

func (d desk) search(reader access.Actor, q listing.Query) []honors.Dossier {
	d.t.Helper()
	return coretest.Must(d.Honors.Search(d.Ctx, reader, q))(d.t).Items
}

func (d desk) told(reader access.Actor) (kinds []string) {
	d.t.Helper()
	for _, n := range coretest.Must(d.Notifications.Notifications(d.Ctx, reader, reader.ID, "", listing.Query{Sort: []string{"id"}}))(d.t).Items {
		kinds = append(kinds, n.Kind)
	}
	return kinds
}

func TestOnlyWhatPassedIsReviewedAndRanked(t *testing.T) {
	d := newDesk(t)
	passed, waiting, returned, rejected := d.pupil(), d.pupil(), d.pupil(), d.pupil()
	for _, e := range []entrant{passed, returned, rejected} {
		d.screen(e, honors.Passed, "")
		d.review(d.one, e, 90)
	}
	d.screen(returned, honors.Returned, "")
	d.screen(rejected, honors.Rejected, "")
	for _, e := range []entrant{waiting, returned, rejected} {
		coretest.Refused(t, fault.Conflict, coretest.Err(d.Honors.Review(d.Ctx, d.two, e.ApplyID, overall(99))), "has not passed")
		coretest.Refused(t, fault.Forbidden, coretest.Err(d.Honors.Dossier(d.Ctx, d.one, e.ApplyID)))
		coretest.Refused(t, fault.Forbidden, coretest.Err(d.Forms.Fill(d.Ctx, d.one, e.UserID, e.FillID)))
	}
	require.Equal(t, 1, d.workload(d.one).Total)
	require.Len(t, d.search(d.one, listing.Query{}), 1)
	coretest.Refused(t, fault.Conflict, d.decide(d.Admin, rejected, func(in *honors.Decision) { in.State = honors.Success }), "Pass it first")

	dryRun := func() honors.Outcome {
		return coretest.Must(d.Honors.DecideAll(d.Ctx, d.Admin, d.honor.ID, honors.Sitting{DryRun: true}))(t)
	}
	got := dryRun()
	require.Equal(t, [][]int64{{passed.ApplyID}, {}, {}, {waiting.ApplyID}, {returned.ApplyID}, {rejected.ApplyID}},
		[][]int64{got.Success, got.Fail, got.Unscored, got.Unscreened, got.Returned, got.Rejected})

	off := func(h *honors.HonorInput) { h.Screening = false }
	coretest.Refused(t, fault.Forbidden, d.change(d.Staff(access.Honor), off), "screening")
	require.NoError(t, d.change(d.Admin, off))
	got = dryRun()
	require.Equal(t, [][]int64{{waiting.ApplyID}, nil, {returned.ApplyID}}, [][]int64{got.Unscored, got.Unscreened, got.Returned})

	require.NoError(t, d.decide(d.Admin, waiting, func(in *honors.Decision) { in.State = honors.Success }))
	require.NoError(t, d.change(d.Admin, func(h *honors.HonorInput) { h.Screening = true }))
	require.Equal(t, []int64{passed.ApplyID}, dryRun().Fail, "a winner that was never screened still holds the seat")
}

func TestAReturnIsMendedOnceAfterTheDeadline(t *testing.T) {
	d := newDesk(t)
	e, late := d.pupil(), d.pupil()
	d.Clock.Advance(2 * oneDay)
	d.screen(e, honors.Returned, "缺成绩单")
	d.screen(late, honors.Returned, "")
	require.Equal(t, honors.Screening{ScreeningState: honors.Returned, ScreeningComment: "缺成绩单", ScreeningUntil: scalar.At(d.Clock.Now()).Add(3 * oneDay)}, d.own(e).Screening)

	d.Clock.Advance(3 * oneDay)
	require.NoError(t, d.edit(e, "first"))
	coretest.Refused(t, fault.Invalid, d.edit(e, ""))
	d.stands(e, honors.Returned)
	require.NoError(t, d.edit(e, "second"))
	require.Equal(t, honors.Screening{ScreeningState: honors.Waiting}, d.own(e).Screening)
	coretest.Refused(t, fault.Conflict, d.edit(e, "third"), "closed")

	seen := d.dossier(d.counselor, e)
	require.Equal(t, []forms.Change{{FieldID: d.form.Fields[0].ID, Question: "正文", Before: "first", After: "second"}}, seen.ScreeningChanges)
	require.Equal(t, "缺成绩单", seen.LastVerdict.Comment)
	require.True(t, seen.ToScreen)
	require.Equal(t, []string{"application_received", "application_returned"}, d.told(e.Actor))
	require.Equal(t, []string{"application_mended"}, d.told(d.counselor))
	d.screen(e, honors.Passed, "")
	require.Zero(t, d.kept("scored_answers"))

	d.Clock.Advance(time.Second)
	coretest.Refused(t, fault.Conflict, d.edit(late, "second"), "time to mend")
	d.screen(late, honors.Returned, "再给三天")
	require.NoError(t, d.edit(late, "second"))
	d.RequireSound()
}

func TestABadVerdictStoresNothing(t *testing.T) {
	d := newDesk(t)
	e, decided, stranger := d.pupil(), d.pupil(), d.apply(d.Student(), "first")
	now := scalar.At(d.Clock.Now())
	for words, input := range map[string]honors.VerdictInput{
		"state: is required": {}, "must be passed": {State: honors.Waiting}, "only with a return": {State: honors.Passed, Until: now + 9},
		"already past": {State: honors.Returned, Until: now - 1}, "more than a year": {State: honors.Returned, Until: now.Add(400 * oneDay)},
	} {
		coretest.Refused(t, fault.Invalid, coretest.Err(d.Honors.Screen(d.Ctx, d.counselor, e.ApplyID, input)), words)
	}
	require.NoError(t, d.decide(d.Admin, decided, func(in *honors.Decision) { in.State = honors.Fail }))
	coretest.Refused(t, fault.Conflict, d.try(d.Admin, decided, honors.Returned, ""), "is decided")

	passWith := func(other entrant, version int64) error {
		pass := honors.VerdictInput{State: honors.Passed, AnswersVersion: version}
		return coretest.Err(d.Honors.ScreenMany(d.Ctx, d.counselor, honors.NewVerdicts{Verdicts: []honors.NewVerdict{
			{ApplyID: e.ApplyID, VerdictInput: honors.VerdictInput{State: honors.Passed}}, {ApplyID: other.ApplyID, VerdictInput: pass},
		}}))
	}
	coretest.Refused(t, fault.Conflict, passWith(decided, 0))
	coretest.Refused(t, fault.Forbidden, passWith(stranger, 0))
	coretest.Refused(t, fault.Invalid, passWith(e, 0), "used twice")
	coretest.Refused(t, fault.Conflict, passWith(d.pupil(), 7), "changed the answers")
	d.stands(e, honors.Waiting)
}

func TestAPassBelongsToTheAnswersThatWereRead(t *testing.T) {
	d := newDesk(t)
	e := d.pupil()
	d.screen(e, honors.Passed, "同意推荐")
	require.Empty(t, d.own(e).ScreeningComment)
	require.Empty(t, d.search(e.Actor, listing.Query{})[0].ScreeningComment)
	require.Equal(t, "同意推荐", d.dossier(d.one, e).ScreeningComment)
	require.NoError(t, d.change(d.Admin, func(h *honors.HonorInput) { h.Blind = true }))
	blind := d.dossier(d.one, e)
	require.Equal(t, honors.Screening{ScreeningState: honors.Passed}, blind.Screening)
	require.Zero(t, blind.ScreenedBy, "the counselor would tell the class")

	d.withdraw(e)
	e = d.apply(e.Actor, "first")
	d.stands(e, honors.Passed)
	require.NoError(t, d.edit(e, "second"))
	d.stands(e, honors.Waiting)
	again := coretest.Must(d.Honors.Screen(d.Ctx, d.counselor, e.ApplyID, honors.VerdictInput{State: honors.Passed}))(t)
	require.Equal(t, "同意推荐", again.ScreeningComment)
	d.withdraw(e)
	e = d.apply(e.Actor, "third")
	d.stands(e, honors.Waiting)
	require.Equal(t, "second", d.dossier(d.counselor, e).ScreeningChanges[0].Before)

	returned := coretest.Must(d.Honors.Screen(d.Ctx, d.counselor, e.ApplyID, honors.VerdictInput{State: honors.Returned}))(t)
	require.Empty(t, returned.ScreeningComment, "a recommendation never becomes a reason")
}

func TestOnlyAScreenerLiftsARejection(t *testing.T) {
	d := newDesk(t)
	e := d.pupil()
	d.screen(e, honors.Rejected, "有处分")
	d.screen(e, honors.Rejected, "有处分")
	coretest.Refused(t, fault.Conflict, d.edit(e, "second"), "rejected")
	d.withdraw(e)
	e = d.apply(e.Actor, "second")
	require.Equal(t, honors.Screening{ScreeningState: honors.Rejected, ScreeningComment: "有处分"}, e.Screening)
	require.Len(t, d.dossier(d.counselor, e).ScreeningChanges, 1)
	d.screen(e, honors.Passed, "")
	require.Equal(t, []string{"application_received", "application_rejected", "application_received", "application_reinstated"}, d.told(e.Actor))
}

func TestMendingOneApplicationLeavesTheOthersOfItsFill(t *testing.T) {
	d := newDesk(t)
	e := d.pupil()
	with := func(fillID int64) entrant {
		input := honors.NewApplication{HonorID: d.Honor(d.form).ID, FillID: fillID}
		return entrant{e.Actor, coretest.Must(d.Honors.Apply(d.Ctx, e.Actor, e.UserID, input))(t)}
	}
	twin := with(e.FillID)
	d.screen(e, honors.Returned, "")
	third := with(d.own(e).FillID)
	d.Clock.Advance(2 * oneDay)
	require.NoError(t, d.edit(e, "second"))
	for _, other := range []entrant{twin, third} {
		require.Equal(t, "first", d.dossier(d.Admin, other).Answers.Text(d.form.Fields[0]))
	}
	d.RequireSound()
}

func TestACounselorWhoHasAppliedScreensNoRival(t *testing.T) {
	d := newDesk(t)
	d.counselor = d.counsels(d.Student(inA1), "A1")
	passed, rejected, junior := d.pupil(), d.pupil(), d.apply(d.Student(inA1, of2025), "first")
	d.screen(passed, honors.Passed, "")
	d.screen(rejected, honors.Rejected, "")
	d.screen(junior, honors.Rejected, "")
	own := d.apply(d.counselor, "mine")
	d.stands(passed, honors.Passed)
	d.stands(rejected, honors.Waiting)
	d.stands(junior, honors.Rejected)

	coretest.Refused(t, fault.Forbidden, d.try(d.counselor, own, honors.Passed, ""), "screens yours")
	coretest.Refused(t, fault.Forbidden, d.try(d.counselor, rejected, honors.Rejected, ""), "You have applied")
	require.Empty(t, d.search(d.counselor, listing.Query{}.Where("to_screen", "true")))
	require.NoError(t, d.try(d.Admin, own, honors.Passed, "保密"))
	for _, seen := range []honors.Dossier{d.dossier(d.counselor, own), d.search(d.counselor, listing.Query{})[3]} {
		require.Empty(t, seen.ScreeningComment)
		require.Nil(t, seen.LastVerdict)
	}
}

func TestScreeningGivesNoHeldResultAway(t *testing.T) {
	d := newDesk(t)
	require.NoError(t, d.change(d.Admin, func(h *honors.HonorInput) { h.HoldResults = true }))
	won, undecided, returned, failed := d.pupil(), d.pupil(), d.pupil(), d.pupil()
	d.screen(returned, honors.Returned, "")
	d.screen(failed, honors.Returned, "")
	require.NoError(t, d.decide(d.Admin, won, func(in *honors.Decision) { in.State = honors.Success }))
	require.NoError(t, d.decide(d.Admin, failed, func(in *honors.Decision) { in.State = honors.Fail }))
	for _, e := range []entrant{won, undecided} {
		coretest.Refused(t, fault.Conflict, d.try(d.counselor, e, honors.Returned, ""), "has begun to decide")
		require.False(t, d.dossier(d.counselor, e).ToScreen)
	}
	require.Empty(t, d.search(d.counselor, listing.Query{}.Where("to_screen", "true")))
	require.Empty(t, d.search(d.one, listing.Query{}), "nor does a reviewer get the winner")
	require.NoError(t, d.edit(returned, "second"))
	require.NoError(t, d.edit(failed, "second"))
	require.NoError(t, d.try(d.Admin, returned, honors.Passed, ""))
}

func TestAnApplicationFollowsItsStudentToAnotherClass(t *testing.T) {
	d := newDesk(t)
	e, next := d.pupil(), d.counsels(d.Staff(), "B2")
	d.screen(e, honors.Returned, "缺成绩单")
	coretest.Must(d.Accounts.UpdateUser(d.Ctx, d.Admin, e.UserID, func(u *accounts.UserInput) { u.Class = "B2" }))(t)
	require.Empty(t, d.search(d.counselor, listing.Query{}))
	require.NoError(t, d.edit(e, "second"))
	require.Equal(t, "缺成绩单", d.search(next, listing.Query{})[0].LastVerdict.Comment)
	require.Empty(t, d.told(d.counselor))
	require.Equal(t, []string{"application_mended"}, d.told(next))
}

func TestEachCallerFindsWhatTheyMayRead(t *testing.T) {
	d := newDesk(t)
	require.NoError(t, d.change(d.Admin, func(h *honors.HonorInput) { h.Blind, h.Screening = true, false }))
	ours, stranger := d.pupil(), d.apply(d.Student(), "first")
	both := d.counsels(d.one, "A1")
	found := d.search(both, listing.Query{})
	require.Equal(t, []int64{ours.UserID, 0}, []int64{found[0].UserID, found[1].UserID})
	require.Empty(t, d.search(both, listing.Query{}.Where("user_id", fmt.Sprint(stranger.UserID))), "a filter does not unblind")
	require.Len(t, coretest.Must(d.Honors.UnblindedReviewers(d.Ctx, d.Admin, d.honor.ID))(t), 1)

	require.Equal(t, "first", d.search(ours.Actor, listing.Query{})[0].Answers.Text(d.form.Fields[0]))
	require.Len(t, d.search(ours.Actor, listing.Query{}), 1)
	clerks := d.search(d.Staff(access.User), listing.Query{})
	require.Len(t, clerks, 2)
	require.Empty(t, clerks[0].Answers)
	require.Empty(t, d.search(d.Staff(access.Honor, access.Export), listing.Query{}))
}

func TestTheOfficeSeesEachClassAndRemindsThoseWhoLag(t *testing.T) {
	d := newDesk(t)
	d.screen(d.pupil(), honors.Returned, "")
	lagging, done, disabled := d.pupil(), d.counsels(d.Staff(), "A 1"), d.counsels(d.Staff(), "B2")
	d.apply(d.Student(func(u *accounts.UserInput) { u.Class = "B2" }), "first")
	coretest.Must(d.Accounts.UpdateUser(d.Ctx, d.Admin, disabled.ID, func(u *accounts.UserInput) { u.Permissions = []access.Permission{} }))(t)

	classes := coretest.Must(d.Honors.Classes(d.Ctx, d.Admin, listing.Query{}.Where("year", "2026")))(t).Items
	for i := range classes {
		classes[i].CounselorNames = nil
	}
	require.Equal(t, []honors.ClassProgress{
		{Class: "A 1", CounselorIDs: []int64{done.ID}, HasCounselor: true},
		{Class: "A1", Students: 2, CounselorIDs: []int64{d.counselor.ID}, HasCounselor: true, Applications: 2, Waiting: 1, Returned: 1},
		{Class: "B2", Students: 1, Applications: 1, Waiting: 1},
	}, classes)

	remind := func(actor access.Actor, dryRun bool) (notifications.Reminded, error) {
		return d.Notifications.Remind(d.Ctx, actor, notifications.Reminder{Kind: "screening", Year: "2026", DryRun: dryRun})
	}
	coretest.Refused(t, fault.Forbidden, coretest.Err(remind(d.counselor, true)))
	require.Equal(t, notifications.Reminded{Notified: 1}, coretest.Must(remind(d.Admin, false))(t))
	require.Equal(t, []string{"screening_reminder"}, d.told(d.counselor))
	d.screen(lagging, honors.Passed, "")
	require.Zero(t, coretest.Must(remind(d.Admin, true))(t))
}

func TestApplyingForSeveralHonorsIsAllOrNone(t *testing.T) {
	d := newDesk(t)
	student, second := d.Student(), d.Honor(d.form)
	apply := func(input honors.NewApplications, more ...int64) ([]honors.Application, error) {
		input.HonorIDs = append([]int64{d.honor.ID}, more...)
		return d.Honors.ApplyMany(d.Ctx, student, student.ID, input)
	}
	typed := honors.NewApplications{Answers: coretest.Answers(d.form, "first")}
	closed := d.Honor(d.form, func(h *honors.HonorInput) { h.EndTime = h.StartTime })
	selective := d.Honor(d.form, func(h *honors.HonorInput) { h.Eligibility.MinGPA = new(90.0) })
	coretest.Refused(t, fault.Invalid, coretest.Err(apply(typed, d.Honor(d.Form(forms.Apply)).ID)), "different forms")
	coretest.Refused(t, fault.Invalid, coretest.Err(apply(typed, 999)), "no honor 999")
	coretest.Refused(t, fault.Conflict, coretest.Err(apply(typed, closed.ID)), "closed")
	coretest.Refused(t, fault.Forbidden, coretest.Err(apply(typed, selective.ID)))
	coretest.Refused(t, fault.Invalid, coretest.Err(apply(honors.NewApplications{Answers: forms.Answers{}}, second.ID)), "needs an answer")
	require.Zero(t, d.kept("applications")+d.kept("fills"))

	draft := coretest.Must(d.Forms.CreateFill(d.Ctx, student, student.ID, forms.NewFill{FormID: d.form.ID, Answers: typed.Answers, Draft: true}))(t)
	made := coretest.Must(apply(honors.NewApplications{FillID: draft.ID}, second.ID, second.ID))(t)
	require.Len(t, made, 2)
	require.NoError(t, d.edit(entrant{student, made[0]}, "second"))
	require.Equal(t, "first", d.dossier(d.Admin, entrant{student, made[1]}).Answers.Text(d.form.Fields[0]))
	coretest.Refused(t, fault.Conflict, coretest.Err(apply(typed, d.Honor(d.form).ID)), "already")
	d.RequireSound()
}
