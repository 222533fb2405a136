package honors_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/files"
	"laurel/core/forms"
	"laurel/core/honors"
	"laurel/core/internal/coretest"
	"laurel/core/listing"
)

func (c *committee) tryRound(change func(*honors.RoundInput), reviewers ...access.Actor) (honors.RoundProgress, error) {
	return c.Honors.OpenRound(c.Ctx, c.Admin, c.honor.ID, func(in *honors.RoundInput) {
		in.Name, in.Weight = "答辩", 40
		for _, reviewer := range reviewers {
			in.ReviewerIDs = append(in.ReviewerIDs, reviewer.ID)
		}
		change(in)
	})
}

func (c *committee) openRound(change func(*honors.RoundInput), reviewers ...access.Actor) honors.RoundProgress {
	c.t.Helper()
	return coretest.Must(c.tryRound(change, reviewers...))(c.t)
}

func only(entrants ...entrant) func(*honors.RoundInput) {
	return func(in *honors.RoundInput) { in.ApplyIDs = applyIDs(entrants...) }
}

func (c *committee) scored(scores ...float64) []entrant {
	entrants := c.crowd(len(scores))
	for i, e := range entrants {
		c.review(c.one, e, scores[i])
	}
	return entrants
}

func TestRoundsWorkedByHand(t *testing.T) {
	c := newCommittee(t)
	e, judge := c.scored(90, 80, 80, 79), c.Staff()
	junior := c.apply(c.Student(of2025), "a")
	require.NoError(t, c.decide(c.Admin, junior, byHand(50)))
	defence := c.openRound(func(in *honors.RoundInput) {
		in.PerSeat, in.Criteria = 1.5, []honors.Criterion{{Key: "talk", Max: 10, Weight: 1}}
	}, judge, c.one)
	require.Equal(t, applyIDs(e[0], e[1], e[2], junior), defence.ApplyIDs, "two for one seat, and who is tied with the second")
	require.Equal(t, defence.ApplyIDs, c.sees(judge))
	talk := func(by access.Actor, of entrant, score float64) {
		t.Helper()
		coretest.Must(c.Honors.Review(c.Ctx, by, of.ApplyID, honors.ReviewInput{Scores: map[string]float64{"talk": score}}))(t)
	}

	waiting := c.sit(honors.Sitting{DryRun: true})
	require.Empty(t, waiting.Success, "the seat is kept for those who went on")
	require.Equal(t, applyIDs(e[3]), waiting.Fail)
	require.Equal(t, &[]string{"round.2"}, c.ranking()[e[0].ApplyID].Missing)

	talk(judge, e[0], 5)
	talk(c.one, e[0], 6)
	talk(judge, e[1], 9)
	talk(judge, e[2], 1)
	talk(judge, junior, 10)
	c.ranks(e[0], row{0.6*90 + 0.4*55, 3, 0})
	c.ranks(e[1], row{0.6*80 + 0.4*90, 2, 0})
	c.ranks(e[2], row{0.6*80 + 0.4*10, 2, 0})
	c.ranks(e[3], row{79, 1, 0})
	c.ranks(junior, row{0.6*50 + 0.4*100, 1, 0})
	require.Equal(t, []int{2, 1, 3, 4}, c.ranksOf(e...), "52 in the defence ranks above 79 before it")
	require.Equal(t, &[]honors.RoundScore{{Number: 2, Name: "答辩", Weight: 40, Before: new(90.0), Result: new(55.0), Reviews: 2}}, c.ranking()[e[0].ApplyID].Rounds)
	require.Equal(t, []any{2, 4, 1}, []any{c.workload(c.one).Round, c.workload(c.one).Total, c.workload(c.one).Reviewed})

	for _, by := range []access.Actor{c.one, c.two} {
		coretest.Refused(t, fault.Conflict, coretest.Err(c.Honors.Review(c.Ctx, by, e[3].ApplyID, overall(100))), "stay as they are")
	}
	coretest.Refused(t, fault.Forbidden, coretest.Err(c.Honors.Review(c.Ctx, judge, e[3].ApplyID, overall(100))))
	coretest.Refused(t, fault.Conflict, c.Accounts.DeleteUser(c.Ctx, c.Admin, judge.ID), "学业优秀奖")

	coretest.Refused(t, fault.Invalid, coretest.Err(c.tryRound(only(e[3]), judge)), "round 2")
	c.openRound(func(in *honors.RoundInput) { in.ApplyIDs, in.Weight = applyIDs(e[0], e[1]), 50 }, c.two)
	c.review(c.two, e[0], 100)
	c.review(c.two, e[1], 90)
	c.ranks(e[0], row{(76 + 100) / 2, 4, 0})
	c.ranks(e[1], row{(84 + 90) / 2, 3, 0})
	require.Equal(t, applyIDs(e[0], junior), c.sit(honors.Sitting{}).Success)
	c.RequireSound()
}

