package demo

import (
	"context"
	"fmt"

	"laurel/core/allocation"
	"laurel/core/eligibility"
	"laurel/core/fault"
	"laurel/core/honors"
	"laurel/core/listing"
	"laurel/core/scalar"
	"laurel/core/scholarships"
)

// planRestrictedFunds leaves a draft in which the two goals differ: under merit the
// general fund takes the only students who qualify for a smaller one.
func (d *department) planRestrictedFunds(ctx context.Context) (string, error) {
	office := d.staff["office"]
	earlier, err := d.Scholarships.Scholarships(ctx, office, listing.Query{Limit: 1})
	if err != nil {
		return "", err
	}
	cohorts, _ := d.cohorts()
	seats := func(amount, count int64) scholarships.Limits { return scholarships.Limits{Budget: new(amount * count)} }
	oneClass := []eligibility.Condition{{Attribute: "class", Values: []scalar.Value{scalar.TextValue(d.students[0].Class)}}}
	in := allocation.PlanInput{Year: d.yearName(), RankBy: "gpa"}
	for _, fund := range []scholarships.ScholarshipInput{
		{Name: "校友奖学金", Donor: "月桂校友会", Amount: 800_000, Limits: seats(800_000, 8)},
		{Name: "致远奖学金", Donor: "致远电子", Amount: 400_000, Limits: seats(400_000, 10), Eligibility: honors.Eligibility{MinGPA: new(85.0)}},
		{Name: "班级之星奖学金", Donor: "一位老校友", Amount: 400_000, Limits: seats(400_000, 6), Eligibility: honors.Eligibility{MaxYearRank: new(int64(6))}},
		{Name: "同窗奖学金", Donor: "同窗基金", Amount: 300_000, Limits: seats(350_000, 3), Eligibility: honors.Eligibility{Conditions: &oneClass}},
		{Name: "研究生科研奖学金", Donor: "月桂研究院", Amount: 400_000, Limits: scholarships.Limits{GroupQuota: []scholarships.CohortLimit{
			{Cohort: cohorts[3], Quota: new(int64(2))}, {Cohort: cohorts[4], Quota: new(int64(2))},
		}}},
	} {
		fund.Year, fund.FormID = in.Year, earlier.Items[0].FormID
		created, err := d.Scholarships.CreateScholarship(ctx, office, fund)
		if err != nil {
			return "", err
		}
		in.ScholarshipIDs = append(in.ScholarshipIDs, created.ID)
	}
	plan, err := d.Allocation.CreatePlan(ctx, office, in, fault.English)
	return fmt.Sprintf("a plan of %d awards from %d more scholarships, most of them restricted, to look at and apply", plan.Count, len(plan.Funds)), err
}
