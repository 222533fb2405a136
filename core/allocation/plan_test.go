package allocation_test

import (
	"errors"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"laurel/core/accounts"
	"laurel/core/allocation"
	"laurel/core/eligibility"
	"laurel/core/fault"
	"laurel/core/internal/coretest"
	"laurel/core/internal/records"
	"laurel/core/listing"
	"laurel/core/notifications"
	"laurel/core/scalar"
	"laurel/core/scholarships"
)

func TestAPlanSaysWhatItDidAndWhy(t *testing.T) {
	t.Parallel()
	o := newOffice(t)
	field := coretest.Must(o.Accounts.CreateUserField(o.Ctx, o.Admin, accounts.UserFieldInput{Key: "home", Name: "Home", Type: accounts.TextField}))(t)
	ada := o.student("Ada", 95, func(u *accounts.UserInput) { u.Extra = accounts.Extra{"home": scalar.TextValue("Gansu")} })
	ben, cai := o.student("Ben", 90), o.student("Cai", 90)
	gone := o.student("Gone", 99, func(u *accounts.UserInput) { u.ExitTime = "2026-07-01" })
	ungraded := o.Student().ID
	general := o.fund("General", 800_00, 1, func(in *terms) { *in.Budget += 50_00 })
	rural := o.fund("Rural", 500_00, 1, needs(eligibility.Condition{Attribute: "extra.home", Values: []scalar.Value{scalar.TextValue("Gansu")}}))
	open := o.fund("Open", 100_00, 1, func(in *terms) { in.Budget = nil })

	merit := o.plan(input{})
	assert.Equal(t, map[int64]int64{ada: general}, fundsByUser(merit))
	assert.Equal(t, []int{3, 1}, []int{merit.Ranked, merit.WithoutValue})
	assert.Empty(t, merit.Ties, "Ben and Cai get nothing in either order")
	require.Equal(t, []int64{rural, open}, coretest.Each(merit.Left, func(l allocation.Leftover) int64 { return l.ScholarshipID }))
	assert.Contains(t, merit.Left[0].Reason, "2 of 2: it needs Home to be Gansu")
	assert.True(t, merit.Left[1].Unlimited)
	assert.Equal(t, "The 50.00 that is left is less than one award.", merit.Funds[0].Reason)
	assert.Equal(t, int64(1300_00), merit.OtherGoal.Total)
	assert.Equal(t, []int64{-300_00, 800_00}, coretest.Each(merit.OtherGoal.Changes, allocation.Change.Gain))

	most := o.plan(input{Goal: allocation.MostMoney, BasedOn: merit.ID})
	assert.Equal(t, map[int64]int64{ada: rural, ben: general}, fundsByUser(most))
	assert.Equal(t, merit.OtherGoal.Changes, most.Changes)
	require.Len(t, most.Ties, 1)
	assert.Equal(t, [][]int64{{ben, cai}, {cai}}, [][]int64{most.Ties[0].UserIDs, most.Ties[0].LostUserIDs})
	assert.Contains(t, o.explain(most, ada).Larger[0].Reason, "Ranked below them: Ben (number 2)")
	assert.Contains(t, o.explain(most, gone).Reason, "not a current student")
	assert.Contains(t, o.explain(most, ungraded).Reason, "no GPA")
	coretest.Refused(t, fault.Conflict, o.give(ben, rural), "Rural needs Home to be Gansu", "Ben")
	coretest.Refused(t, fault.Conflict, o.Accounts.DeleteUserField(o.Ctx, o.Admin, field.ID), "Rural")

	o.edit(cai, func(u *accounts.UserInput) {
		u.GPA, u.Extra = new(99.0), accounts.Extra{"home": scalar.TextValue("Gansu")}
	})
	why := o.explain(most, cai)
	assert.Contains(t, why.Summary, "number 3 of 3 by GPA, with 90", "the reasons are those of the day")
	assert.Equal(t, []string{"They qualify, but all of its seats are taken. Ranked above them: Ben (number 2).", "It needs Home to be Gansu (theirs: not on record)."},
		coretest.Each(why.Larger, func(m allocation.MissedFund) string { return m.Reason }))
	assert.Contains(t, coretest.Must(o.read(most, fault.Chinese).Explain(cai))(t).Summary, "学分绩为 90，在 3 人中排第 3 名，未获得奖学金")
}

