package honors_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/forms"
	"laurel/core/formula"
	"laurel/core/honors"
	"laurel/core/internal/coretest"
	"laurel/core/listing"
	"laurel/core/scalar"
)

// ranking returns the rows by apply_id.
func (c *committee) ranking() map[int64]honors.Standing {
	c.t.Helper()
	rows := map[int64]honors.Standing{}
	for _, r := range coretest.Must(c.Honors.Ranking(c.Ctx, c.Admin, c.honor.ID, listing.Query{}))(c.t).Items {
		rows[r.ApplyID] = r
	}
	return rows
}

func (c *committee) ranksOf(entrants ...entrant) []int {
	c.t.Helper()
	rows, ranks := c.ranking(), make([]int, len(entrants))
	for i, e := range entrants {
		ranks[i] = rows[e.ApplyID].Rank
	}
	return ranks
}

func (c *committee) sit(sitting honors.Sitting) honors.Outcome {
	c.t.Helper()
	return coretest.Must(c.Honors.DecideAll(c.Ctx, c.Admin, c.honor.ID, sitting))(c.t)
}

func (c *committee) set(edit func(*honors.HonorInput)) {
	c.t.Helper()
	require.NoError(c.t, c.change(c.Admin, edit))
}

func (c *committee) regrade(e entrant, gpa float64) {
	c.t.Helper()
	coretest.Must(c.Accounts.UpdateUser(c.Ctx, c.Admin, e.UserID, withGPA(gpa)))(c.t)
}

func withGPA(gpa float64) func(*accounts.UserInput) {
	return func(u *accounts.UserInput) { u.GPA = &gpa }
}

func part(source string, weight, most float64) formula.ScorePart {
	return formula.ScorePart{Source: source, Weight: weight, Max: most}
}

func scoredBy(parts ...formula.ScorePart) func(*honors.HonorInput) {
	return func(h *honors.HonorInput) { h.ScoreParts = parts }
}

func applyIDs(entrants ...entrant) []int64 {
	ids := []int64{}
	for _, e := range entrants {
		ids = append(ids, e.ApplyID)
	}
	return ids
}

func TestAFormulaWorkedByHand(t *testing.T) {
	c := newCommittee(t, forms.Field{Type: forms.Number, Key: "papers", Description: "论文数"})
	conduct := coretest.Must(c.Accounts.CreateUserField(c.Ctx, c.Admin, accounts.UserFieldInput{Key: "conduct", Name: "德育分", Type: accounts.NumberField}))(t)
	c.set(scoredBy(part("gpa", 60, 4), part("extra.conduct", 10, 20), part("answer.papers", 10, 5), part("reviews", 20, 100)))
	coretest.Refused(t, fault.Conflict, c.Accounts.DeleteUserField(c.Ctx, c.Admin, conduct.ID), "the formula of 学业优秀奖")
	whole := c.apply(c.Student(withGPA(3.6), func(u *accounts.UserInput) { u.Extra = accounts.Extra{"conduct": scalar.NumberValue(15)} }), "2")
	lacking := c.apply(c.Student(withGPA(4)), "")
	c.review(c.one, whole, 90)
	c.review(c.two, whole, 75)
	c.review(c.one, lacking, 100)

	// 60 × 3.6/4 + 10 × 15/20 + 10 × 2/5 + 20 × 82.5/100 = 54 + 7.5 + 4 + 16.5
	c.ranks(whole, row{82, 2, 0})
	require.Equal(t, formula.PartScore{ScorePart: part("extra.conduct", 10, 20), Name: "德育分", Value: new(15.0), Points: new(7.5)}, (*c.ranking()[whole.ApplyID].Parts)[1])
	c.ranks(lacking, row{honors.Unscored, 1, 0})
	require.Equal(t, &[]string{"extra.conduct", "answer.papers"}, c.ranking()[lacking.ApplyID].Missing)
	require.Equal(t, applyIDs(lacking), c.sit(honors.Sitting{DryRun: true}).Unscored)
	require.NoError(t, c.decide(c.Admin, lacking, byHand(70)))
	c.ranks(lacking, row{70, 1, 0})

	c.rewrite(whole, "5")
	c.ranks(whole, row{honors.Unscored, 0, 2})
	c.review(c.one, whole, 90)
	c.ranks(whole, row{54 + 7.5 + 10 + 18, 1, 1})

	coretest.Refused(t, fault.Invalid, c.change(c.Admin, scoredBy(part("answer.essays", 1, 5))), "score_parts.0.source", "answer.papers")
	coretest.Must(c.Forms.UpdateForm(c.Ctx, c.Admin, c.form.ID, func(in *forms.FormInput) { in.Fields[0].Key = "articles" }))(t)
	c.set(func(h *honors.HonorInput) { h.Name = "综合测评" })
	c.ranks(whole, row{89.5, 1, 1})
	c.set(scoredBy(part("answer.articles", 1, 10)))
	c.ranks(whole, row{50, 1, 1})
}

