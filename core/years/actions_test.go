package years_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/honors"
	"laurel/core/internal/coretest"
	"laurel/core/listing"
	"laurel/core/request"
	"laurel/core/scholarships"
	"laurel/core/years"
)

func results(outcomes []years.HonorOutcome) (all []years.ActionResult) {
	for _, outcome := range outcomes {
		all = append(all, outcome.Result)
	}
	return all
}

// previewed takes an action after a dry run, which must have said the same and changed nothing.
func (d *department) previewed(in years.YearAction) []years.HonorOutcome {
	d.t.Helper()
	before, dry := d.statuses("2026"), in
	dry.DryRun = true
	shown := d.act(dry)
	require.Equal(d.t, before, d.statuses("2026"))
	require.Equal(d.t, shown, d.act(in))
	return shown
}

func TestAYearGoesThroughItsStatuses(t *testing.T) {
	d := newDepartment(t)
	reviewers := map[int64]access.Actor{}
	h := d.honor("Merit", func(in *honors.HonorInput) {
		for range 4 {
			reviewer := d.Staff()
			reviewers[reviewer.ID], in.ReviewerIDs = reviewer, append(in.ReviewerIDs, reviewer.ID)
		}
		in.Screening = true
	})
	fund := d.fund("Fund", func(in *scholarships.ScholarshipInput) { in.RequiresHonorIDs = []int64{h.ID} })
	stands := func(honor, scholarship years.Status) {
		t.Helper()
		require.Equal(t, []years.Status{honor, scholarship}, d.statuses("2026"))
	}
	good, rejected := d.apply(d.Student(), h), d.apply(d.Student(), h)
	stands("deadline", "honors")
	d.previewed(years.YearAction{Action: years.Close})
	stands("screening", "honors")
	coretest.Must(d.Honors.Screen(d.Ctx, d.Admin, good.ID, honors.VerdictInput{State: honors.Passed}))(t)
	coretest.Must(d.Honors.Screen(d.Ctx, d.Admin, rejected.ID, honors.VerdictInput{State: honors.Returned, Comment: new("缺成绩单")}))(t)
	stands("mending", "honors")
	d.Clock.Advance(5 * 24 * time.Hour)
	stands("assignment", "honors")
	d.previewed(years.YearAction{Action: years.Assign, Calibrate: true})
	require.Equal(t, []any{3, honors.Calibrated}, []any{d.honorOf(h.ID).PerApplication, d.honorOf(h.ID).Aggregate})
	require.Equal(t, []years.ActionResult{years.Needless}, results(d.act(years.YearAction{Action: years.Assign})))
	for _, given := range coretest.Must(d.Honors.Assignments(d.Ctx, d.Admin, h.ID, listing.Query{}))(t).Items {
		stands("reviews", "honors")
		d.review(reviewers[given.ReviewerID], good, 80)
	}
	stands("decision", "honors")
	d.previewed(years.YearAction{Action: years.Decide, OnlyReady: true})
	stands("publication", "honors")
	d.previewed(years.YearAction{Action: years.Publish, OnlyReady: true})
	stands("finished", "allocation")
	coretest.Must(d.Scholarships.Allocate(d.Ctx, d.Admin, good.UserID, scholarships.Allocation{ScholarshipID: fund.ID}))(t)
	stands("finished", "letters")

	seen := coretest.Must(d.Years.Year(d.Ctx, d.Staff("scholarship"), "2026", fault.English))(t)
	require.Nil(t, seen.Honors[0].Success, "results are for those who examine")
	require.EqualValues(t, 1, seen.Scholarships[0].Usage.SeatsUsed)
}