func TestRankingByScoreKeepsHeldResultsBack(t *testing.T) {
	t.Parallel()
	o := newOffice(t)
	ada, ben, cai := o.student("Ada", 95), o.student("Ben", 90), o.student("Cai", 85)
	fund, byScore := o.fund("General", 100, 1), input{RankBy: allocation.ByScore}
	secret := o.honor("Secret", true, map[int64]float64{cai: 99})
	coretest.Refused(t, fault.Conflict, coretest.Err(o.try(byScore)), "Secret")

	o.honor("Arts", false, map[int64]float64{ada: 80, ben: 70})
	o.honor("Sport", false, map[int64]float64{ben: 85})
	p := o.plan(byScore)
	assert.Equal(t, map[int64]int64{ben: fund}, fundsByUser(p))
	assert.Equal(t, []string{"Secret"}, p.HeldHonors)
	assert.Equal(t, []string{"Arts", "Sport"}, o.explain(p, ben).Honors)
	assert.Empty(t, o.explain(p, cai).Honors)
	assert.Nil(t, o.explain(p, cai).Value)

	clerk := o.Staff("user", "scholarship")
	coretest.Refused(t, fault.Forbidden, coretest.Err(o.Allocation.CreatePlan(o.Ctx, clerk, input{Year: "2026", RankBy: allocation.ByScore}, fault.English)))
	coretest.Refused(t, fault.Forbidden, coretest.Err(o.Allocation.CreatePlan(o.Ctx, clerk, input{Year: "2026", RankBy: "gpa", BasedOn: p.ID}, fault.English)))
	coretest.Refused(t, fault.Forbidden, coretest.Err(o.Allocation.Read(o.Ctx, clerk, p.ID, fault.English)))

	o.fund("For the secret", 100, 1, func(in *terms) { in.RequiresHonorIDs = []int64{secret} })
	coretest.Refused(t, fault.Conflict, coretest.Err(o.try(input{})), "For the secret", "held")
	coretest.Must(o.Honors.Publish(o.Ctx, o.Admin, secret))(t)
	assert.Contains(t, fundsByUser(o.plan(byScore)), cai)
}