func TestWithoutReviewersTieBreakersDecideAndDecidingFreezes(t *testing.T) {
	c := newCommittee(t)
	c.set(func(h *honors.HonorInput) {
		h.ReviewerIDs, h.ScoreParts = nil, []formula.ScorePart{part("gpa", 1, 100)}
	})
	ranked := func(gpa float64, rank int64, more ...func(*accounts.UserInput)) entrant {
		return c.apply(c.Student(append(more, withGPA(gpa), func(u *accounts.UserInput) { u.YearRank = &rank })...), "a")
	}
	second, first, last := ranked(90, 4), ranked(90, 3), ranked(80, 9)
	twin, other, ungraded := ranked(85, 1, of2025), ranked(85, 1, of2025), c.apply(c.Student(of2025), "a")
	require.Equal(t, []int{1, 1, 3}, c.ranksOf(first, second, last))
	c.set(func(h *honors.HonorInput) { h.TieBreakers = []string{"-gpa", "year_rank"} })
	require.Equal(t, []int{1, 2, 3}, c.ranksOf(first, second, last))

	shown := c.sit(honors.Sitting{DryRun: true})
	c.regrade(last, 99)
	coretest.Refused(t, fault.Conflict, coretest.Err(c.Honors.DecideAsShown(c.Ctx, c.Admin, c.honor.ID, shown)), "changed")
	c.regrade(last, 80)
	outcome := coretest.Must(c.Honors.DecideAsShown(c.Ctx, c.Admin, c.honor.ID, shown))(t)
	require.Equal(t, [][]int64{applyIDs(first), applyIDs(twin, other), applyIDs(ungraded)}, [][]int64{outcome.Success, outcome.Tied, outcome.Unscored})

	for _, e := range []entrant{last, twin, ungraded} {
		c.regrade(e, 99)
	}
	c.ranks(last, row{80, 0, 0})
	c.ranks(twin, row{85, 0, 0})
	c.ranks(ungraded, row{99, 0, 0})
	require.NoError(t, c.decide(c.Admin, ungraded, func(d *honors.Decision) { d.State = honors.Fail }))
	c.regrade(ungraded, 10)
	c.ranks(ungraded, row{99, 0, 0})

	require.NoError(t, c.decide(c.Admin, last, func(d *honors.Decision) { d.State = honors.Applied }))
	c.ranks(last, row{99, 0, 0})
	c.ranks(twin, row{99, 0, 0})
	require.True(t, c.ranking()[first.ApplyID].Frozen)
	c.RequireSound()
}