func TestOnlyHonorsThatAreReadyAreDecided(t *testing.T) {
	d := newDepartment(t)
	quick, slow := d.Staff(), d.Staff()
	plain, tied, unscored := d.honor("Clear"), d.honor("Tied"), d.honor("Unscored")
	unreviewed, extended := d.honor("Unreviewed", reviewedBy(quick, slow)), d.honor("Extended")
	unscreened := d.honor("Unscreened", func(in *honors.HonorInput) { in.Screening = true })
	best, ties := d.scored(plain, 90, 80, 70), d.scored(tied, 90, 80, 80)
	d.scored(unscored, 90)
	d.apply(d.Student(), unscored)
	d.review(quick, d.apply(d.Student(), unreviewed), 90)
	d.scored(extended, 90)
	coretest.Must(d.Honors.Extend(d.Ctx, d.Admin, extended.ID, d.Student().ID, honors.ExtensionInput{EndTime: extended.EndTime + 60}))(t)
	coretest.Must(d.Honors.Screen(d.Ctx, d.Admin, d.scored(unscreened, 60, 99)[0].ID, honors.VerdictInput{State: honors.Passed}))(t)
	d.act(years.YearAction{Action: years.Close})

	outcomes := d.previewed(years.YearAction{Action: years.Decide, OnlyReady: true})
	require.Equal(t, []years.ActionResult{"done", "done", "not_ready", "not_ready", "not_ready", "not_ready"}, results(outcomes))
	require.Equal(t, []int64{best[0].ID, best[1].ID}, outcomes[0].Decision.Success)
	require.Equal(t, []int64{ties[1].ID, ties[2].ID}, outcomes[1].Decision.Tied)
	require.Contains(t, outcomes[1].Notes[0], "Tied for the last seats")
	for i, kind := range []years.WaitKind{years.ForScores, years.ForReviews, years.ForExtensions, years.ForScreening} {
		require.Equal(t, kind, outcomes[2+i].Doubts[0].Kind)
	}
	require.Equal(t, "Reviews still to come from 学生2 (1).", outcomes[3].Doubts[0].Message)
	require.Equal(t, []years.Status{"publication", "ties", "scores", "reviews", "extensions", "screening"}, d.statuses("2026"))
	require.Equal(t, []years.ActionResult{"done", "not_ready", "not_ready", "not_ready", "not_ready", "not_ready"},
		results(d.previewed(years.YearAction{Action: years.Publish, OnlyReady: true})))

	forced := d.previewed(years.YearAction{Action: years.Decide, HonorIDs: []int64{unreviewed.ID}})
	require.Equal(t, years.Done, forced[0].Result)
	require.NotEmpty(t, forced[0].Doubts, "as for one honor alone, but it says so")
	d.RequireSound()
}

func TestACopyOfAnHonorWithADefenceWaitsForOne(t *testing.T) {
	d := newDepartment(t)
	h := d.honor("Top", func(in *honors.HonorInput) { in.Year = "2026春" })
	d.scored(h, 90)
	judge := d.Staff()
	coretest.Must(d.Honors.OpenRound(d.Ctx, d.Admin, h.ID, func(in *honors.RoundInput) {
		in.Name, in.PerSeat, in.Weight, in.ReviewerIDs = "答辩", 1, 40, []int64{judge.ID}
	}))(t)
	again := d.honorOf(coretest.Must(d.copyYear("2026春", years.YearCopy{To: "2026"}))(t).HonorIDs[0])
	require.Empty(t, again.Rounds)
	d.scored(again, 90)
	d.act(years.YearAction{Action: years.Close})
	require.Equal(t, years.ForRound, d.act(years.YearAction{Action: years.Decide, OnlyReady: true})[0].Doubts[0].Kind)
	require.Equal(t, []years.Status{"round"}, d.statuses("2026"))
}

func TestAnActionIsAsShownOrNothing(t *testing.T) {
	d := newDepartment(t)
	d.scored(d.honor("Untouched"), 90)
	last := d.scored(d.honor("Moved"), 90, 80, 70)[2]
	d.act(years.YearAction{Action: years.Close})
	shown := d.act(years.YearAction{Action: years.Decide, DryRun: true})
	d.score(last, 85)
	_, err := d.Years.Act(d.Ctx, d.Admin, "2026", years.YearAction{Action: years.Decide, Tokens: []string{shown[0].Token, shown[1].Token}}, fault.English)
	coretest.Refused(t, fault.Conflict, err, "Nothing was changed")
	require.Equal(t, []years.Status{"decision", "decision"}, d.statuses("2026"))
}

func TestARefusalShowsInTheDryRunAndStopsNoOtherHonor(t *testing.T) {
	d := newDepartment(t)
	own, other, decider := d.honor("Own"), d.honor("Other"), d.Student()
	d.score(d.apply(decider, own), 90)
	d.scored(other, 90)
	decider.Permissions = append(decider.Permissions, "user", "honor")
	for _, dryRun := range []bool{true, false} {
		outcomes := coretest.Must(d.Years.Act(d.Ctx, decider, "2026", years.YearAction{Action: years.Decide, DryRun: dryRun}, fault.English))(t)
		require.Equal(t, []years.ActionResult{years.Refused, years.Done}, results(outcomes))
		require.Contains(t, outcomes[0].Message, "Your own application")
	}
	coretest.Refused(t, fault.Forbidden, coretest.Err(d.Years.Act(d.Ctx, d.Staff("honor"), "2026", years.YearAction{Action: years.Publish}, fault.English)))
	coretest.Refused(t, fault.Invalid, coretest.Err(d.Years.Act(d.Ctx, d.Admin, "2026", years.YearAction{Action: years.Close, HonorIDs: []int64{99}}, fault.English)), "99")
	require.Empty(t, d.act(years.YearAction{Action: years.Publish, HonorIDs: []int64{}}), "naming none is not naming all")
}