func TestBadInputIsNamedAndStoresNothing(t *testing.T) {
	t.Parallel()
	o := newOffice(t)
	ada, ben, ungraded := o.student("Ada", 95), o.student("Ben", 80), o.Student().ID
	one, high := o.fund("One", 100, 1), o.fund("High", 100, 1, func(in *terms) { in.Eligibility.MinGPA = new(90.0) })
	empty := o.fund("Empty", 0, 1, func(in *terms) { in.Year = "2027" })
	pairs := func(ids ...int64) (all []pair) {
		for i := 0; i < len(ids); i += 2 {
			all = append(all, pair{UserID: ids[i], ScholarshipID: ids[i+1]})
		}
		return all
	}
	for _, bad := range []struct {
		in    input
		kind  fault.Kind
		words []string
	}{
		{input{RankBy: "class_rank"}, fault.Invalid, []string{"rank_by", "class_rank"}},
		{input{RankBy: "extra.none", Goal: "fair", MaxAwards: new(int64(0))}, fault.Invalid, []string{"extra.none", "goal", "max_awards"}},
		{input{Year: "1999"}, fault.Invalid, []string{"1999"}},
		{input{ScholarshipIDs: []int64{empty, 404}}, fault.Invalid, []string{"Empty", "404"}},
		{input{Bans: pairs(404, one, ada, 0)}, fault.Invalid, []string{"bans.0.user_id", "bans.1.scholar_id"}},
		{input{BasedOn: 404}, fault.Invalid, []string{"based_on"}},
		{input{Year: "2027"}, fault.Conflict, []string{"Empty", "amount"}},
		{input{Pins: pairs(ada, one, ben, one)}, fault.Conflict, []string{"Ben", "One", "seats"}},
		{input{Pins: pairs(ada, one, ada, high)}, fault.Conflict, []string{"Ada", "One", "High"}},
		{input{Pins: pairs(ben, high)}, fault.Conflict, []string{"Ben", "High", "at least 90"}},
		{input{Pins: pairs(ada, one), Bans: pairs(ada, one)}, fault.Conflict, []string{"Ada", "banned"}},
		{input{Pins: pairs(ungraded, one)}, fault.Conflict, []string{"no GPA"}},
		{input{Pins: pairs(ada, empty)}, fault.Conflict, []string{"Empty", "not in the plan"}},
	} {
		coretest.Refused(t, bad.kind, coretest.Err(o.try(bad.in)), bad.words...)
	}
	assert.Empty(t, coretest.Must(o.Allocation.Plans(o.Ctx, o.Admin, listing.Query{}))(t).Items)
}

func TestAPlanIsRefusedOnceWhatItRestedOnHasChanged(t *testing.T) {
	t.Parallel()
	o := newOffice(t)
	ada, ben := o.student("Ada", 95), o.student("Ben", 80)
	fund := o.fund("General", 100, 1)
	editFund := func(change func(*terms)) {
		coretest.Must(o.Scholarships.UpdateScholarship(o.Ctx, o.Admin, fund, change))(t)
	}
	for _, change := range []struct {
		named string
		make  func()
	}{
		{"Ben", func() { o.edit(ben, func(u *accounts.UserInput) { u.GPA = new(99.0) }) }},
		{"Cai", func() { o.student("Cai", 70) }},
		{"Ada", func() { o.edit(ada, func(u *accounts.UserInput) { u.ExitTime = "2026-09-30" }) }},
		{"General", func() { editFund(func(in *terms) { in.Budget = new(int64(200)) }) }},
		{"Later", func() { o.fund("Later", 50, 1) }},
		{"General", func() { require.NoError(t, o.give(ada, fund)) }},
	} {
		p := o.plan(input{})
		change.make()
		coretest.Refused(t, fault.Conflict, o.apply(p), "out of date", change.named)
	}
	p := o.plan(input{})
	o.edit(ben, func(u *accounts.UserInput) { u.Phone, u.Name = "13800000000", "Benjamin" })
	editFund(func(in *terms) { in.Donor = "A friend" })
	require.NoError(t, o.apply(p))
	assert.Equal(t, []int64{ada, ben}, o.winnersOf(fund))
}