func TestOnlyImpartialDecidersChangeHowApplicationsAreRanked(t *testing.T) {
	c := newCommittee(t)
	setter, rival := c.Staff(access.Honor), c.Student(decider)
	require.NoError(t, c.change(setter, scoredBy(part("gpa", 1, 100))))
	c.apply(rival, "a")
	for attribute, edit := range map[string]func(*honors.HonorInput){
		"score_parts":  scoredBy(part("gpa", 1, 4)),
		"tie_breakers": func(h *honors.HonorInput) { h.TieBreakers = []string{"-gpa"} },
		"aggregate":    func(h *honors.HonorInput) { h.Aggregate = honors.Calibrated },
		"reviewer_rules": func(h *honors.HonorInput) {
			h.ReviewerRules = []honors.ReviewerRule{{ReviewerID: c.two.ID, NotUserIDs: []int64{rival.ID}}}
		},
	} {
		coretest.Refused(t, fault.Forbidden, c.change(setter, edit), attribute, "user AND honor")
		coretest.Refused(t, fault.Forbidden, c.change(rival, edit), attribute, "applied for")
		c.set(edit)
		require.NoError(t, c.change(setter, edit), "sending it back changes nothing")
	}
	coretest.Refused(t, fault.Forbidden, c.change(setter, func(h *honors.HonorInput) { h.ShowScores = true }), "show_scores")
	coretest.Refused(t, fault.Forbidden, coretest.Err(c.Honors.ShareOut(c.Ctx, rival, c.honor.ID, honors.ShareOut{PerApplication: 1})), "applied for")
	coretest.Refused(t, fault.Forbidden, coretest.Err(c.Honors.OpenRound(c.Ctx, rival, c.honor.ID, func(*honors.RoundInput) {})), "applied for")

	require.Empty(t, coretest.Must(c.Honors.Honor(c.Ctx, c.two, c.honor.ID))(t).ReviewerRules)
	require.NoError(t, c.change(setter, func(h *honors.HonorInput) { h.ReviewerIDs = []int64{c.one.ID} }))
	require.Empty(t, coretest.Must(c.Honors.Honor(c.Ctx, setter, c.honor.ID))(t).ReviewerRules, "a rule goes with its reviewer")
}

func TestApplicantsSeeTheirOwnPartsOnlyWhenShownAndPublished(t *testing.T) {
	c := newCommittee(t)
	c.set(func(h *honors.HonorInput) {
		h.HoldResults, h.ScoreParts = true, []formula.ScorePart{part("gpa", 1, 100)}
	})
	winner, loser := c.apply(c.Student(withGPA(90)), "a"), c.apply(c.Student(withGPA(80)), "a")
	own := func(reader access.Actor) (honors.OwnStanding, error) {
		return c.Honors.OwnStanding(c.Ctx, reader, loser.UserID, c.honor.ID)
	}
	coretest.Refused(t, fault.Forbidden, coretest.Err(own(loser.Actor)), "does not show")
	c.set(func(h *honors.HonorInput) { h.ShowScores = true })
	undecided := coretest.Err(own(loser.Actor))
	coretest.Refused(t, fault.Conflict, undecided)
	c.sit(honors.Sitting{})
	require.Equal(t, undecided, coretest.Err(own(loser.Actor)), "a held decision changes nothing for them")

	coretest.Must(c.Honors.Publish(c.Ctx, c.Admin, c.honor.ID))(t)
	got := coretest.Must(own(loser.Actor))(t)
	require.Equal(t, []any{80.0, 2, 2, 80.0}, []any{*got.Score, got.Rank, got.Ranked, *(*got.Parts)[0].Value})
	coretest.Refused(t, fault.Forbidden, coretest.Err(own(winner.Actor)))
}

func TestQuotasAreProposedFromTheCohortsSizes(t *testing.T) {
	c := newCommittee(t)
	for range 3 {
		c.Student()
	}
	c.Student(of2025)
	cohorts := []accounts.Cohort{coretest.Undergraduates("2025级"), coretest.Undergraduates("2024")}
	for want, rule := range map[[2]int64]honors.QuotaRule{{2, 5}: {Seats: new(int64(7))}, {0, 2}: {Percent: new(50.0)}} {
		rule.Cohorts = cohorts
		got := coretest.Must(c.Honors.ProposeQuotas(c.Ctx, c.Staff(access.Honor), rule))(t)
		require.Equal(t, want, [2]int64{got.GroupQuota[0].Quota, got.GroupQuota[1].Quota})
	}
	nobody := honors.QuotaRule{Cohorts: []accounts.Cohort{coretest.Undergraduates("1999")}, Seats: new(int64(7))}
	coretest.Refused(t, fault.Invalid, coretest.Err(c.Honors.ProposeQuotas(c.Ctx, c.Admin, nobody)), "any students")
}