func TestAStudentHearsOfAllResultsOnceAndARepeatIsReplayed(t *testing.T) {
	d := newDepartment(t)
	student := d.Student()
	for _, name := range []string{"One", "Two", "Three"} {
		d.score(d.apply(student, d.honor(name)), 90)
	}
	require.Equal(t, 2, d.act(years.YearAction{Action: years.Decide})[0].Winners[0].AlsoWins)
	inbox := func() int64 {
		return coretest.Must(d.Notifications.Notifications(d.Ctx, student, student.ID, fault.English, listing.Query{}))(t).Total
	}
	before := inbox()
	for range 2 {
		once := request.With(d.Ctx, request.Terms{Once: &request.Once{Key: "k", Fingerprint: func() string { return "same" }}})
		outcomes := coretest.Must(d.Years.Act(once, d.Admin, "2026", years.YearAction{Action: years.Publish}, fault.English))(t)
		require.Equal(t, []years.ActionResult{"done", "done", "done"}, results(outcomes))
	}
	require.Equal(t, before+1, inbox())
}

func TestClosingKeepsExtensionsUnlessTheyAreToEnd(t *testing.T) {
	d := newDepartment(t)
	h, early, late := d.honor("Merit"), d.Student(), d.Student()
	d.honor("Upcoming", func(in *honors.HonorInput) { in.StartTime = in.EndTime })
	for _, student := range []access.Actor{early, late} {
		coretest.Must(d.Honors.Extend(d.Ctx, d.Admin, h.ID, student.ID, honors.ExtensionInput{EndTime: h.EndTime + 60}))(t)
	}
	outcomes := d.previewed(years.YearAction{Action: years.Close})
	require.Equal(t, []years.ActionResult{years.Done, years.Needless}, results(outcomes))
	require.Contains(t, outcomes[0].Notes[0], "runs on: 2")
	coretest.Refused(t, fault.Conflict, coretest.Err(d.tryToApply(d.Student(), h)), "closed")
	d.apply(early, h)
	d.previewed(years.YearAction{Action: years.Close, EndExtensions: true})
	coretest.Refused(t, fault.Conflict, coretest.Err(d.tryToApply(late, h)), "closed")
}

func TestAMistakenYearCanBeMovedAndDeleted(t *testing.T) {
	d := newDepartment(t)
	h, kept := d.honor("Merit"), d.honor("Applied for")
	d.apply(d.Student(), kept)
	first := d.fund("First", func(in *scholarships.ScholarshipInput) { in.RequiresHonorIDs = []int64{h.ID} })
	second := d.fund("Second", func(in *scholarships.ScholarshipInput) { in.ExclusiveWith = []int64{first.ID} })
	d.previewed(years.YearAction{Action: years.Reschedule, EndTime: h.EndTime + 60})
	require.Equal(t, h.EndTime+60, d.honorOf(kept.ID).EndTime)

	change := func(action years.ScholarshipAction, ids ...int64) error {
		return coretest.Err(d.Years.ChangeScholarships(d.Ctx, d.Admin, "2026", years.ScholarshipsChange{Action: action, ScholarshipIDs: ids, LetterDeadline: h.EndTime}))
	}
	require.NoError(t, change(years.SetLetterDeadline, second.ID))
	require.Equal(t, h.EndTime, d.funds("2026")[1].LetterDeadline)
	coretest.Refused(t, fault.Conflict, change(years.DeleteScholarships, first.ID), "First: ", "Second")
	require.NoError(t, change(years.DeleteScholarships, first.ID, second.ID))
	require.Equal(t, []years.ActionResult{years.Done, years.Refused}, results(d.previewed(years.YearAction{Action: years.Delete, HonorIDs: []int64{h.ID, kept.ID}})))
	require.Len(t, d.statuses("2026"), 1)
}