func TestApplyingUndoingAndFillingAFreedSeat(t *testing.T) {
	t.Parallel()
	o := newOffice(t)
	ada, ben, cai, dev := o.student("Ada", 95), o.student("Ben", 90), o.student("Cai", 85), o.student("Dev", 80)
	fund := o.fund("General", 100, 2)
	var objection error
	o.Allocation.OnUndo(func(*records.Tx, []scholarships.Award) error { return objection })
	told := func() []string {
		found := coretest.Must(o.Notifications.Notifications(o.Ctx, o.as(ada), ada, fault.English, listing.Query{Sort: []string{"id"}}))(t)
		return coretest.Each(found.Items, func(n notifications.Notification) string { return n.Subject })
	}

	p := o.plan(input{})
	undo := func() error { return o.Allocation.Undo(o.Ctx, o.Admin, p.ID) }
	assert.Empty(t, told())
	coretest.Refused(t, fault.Conflict, undo(), "not applied")
	require.NoError(t, o.apply(p))
	assert.Equal(t, []int64{ada, ben}, o.winnersOf(fund))
	coretest.Refused(t, fault.Conflict, o.apply(p), "already")
	coretest.Refused(t, fault.Conflict, o.Allocation.DeletePlan(o.Ctx, o.Admin, p.ID), "Undo")

	objection = errors.New("a payment rests on it")
	require.ErrorIs(t, undo(), objection)
	objection = nil
	require.NoError(t, undo())
	assert.Empty(t, o.winnersOf(fund))
	assert.Equal(t, []string{"You have been awarded General", "The award of General is withdrawn"}, told())

	require.NoError(t, o.apply(p))
	coretest.Must(o.Scholarships.SubmitLetter(o.Ctx, o.as(ben), ben, fund, scholarships.NewLetter{Answers: coretest.Answers(o.thanks, "谢谢")}))(t)
	coretest.Refused(t, fault.Conflict, undo(), "Ben", "letter")

	require.NoError(t, o.Scholarships.Revoke(o.Ctx, o.Admin, ada, fund))
	next := coretest.Must(o.Allocation.NextInput(o.Ctx, o.Admin, p.ID))(t)
	refill := o.plan(next)
	assert.Equal(t, map[int64]int64{cai: fund}, fundsByUser(refill))
	coretest.Must(o.Scholarships.Allocate(o.Ctx, o.Admin, cai, scholarships.Allocation{ScholarshipID: fund}))(t)
	coretest.Must(o.Scholarships.Answer(o.Ctx, o.as(cai), cai, fund, scholarships.AcceptanceInput{Accepted: new(false)}))(t)
	coretest.Refused(t, fault.Conflict, o.apply(refill), "declined")
	assert.Equal(t, map[int64]int64{dev: fund}, fundsByUser(o.plan(next)))

	o.Clock.Advance(91 * 24 * time.Hour)
	o.StartChores()
	require.EventuallyWithT(t, func(c *assert.CollectT) {
		kept, err := o.Allocation.Plans(o.Ctx, o.Admin, listing.Query{})
		require.NoError(c, err)
		assert.Equal(c, []int64{p.ID}, coretest.Each(kept.Items, func(p allocation.PlanSummary) int64 { return p.ID }), "drafts expire")
	}, time.Minute, 10*time.Millisecond)
}

func TestManyByHandAreAllOrNone(t *testing.T) {
	t.Parallel()
	o := newOffice(t)
	named := func(id string) func(*accounts.UserInput) { return func(u *accounts.UserInput) { u.StudentID = id } }
	ada, ben := o.student("Ada", 95, named("101")), o.student("Ben", 90, named("102"))
	o.student("Cai", 85, named("103"))
	fund := o.fund("General", 100, 2)
	require.NoError(t, o.give(ben, o.fund("Earlier", 100, 1)))
	add := func(dryRun bool, ids ...string) (scholarships.AddedRecipients, error) {
		return o.Scholarships.AddRecipients(o.Ctx, o.Admin, fund, scholarships.NewRecipients{StudentIDs: ids, DryRun: dryRun})
	}
	coretest.Blames(t, fault.Invalid, coretest.Err(add(false, "101", "999", "")), "student_ids.1", "student_ids.2")
	coretest.Refused(t, fault.Conflict, coretest.Err(add(true, "101", "102", "103")), "budget")
	coretest.Refused(t, fault.Conflict, coretest.Err(add(false, "101", "102", "103")), "budget")
	assert.Equal(t, []string{"Earlier"}, coretest.Must(add(true, "101", "102"))(t).Recipients[1].OtherAwards)
	assert.Empty(t, o.winnersOf(fund))
	assert.Equal(t, 2, coretest.Must(add(false, " １０１", "102", "101"))(t).Created)
	assert.Equal(t, []int64{ada, ben}, o.winnersOf(fund))
}
