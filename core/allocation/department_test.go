package allocation_test

import (
	"cmp"
	"testing"

	"github.com/stretchr/testify/require"

	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/allocation"
	"laurel/core/eligibility"
	"laurel/core/fault"
	"laurel/core/forms"
	"laurel/core/honors"
	"laurel/core/internal/coretest"
	"laurel/core/listing"
	"laurel/core/scholarships"
)

type (
	terms = scholarships.ScholarshipInput
	input = allocation.PlanInput
	pair  = allocation.Pair
)

// office is a department with what these tests do over and over.
type office struct {
	*coretest.Department
	t      testing.TB
	thanks forms.Form
}

func newOffice(t testing.TB) office {
	d := coretest.New(t)
	return office{Department: d, t: t, thanks: d.Form(forms.Thanks)}
}

func (o office) student(name string, gpa float64, changes ...func(*accounts.UserInput)) int64 {
	return o.Student(append(changes, func(u *accounts.UserInput) { u.Name, u.GPA = name, &gpa })...).ID
}

func (o office) edit(userID int64, change func(*accounts.UserInput)) {
	coretest.Must(o.Accounts.UpdateUser(o.Ctx, o.Admin, userID, change))(o.t)
}

// fund creates a scholarship of 2026 whose budget pays for so many seats.
func (o office) fund(name string, amount, seats int64, changes ...func(*terms)) int64 {
	first := func(in *terms) { in.Name, in.Amount, in.Budget = name, amount, new(amount*seats) }
	return o.Scholarship(o.thanks, append([]func(*terms){first}, changes...)...).ID
}

func needs(c eligibility.Condition) func(*terms) {
	return func(in *terms) { in.Eligibility.Conditions = &[]eligibility.Condition{c} }
}

// honor creates one that the users have won, with their scores.
func (o office) honor(name string, held bool, scores map[int64]float64) int64 {
	form := o.Form(forms.Apply)
	h := o.Honor(form, func(in *honors.HonorInput) {
		in.Name, in.HoldResults = name, held
		in.GroupQuota = append(in.GroupQuota, honors.CohortQuota{Cohort: coretest.Undergraduates("2025"), Quota: 5})
	})
	for id, score := range scores {
		coretest.Must(o.Honors.Apply(o.Ctx, o.as(id), id, honors.NewApplication{HonorID: h.ID, Answers: coretest.Answers(form, "请考虑我")}))(o.t)
		coretest.Must(o.Honors.Decide(o.Ctx, o.Admin, id, h.ID, func(d *honors.Decision) { d.State, d.Score = honors.Success, &score }))(o.t)
	}
	return h.ID
}

func (o office) as(userID int64) access.Actor {
	return access.Actor{ID: userID, Permissions: []access.Permission{access.Login}}
}

func (o office) give(userID, fundID int64) error {
	return coretest.Err(o.Scholarships.Allocate(o.Ctx, o.Admin, userID, scholarships.Allocation{ScholarshipID: fundID}))
}

// try plans 2026 by GPA, unless the input says otherwise.
func (o office) try(in input) (allocation.Plan, error) {
	in.Year, in.RankBy = cmp.Or(in.Year, "2026"), cmp.Or(in.RankBy, "gpa")
	return o.Allocation.CreatePlan(o.Ctx, o.Admin, in, fault.English)
}

func (o office) plan(in input) allocation.Plan {
	o.t.Helper()
	return coretest.Must(o.try(in))(o.t)
}

func (o office) apply(p allocation.Plan) error {
	return coretest.Err(o.Allocation.Apply(o.Ctx, o.Admin, p.ID))
}

func (o office) read(p allocation.Plan, language fault.Language) allocation.Reading {
	return coretest.Must(o.Allocation.Read(o.Ctx, o.Admin, p.ID, language))(o.t)
}

func (o office) explain(p allocation.Plan, userID int64) allocation.Explanation {
	return coretest.Must(o.read(p, fault.English).Explain(userID))(o.t)
}

func (o office) winnersOf(fundID int64) []int64 {
	found, err := o.Scholarships.Recipients(o.Ctx, o.Admin, fundID, listing.Query{})
	require.NoError(o.t, err)
	return coretest.Each(found.Items, func(r scholarships.Recipient) int64 { return r.UserID })
}

func fundsByUser(p allocation.Plan) map[int64]int64 {
	funds := map[int64]int64{}
	for _, a := range p.Awards {
		funds[a.UserID] = a.ScholarshipID
	}
	return funds
}
