package scholarships_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/forms"
	"laurel/core/internal/coretest"
	"laurel/core/scholarships"
)

func TestSeatsBudgetsAndExclusions(t *testing.T) {
	t.Parallel()
	d := coretest.New(t)
	form := d.Form(forms.Thanks)
	fund := d.Scholarship(form, func(in *scholarships.ScholarshipInput) {
		in.Amount, in.Budget = 400, new(int64(1000))
		in.GroupQuota = []scholarships.CohortLimit{
			{Cohort: coretest.Undergraduates("2024"), Quota: new(int64(1))}, {Cohort: coretest.Undergraduates("2023"), Budget: new(int64(900))},
		}
	})
	rival := d.Scholarship(form, func(in *scholarships.ScholarshipInput) { in.Name, in.ExclusiveWith = "另一项", []int64{fund.ID} })
	of := func(group string) access.Actor { return d.Student(func(u *accounts.UserInput) { u.Group = group }) }
	allocate := func(student access.Actor, fund scholarships.Scholarship, amount int64) error {
		return coretest.Err(d.Scholarships.Allocate(d.Ctx, d.Admin, student.ID, scholarships.Allocation{ScholarshipID: fund.ID, Amount: &amount}))
	}
	senior, other := of("2023"), of("2023")

	award := coretest.Must(d.Scholarships.Allocate(d.Ctx, d.Admin, of("2024").ID, scholarships.Allocation{ScholarshipID: fund.ID}))(t)
	require.EqualValues(t, 400, award.Amount)
	coretest.Refused(t, fault.Conflict, allocate(of("2024"), fund, 1), "quota of 1")
	coretest.Refused(t, fault.Conflict, allocate(of("2022"), fund, 1), "quota of 0")
	coretest.Refused(t, fault.Conflict, allocate(senior, fund, 901), "budget of 9.00")
	coretest.Refused(t, fault.Conflict, allocate(senior, fund, 601), "budget: ")
	require.NoError(t, allocate(senior, fund, 500))
	coretest.Refused(t, fault.Conflict, allocate(senior, rival, 0), "exclusive")
	require.NoError(t, allocate(other, rival, 0))
	coretest.Refused(t, fault.Conflict, allocate(other, fund, 1), "另一项")
	coretest.Refused(t, fault.Conflict, coretest.Err(
		d.Scholarships.UpdateScholarship(d.Ctx, d.Admin, fund.ID, func(in *scholarships.ScholarshipInput) { in.Budget = new(int64(899)) })))

	summary := coretest.Must(d.Scholarships.Summary(d.Ctx, d.Admin, fund.ID))(t)
	require.Equal(t, []int64{2, 900, 100, 2}, []int64{summary.SeatsUsed, summary.MoneyUsed, *summary.MoneyLeft, summary.LettersMissing})
	require.Equal(t, []int64{0, 400}, []int64{*summary.Cohorts[0].SeatsLeft, *summary.Cohorts[1].MoneyLeft})
	d.RequireSound()
}