func TestEveryRoundGoesStaleAndOutlastsAWithdrawal(t *testing.T) {
	c := newCommittee(t)
	e, judge := c.scored(90, 80), c.Student()
	c.openRound(only(e[0]), c.one, judge)
	c.review(c.one, e[0], 70)
	c.review(judge, e[0], 0)
	c.ranks(e[0], row{68, 3, 0})
	late := c.apply(judge, "a")
	c.ranks(e[0], row{82, 2, 0})
	coretest.Refused(t, fault.Forbidden, coretest.Err(c.Honors.Review(c.Ctx, judge, e[0].ApplyID, overall(0))), "applied for")
	c.review(c.two, late, 100)
	require.Equal(t, []int{1, 2, 3}, c.ranksOf(e[0], late, e[1]), "one that had no score can still get it")

	c.withdraw(e[0])
	back := c.apply(e[0].Actor, "a")
	c.ranks(back, row{82, 2, 0})
	c.rewrite(back, "b")
	c.ranks(back, row{honors.Unscored, 0, 2})
	require.Len(t, coretest.Must(c.Honors.Workloads(c.Ctx, c.one, listing.Query{}))(t).Items, 2)
	for _, round := range []int{2, 1} {
		due := c.dossier(c.one, back)
		require.Equal(t, []any{round, true, 1}, []any{due.ReviewRound, due.Review.Stale, len(due.Changes)})
		coretest.Must(c.Honors.Review(c.Ctx, c.one, back.ApplyID, due.Review.ReviewInput))(t)
	}
	c.ranks(back, row{82, 2, 0})
	again := overall(1)
	again.Round = 1
	coretest.Refused(t, fault.Conflict, coretest.Err(c.Honors.Review(c.Ctx, c.one, back.ApplyID, again)), "stay as they are")
}

func TestARoundChangesOnlyAsFarAsItsScoresAllow(t *testing.T) {
	c := newCommittee(t)
	coretest.Refused(t, fault.Conflict, coretest.Err(c.tryRound(func(in *honors.RoundInput) { in.PerSeat = 2 }, c.two)), "Nobody would go on")
	coretest.Refused(t, fault.Invalid, coretest.Err(c.tryRound(func(in *honors.RoundInput) { in.Name, in.Weight = "", 101 })), "name", "weight", "reviewer_ids", "per_seat")
	e := c.scored(90, 80, 70)
	require.NoError(t, c.Honors.DeleteRound(c.Ctx, c.Admin, c.honor.ID, c.openRound(only(e[2]), c.two).ID))
	c.review(c.one, e[2], 60)

	round := c.openRound(only(e[0], e[2]), c.two)
	edit := func(change func(*honors.RoundInput)) error {
		return coretest.Err(c.Honors.UpdateRound(c.Ctx, c.Admin, c.honor.ID, round.ID, change))
	}
	c.review(c.two, e[0], 50)
	require.NoError(t, edit(only(e[0], e[1])))
	require.NoError(t, edit(func(in *honors.RoundInput) { in.Weight = 100 }))
	c.ranks(e[0], row{50, 2, 0})
	require.Equal(t, []int{1, 0, 3}, c.ranksOf(e...))
	coretest.Refused(t, fault.Conflict, edit(only(e[1])), "stays in the round")
	coretest.Refused(t, fault.Conflict, edit(func(in *honors.RoundInput) { in.Criteria = []honors.Criterion{{Key: "overall", Max: 50, Weight: 1}} }), "names and weights")
	c.withdraw(e[0])
	coretest.Refused(t, fault.Conflict, c.Honors.DeleteRound(c.Ctx, c.Admin, c.honor.ID, round.ID), "Scores have been given")
}

func TestAReviewerOpensOnlyTheirShareAndIsAsBlindAsTheirRound(t *testing.T) {
	c := newCommittee(t, forms.Field{Type: forms.Upload})
	c.set(func(h *honors.HonorInput) { h.Blind, h.HoldResults = true, true })
	type paper struct {
		entrant
		fileID int64
	}
	var papers []paper
	for range 2 {
		student := c.Student()
		file := coretest.Must(c.Files.Upload(c.Ctx, student, student.ID, "张三.txt", strings.NewReader("text")))(t)
		papers = append(papers, paper{c.apply(student, fmt.Sprint(file.ID)), file.ID})
	}
	c.share(1)
	if c.reviewersOf(papers[0].entrant)[0] != c.one.ID {
		papers[0], papers[1] = papers[1], papers[0]
	}
	sight := func(reviewer access.Actor, p paper) string {
		d, err := c.Honors.Dossier(c.Ctx, reviewer, p.ApplyID)
		file, fileErr := c.Files.Describe(c.Ctx, reviewer, files.AnyOwner, p.fileID)
		fillErr := coretest.Err(c.Forms.Fill(c.Ctx, reviewer, p.UserID, p.FillID))
		switch {
		case err != nil && fileErr != nil && fillErr != nil && coretest.Err(c.Honors.Review(c.Ctx, reviewer, p.ApplyID, overall(1))) != nil:
			return "nothing"
		case err == nil && d.UserID == 0 && fileErr == nil && file.Name != "张三.txt" && fillErr != nil:
			return "blind"
		case d.UserID == p.UserID && file.Name == "张三.txt" && fillErr == nil:
			return "open"
		}
		return "a mixture"
	}
	sights := func(reviewer access.Actor) []string {
		return []string{sight(reviewer, papers[0]), sight(reviewer, papers[1])}
	}
	require.Equal(t, []string{"blind", "nothing"}, sights(c.one))
	c.review(c.one, papers[0].entrant, 80)

	judge := c.Staff()
	round := c.openRound(only(papers[1].entrant), c.one, judge)
	require.Equal(t, []string{"nothing", "blind"}, sights(judge), "a round is as blind as its honor")
	coretest.Must(c.Honors.UpdateRound(c.Ctx, c.Admin, c.honor.ID, round.ID, func(in *honors.RoundInput) { in.Blind = false }))(t)
	require.Equal(t, []string{"nothing", "open"}, sights(judge))
	require.Equal(t, []string{"blind", "open"}, sights(c.one))
	require.Equal(t, "blind", sight(c.two, papers[1]))
	byUser := coretest.Must(c.Honors.Dossiers(c.Ctx, c.one, c.honor.ID, listing.Query{}.Where("user_id", fmt.Sprint(papers[0].UserID))))(t)
	require.Empty(t, byUser.Items, "no filter reaches what is hidden")

	require.Equal(t, []int64{judge.ID}, coretest.Must(c.Honors.Honor(c.Ctx, judge, c.honor.ID))(t).Rounds[0].ReviewerIDs)
	told := func(user access.Actor) (kinds []string) {
		for _, n := range coretest.Must(c.Notifications.Notifications(c.Ctx, user, user.ID, fault.English, listing.Query{}))(t).Items {
			kinds = append(kinds, n.Kind)
		}
		return kinds
	}
	require.ElementsMatch(t, []string{"reviews_assigned", "round_opened"}, told(c.one))
	require.NotContains(t, told(papers[1].Actor), "round_reached", "results are held")
}

func TestAFinalistWhoIsSentBackKeepsTheSeatFromTheRest(t *testing.T) {
	d := newDesk(t)
	finalist, other := d.pupil(), d.pupil()
	for i, e := range []entrant{finalist, other} {
		d.screen(e, honors.Passed, "")
		d.review(d.one, e, float64(90-i))
	}
	d.openRound(only(finalist), d.two)
	winners := func() []int64 { return d.sit(honors.Sitting{DryRun: true}).Success }

	d.screen(finalist, honors.Returned, "no stamp")
	require.Empty(t, winners())
	d.rewrite(finalist, "stamped")
	require.Empty(t, winners())
	d.screen(finalist, honors.Rejected, "forged")
	require.Equal(t, applyIDs(other), winners())
}

func TestAReviewerOfTwoRoundsSendsBothAgainWithoutNamingThem(t *testing.T) {
	c := newCommittee(t)
	e := c.scored(90)[0]
	c.openRound(only(e), c.one)
	c.review(c.one, e, 50)
	c.rewrite(e, "changed")
	c.review(c.one, e, 60)
	require.Equal(t, 1, c.dossier(c.one, e).ReviewRound)
	c.review(c.one, e, 80)
	c.ranks(e, row{0.6*80 + 0.4*60, 2, 0})
}
